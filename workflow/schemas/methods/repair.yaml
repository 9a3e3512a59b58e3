description: Rank the rules and words that a grammar lacks for a corpus, and add the best (Kiyono and Tsujii).
question: Which rules and words is this grammar missing, and does adding them help on unseen sentences?
extends: [corpus, repair]
required: [grammar]
properties:
  grammar:
    description: The grammar to repair, as a file or a bundled name.
    type: string
    format: partial-grammar
  delete:
    description: Productions to take out first, such as `NP -> Det N`, to see whether they come back.
    type: array
    items: { type: string }
    default: []
  correct:
    description: A grammar file of the hypotheses that are judged right, to tabulate their ranks.
    type: string
    format: file
    only_for: rank_hypotheses
  ranking:
    description: By plausibility scaled by the evidence, by the paper's plausibility, or by the number of instances.
    enum: [evidence, paper, frequency]
    default: evidence
    only_for: rank_hypotheses
  threshold:
    description: A node with less than this share of its best rival's global plausibility is deleted.
    type: number
    minimum: 0
    maximum: 1
    default: 0.1
    only_for: rank_hypotheses
  top:
    description: Rows in the table of hypotheses. 0 lists them all.
    type: integer
    minimum: 0
    default: 200
    only_for: rank_hypotheses
  mend:
    description: With false, hypotheses are ranked and none is added.
    type: boolean
    default: true
  folds:
    description: Folds for the held-out coverage. 0 only repairs the grammar on the whole corpus.
    type: integer
    minimum: 0
    not: { const: 1 }
    default: 5
  batch:
    description: Repairs in one job. There is one for each fold, and one for the whole corpus.
    type: integer
    minimum: 1
    default: 3
