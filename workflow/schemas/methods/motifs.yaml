description: Find motifs in DNA, RNA or protein, and check them against known sites and expression.
question: Which words stand out in these sequences?
extends: [corpus]
required: [corpus]
properties:
  eta:
    description: MEX's threshold on the drop in probability at a motif's edge.
    type: number
    exclusiveMinimum: 0
    maximum: 1
    default: 0.9
  alpha:
    description: MEX's significance level.
    type: number
    exclusiveMinimum: 0
    maximum: 1
    default: 0.01
  candidates:
    description: Rank MEX's motifs and every over-represented word (`all`), or MEX's alone (`mex`).
    enum: [all, mex]
    default: all
  strands:
    description: The strands to search. Without it, both for DNA and the given one for RNA.
    enum: [both, given]
  align:
    description: Words whose sites are drawn as an alignment, besides the best motif's.
    type: array
    items: { type: string }
    default: []
  known:
    description: Matrices in JASPAR's format, whose recovery is measured beside random words.
    type: string
    format: file
  expression:
    description: >-
      A table with a column `gene` and a column for each array, for the test of expression
      coherence. Arrays whose names differ only in a last number are one condition.
    type: string
    format: file
  checked_alphas:
    description: The levels at which all of MEX's motifs go through those checks. Without it, `alpha`.
    type: array
    items: { type: number, exclusiveMinimum: 0, maximum: 1 }
