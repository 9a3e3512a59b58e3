description: Train ADIOS learners on a teacher's sentences, and see which chosen sentences they accept.
question: Does ADIOS accept the grammatical sentences and reject the others?
extends: [adios]
required: [teacher, grammatical, ungrammatical]
properties:
  teacher:
    description: The grammar to sample each learner's corpus from.
    type: string
    format: grammar
  sentences:
    description: Sentences in each learner's corpus.
    type: integer
    minimum: 1
    default: 400
  learners:
    description: How many learners to ask, each with a corpus of its own.
    type: integer
    minimum: 1
    default: 30
  grammatical:
    description: Sentences that should be accepted.
    type: array
    items: { type: string }
    minItems: 1
  ungrammatical:
    description: Sentences that should be rejected.
    type: array
    items: { type: string }
    minItems: 1
