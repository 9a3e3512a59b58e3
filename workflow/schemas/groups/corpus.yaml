description: The input of a method that reads one corpus.
type: object
properties:
  corpus:
    description: A file of sequences or text, or a name from `corpora`.
    type: string
    format: corpus
  tokens:
    description: How to split the input.
    enum: [auto, words, letters, nucleotides, protein]
    default: auto
