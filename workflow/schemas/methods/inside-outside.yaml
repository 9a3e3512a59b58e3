description: Fit a dense grammar by inside-outside from random starts, and keep the likeliest.
question: What does plain inside-outside learn from these sequences?
extends: [corpus, learner]
properties:
  nonterminals:
    description: The nonterminals of the dense grammar, which has every rule in Chomsky normal form.
    type: integer
    minimum: 1
    default: 10
  steps:
    description: The budget of EM steps, over all the starts.
    type: integer
    minimum: 1
    default: 300
  iterations:
    description: The EM steps of one start.
    type: integer
    minimum: 1
    default: 100
  sampled:
    description: >-
      Fit on the sample of short sentences that `evolve` searches on, with its kernel and its
      limits, and end a start early when it converges.
    type: boolean
    default: false
  check_language:
    description: With a `teacher`, test whether each run found exactly its sentences, up to a length.
    type: boolean
    default: false
