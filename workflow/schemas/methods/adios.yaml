description: Learn patterns, equivalence classes and a grammar by ADIOS, with one learner or a cohort.
question: What patterns does ADIOS find, and how well does its grammar generalise?
extends: [corpus, learner, adios]
properties:
  learners:
    description: The size of the cohort. Each learner searches the corpus in an order of its own.
    type: integer
    minimum: 1
    default: 1
  classes:
    description: A file of equivalence classes to start with, a line of words each.
    type: string
    format: file
  probabilities:
    description: How the grammar's probabilities are estimated.
    enum: [counts, inside-outside]
    default: counts
