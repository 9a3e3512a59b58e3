description: Learn a grammar with no settings, of the kind that the corpus needs.
question: What grammar describes these sequences, and does it hold for unseen ones?
extends: [corpus, learner]
properties:
  kind:
    description: >-
      `rules` is the search for a small exact grammar, `family` aligns and folds related RNA or DNA, and
      `language` finds phrases and word classes in real text. Without it, a look at the corpus decides; but a `teacher`, or any of the five
      settings below, selects `rules`.
    enum: [rules, family, language]
  effort:
    description: >-
      Searches on each training set, of which the shortest description is kept; a language gets four
      times as many learners, which are merged. Except for a family, each is a job of its
      own unless `batch` is raised.
      Without it, 4.
    type: integer
    minimum: 1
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
  structures:
    description: >-
      Build on the corpus's own trees, base pairs or alignment, which then decide the kind of
      grammar. For trees, `effort` is the number of members.
    type: boolean
    default: false
  batch:
    default: 1
