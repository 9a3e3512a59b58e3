description: Learn from a corpus, then choose the grammatical sentence in minimal pairs or multiple-choice items.
question: How often is the grammatical sentence preferred, and how does that grow with the corpus?
extends: [corpus]
required: [corpus, items]
properties:
  items:
    description: A table with the columns `good, bad`, or `sentence, choice1, choice2, ..., answer`; `paradigm` is optional.
    type: string
    format: file
  scorer:
    description: What scores a sentence. `combined` is the class and recurrent models; `structured` and `input-module` are the thesis's, with one ADIOS learner; `grammar` is that of `learn` with the kind `language`.
    enum: [combined, classes, structured, input-module, bigram, trigram, grammar]
    default: combined
  sizes:
    description: Numbers of sentences to learn from, each a random part of the next. Without it, the whole corpus.
    type: array
    items: { type: integer, minimum: 1 }
    minItems: 1
    uniqueItems: true
  every:
    description: Judge only every n-th item, to save time.
    type: integer
    minimum: 1
    default: 1
