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
  column:
    description: The column of a table to read, by name or number. Without it, its text or sequences.
    type: [string, integer]
  prose:
    description: Split running text into sentences and words.
    type: boolean
    default: false
