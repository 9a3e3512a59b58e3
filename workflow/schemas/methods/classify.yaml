description: Classify labelled sequences by their patterns with a linear SVM, and label the others.
question: Do these sequences' patterns tell their classes apart?
extends: [corpus]
required: [corpus]
properties:
  labels:
    description: >-
      A table of classes, with the ids in its column `id` or else in its first. Without it, classes
      are read from the headers, as in `>P1 label=kinase`. If a column or field `split` says `train`
      and `test`, that split is used; otherwise five folds.
    type: string
    format: file
  columns:
    description: The columns, or header fields, that hold classes. Each is a task of its own.
    type: array
    items: { type: string }
    minItems: 1
    default: [label]
  features:
    description: >-
      What to compare: `motifs` (every motif of MEX), `roots` (the thesis's two stages, MEX then
      ADIOS) and `kmers` (the baseline: words of 3 amino acids or 6 bases).
    type: array
    items: { enum: [motifs, roots, kmers] }
    minItems: 1
    default: [motifs, roots, kmers]
  smallest_class:
    description: Classes with fewer sequences are left out, with a warning.
    type: integer
    minimum: 2
    default: 5
