description: Which hypotheses a repair considers, and which it accepts.
type: object
properties:
  filters:
    description: Where the filters that are not set come from.
    enum: [grammar, paper]
    default: grammar
  max_daughters:
    description: The longest right-hand side of a hypothesis.
    type: integer
    minimum: 1
    maximum: 30
  unary:
    description: Allow rules with one nonterminal as their only daughter.
    type: boolean
  collectable:
    description: Allow daughters that an existing rule could collect.
    type: boolean
  lexical_mothers:
    description: Allow phrase rules for a lexical category.
    type: boolean
  terminals:
    description: Allow words inside phrase rules.
    type: boolean
  max_defects:
    description: The most hypotheses that one analysis of a sentence may use.
    type: integer
    minimum: 1
    maximum: 20
    default: 4
  max_length:
    description: Failed sentences of more tokens are skipped, and none is generated.
    type: integer
    minimum: 1
    maximum: 500
    default: 60
  min_sentences:
    description: >-
      How many sentences must vouch for a rule before it is added. By default it grows with the
      number that fail.
    type: integer
    minimum: 1
  sentences:
    description: With no `corpus`, how many sentences to draw from the grammar before any deletion.
    type: integer
    minimum: 1
    default: 200
