description: Split text into words without seeing its spaces, and score the result if they are known.
question: Can the words of a text be found from its letters alone?
properties:
  corpus:
    description: The text, as a file or a name from `corpora`. The segmenter never sees its spaces.
    type: string
    format: corpus
  column:
    description: The column of a table to read, by name or number. Without it, its text or sequences.
    type: [string, integer]
  prose:
    description: Split running text into sentences and words.
    type: boolean
    default: false
  spaced:
    description: Whether the spaces of `corpus` are the true boundaries, to score against.
    type: boolean
    default: false
    only_for: score
  teacher:
    description: A grammar to sample spaced text from, in place of `corpus`.
    type: string
    format: grammar
  sentences:
    description: How many sentences to take, from `teacher` (1,000 if not set) or from the end of `corpus` (all).
    type: integer
    minimum: 1
  letters_only:
    description: Drop digits, punctuation and symbols, as the thesis does. Leave it off for phonemic transcriptions.
    type: boolean
    default: false
  scramble:
    description: Shuffle the true words of the whole text first, as a control without collocations.
    type: boolean
    default: false
  procedure:
    description: "`bigram` re-segments MEX's motifs under a model of words; `mex` is the thesis's procedure alone."
    enum: [bigram, mex]
    default: bigram
  eta:
    description: For `mex`, the drop in probability that ends a motif.
    type: number
    exclusiveMinimum: 0
    maximum: 1
    default: 0.8
  trials:
    description: For `bigram`, how many seeds to average the scores over. The first one's words are written.
    type: integer
    minimum: 1
    default: 1
