description: Learn a small grammar with no settings, by searching for the shortest description.
question: What grammar describes these sequences, and does it hold for unseen ones?
extends: [corpus, learner]
properties:
  effort:
    description: >-
      Searches on each training set, of which the shortest description is kept. Each has a fixed
      number of steps, and is a job of its own unless `batch` is raised.
    type: integer
    minimum: 1
    default: 4
  start:
    description: Begin every search this way. Without it, the searches take the starts in turn.
    enum: [brackets, shortest-first, flat, linear, adios, dense]
  from:
    description: A grammar to improve, in place of the usual starts.
    type: string
    format: partial-grammar
  open:
    description: Add unknown-word and back-off rules, so that every new sentence has a parse.
    type: boolean
    default: false
  referee:
    description: >-
      A parser that judges generated sentences, for precision and F1 on a `corpus`. `python` is
      `ast.parse`, with the words NAME, NUMBER and STRING standing for any token of their kind.
    enum: [python]
    only_for: score
  batch:
    default: 1
