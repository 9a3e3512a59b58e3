description: Delete random productions from a grammar, and measure the rank at which repair finds them.
question: How highly does repair rank a production that was deleted, and does it restore the language?
extends: [corpus, repair]
required: [grammar]
properties:
  grammar:
    description: The whole grammar. If there is a `corpus`, only the sentences that it parses are used.
    type: string
    format: grammar
  end_mark:
    description: A word to put after each sentence of `corpus`, for a grammar that expects one.
    type: string
  deletions:
    description: Productions deleted together in each trial.
    type: integer
    minimum: 1
    default: 1
  needed:
    description: A production is deleted only if at least this many sentences fail without it.
    type: integer
    minimum: 1
    default: 5
  trials:
    description: Trials, each with its own deletions. Figures are means over them.
    type: integer
    minimum: 1
    default: 10
  batch:
    description: Trials in one job.
    type: integer
    minimum: 1
    default: 20
