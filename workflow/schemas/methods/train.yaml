description: Fit the probabilities of a given grammar by inside-outside, keeping its productions.
question: How well does this grammar describe unseen sequences once its probabilities are fitted?
extends: [corpus, learner]
required: [grammar]
properties:
  grammar:
    description: The grammar to fit, as a file or a bundled name such as `dense` or `hairpin`.
    type: string
    format: grammar
  structures:
    description: Count only the parses that agree with the corpus's own trees or base pairs.
    type: boolean
    default: false
  iterations:
    description: Exactly this many iterations. Without it, training runs to convergence.
    type: integer
    minimum: 0
  pseudocount:
    description: Added to the count of every production.
    type: number
    minimum: 0
    default: 0.1
  batch:
    default: 1
