description: How a method that learns from nothing is evaluated. Give either `corpus` or `teacher`.
type: object
properties:
  folds:
    description: Folds of cross-validation on a `corpus`. 0 only learns the final grammar.
    type: integer
    minimum: 0
    not: { const: 1 }
    default: 5
  test:
    description: Held-out sequences, to use in place of folds.
    type: string
    format: corpus
    only_for: score
  negatives:
    description: >-
      Sequences from outside the language, for an AUC. Nucleotides with none are compared with
      their dinucleotide-preserving shuffles.
    type: string
    format: corpus
    only_for: score
  novel:
    description: How many generated sentences that the corpus lacks to write out for judging.
    type: integer
    minimum: 0
    default: 100
    only_for: score
  teacher:
    description: A grammar to sample the corpus from, and to measure precision and recall against.
    type: string
    format: grammar
  sentences:
    description: Sentences drawn from the teacher for each trial.
    type: integer
    minimum: 1
    default: 200
  trials:
    description: Corpora drawn from the teacher. Figures are means over them.
    type: integer
    minimum: 1
    default: 5
  test_sentences:
    description: Sentences drawn for precision (shared among a cohort's learners), and for recall.
    type: integer
    minimum: 1
    default: 1000
    only_for: score
  max_depth:
    description: The most levels in a tree of the teacher's.
    type: integer
    minimum: 1
  max_length:
    description: The most tokens in a generated sentence.
    type: integer
    minimum: 1
    default: 100
  spaces:
    description: With false, the teacher's sentences are letters with no spaces.
    type: boolean
    default: true
  teacher_fit:
    description: Real sentences to fit the teacher's probabilities to, before it is sampled.
    type: string
    format: corpus
  batch:
    description: Runs of the learner in one job.
    type: integer
    minimum: 1
    default: 10
  saved:
    description: The most learners of a cohort to put in the saved mixture grammar.
    type: integer
    minimum: 1
    default: 1000
    only_for: merge_cohort
