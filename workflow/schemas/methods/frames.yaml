description: Read nucleotides as codons in each of three frames, and compare how well they compress.
question: Which reading frame compresses best?
extends: [corpus]
required: [corpus]
properties:
  eta:
    description: MEX's threshold on the drop in probability at a pattern's edge.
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
  classes:
    description: Learn equivalence classes too, with all of ADIOS, as the thesis does.
    type: boolean
    default: false
