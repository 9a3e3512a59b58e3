description: Improve a given grammar's structure by EM and EXPAND, under cross-validation.
question: Does refining the grammar's structure help it to recognise sequences that it has not seen?
extends: [corpus]
required: [corpus, grammar]
properties:
  grammar:
    description: The grammar to start from, as a file or a bundled name such as `hairpin`.
    type: string
    format: grammar
  negatives:
    description: >-
      Sequences from outside the family. Without them, the corpus is compared with its shuffles,
      which keep the dinucleotides of a biological sequence.
    type: string
    format: corpus
  structures:
    description: >-
      Use the corpus's own trees or base pairs, and report how well held-out ones are found, in
      place of an AUC. It cannot go with `negatives` or `local`.
    type: boolean
    default: false
  local:
    description: Model the best part of each sequence, not all of it.
    type: boolean
    default: false
  score:
    description: What ranks sequences and their parts. Bockhorst and Craven use `probability`.
    enum: [log-odds, probability]
    default: log-odds
  heuristics:
    description: The ways of choosing a context, to compare. The first makes the final grammar.
    type: array
    items: { enum: [evidence, chi2, kl, random] }
    minItems: 1
    uniqueItems: true
    default: [evidence]
  steps:
    description: >-
      EXPAND exactly this many times. Without it, EXPAND, MERGE and discriminative training are
      used as far as they help on held-out parts of each training set: by AUC if there are
      `negatives`, and otherwise by likelihood.
    type: integer
    minimum: 0
  pseudocount:
    description: Imaginary uses of the average production, shared out as the starting probabilities are.
    type: number
    minimum: 0
    default: 1
  random_runs:
    description: Runs of the `random` heuristic in each fold.
    type: integer
    minimum: 1
    default: 10
  folds:
    description: Folds of cross-validation. 0 only makes the final grammar.
    type: integer
    minimum: 0
    not: { const: 1 }
    default: 5
  batch:
    description: >-
      Refinements in one job. Without it, each fold and heuristic has a job, and random runs go
      twenty to a job.
    type: integer
    minimum: 1
