description: Time ADIOS on a teacher's sentences, changing one thing at a time.
question: How does the running time of ADIOS grow?
extends: [adios]
properties:
  teacher:
    description: The grammar to sample from.
    type: string
    format: grammar
    default: ta1
  sentences:
    description: The size of the corpus while something else changes.
    type: integer
    minimum: 1
    default: 5000
  sizes:
    description: Sizes of corpus to time, in sentences.
    type: array
    items: { type: integer, minimum: 1 }
    minItems: 2
    default: [1000, 3000, 10000, 30000, 100000]
  joined:
    description: How many sentences to join into one, which lengthens them and keeps the words.
    type: array
    items: { type: integer, minimum: 1 }
    minItems: 2
    default: [1, 2, 4, 8, 16]
  synonyms:
    description: Into how many synonyms to split each word, which enlarges the lexicon.
    type: array
    items: { type: integer, minimum: 1 }
    minItems: 2
    default: [1, 2, 4, 8, 16]
  windows:
    description: Values of `window` to time.
    type: array
    items: { type: integer, minimum: 3, maximum: 20 }
    minItems: 2
    default: [3, 4, 5, 6, 7, 8, 9]
