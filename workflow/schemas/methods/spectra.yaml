description: Compare corpora by the shapes of the patterns that one ADIOS learner finds in each.
question: Which of these corpora are built alike?
required: [texts]
properties:
  texts:
    description: Two or more corpora, each under the name to show for it.
    type: object
    additionalProperties: { type: string }
    minProperties: 2
    format: corpus
  tokens:
    description: How to split the input.
    enum: [auto, words, letters, nucleotides, protein]
    default: auto
  column:
    description: The column of a table to read, by name or number. Without it, its text or sequences.
    type: [string, integer]
  prose:
    description: Split running text into sentences and words.
    type: boolean
    default: false
  procedure:
    description: "`tuned` is ADIOS with its defaults; `thesis` is the thesis's procedure with η = 0.6 and L = 5, which is slower."
    enum: [tuned, thesis]
    default: tuned
  sentences:
    description: Learn from only the first so many sentences of each. Spectra shift with size, so keep sizes alike.
    type: integer
    minimum: 1
