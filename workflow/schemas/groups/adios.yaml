description: The settings of an ADIOS learner.
type: object
properties:
  eta:
    description: A drop in probability counts if its ratio is below this. The thesis uses 0.6 for grammars.
    type: number
    exclusiveMinimum: 0
    maximum: 1
    default: 0.8
  alpha:
    description: The significance that a drop needs. 1 accepts every drop.
    type: number
    exclusiveMinimum: 0
    maximum: 1
    default: 0.01
  window:
    description: L, the width of the context in which a class is sought. Wider is more cautious.
    type: integer
    minimum: 3
    maximum: 20
    default: 4
  omega:
    description: The share of a class that must be met in a slot for the class to be used there.
    type: number
    exclusiveMinimum: 0
    maximum: 1
    default: 0.65
  mode:
    description: A rewires a pattern on every path, and B only where it is significant.
    enum: [A, B]
    default: A
  procedure:
    description: Our [choices](../docs/adios.md#procedures) where the thesis leaves room, the same with classes kept out of unlike contexts, or its letter.
    enum: [tuned, contextual, thesis]
    default: tuned
  productive:
    description: Whether a tie between patterns goes to the one that admits more strings.
    type: boolean
    default: true
  two_stage:
    description: Join letters into words by MEX before generalising. For text, set `tokens` to letters.
    type: boolean
    default: false
  recursion:
    description: Add loops to the grammar where patterns and classes match.
    type: boolean
    default: false
