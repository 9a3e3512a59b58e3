$schema: https://json-schema.org/draft/2020-12/schema
description: The keys of every experiment. Its other keys are its method's settings.
type: object
properties:
  method:
    description: The method to run.
    type: string
    default: learn
  question:
    description: What the experiment asks, for the report. Each method has a default.
    type: string
  note:
    description: A remark for the report, such as how the data differ from a paper's.
    type: string
  seed:
    description: The experiment's own seed.
    type: integer
    minimum: 0
  samples:
    description: A sample sheet. The experiment is run for each row.
    type: string
  variants:
    description: >-
      Named sets of settings to compare. Each overrides the experiment's own, and may change the
      method. The first one's grammar is the experiment's. A variant's `title` is what the report
      calls it.
    type: object
    minProperties: 1
    additionalProperties: { type: [object, "null"] }
  sweep:
    description: Lists of values by setting. Every combination is run. A variant may have its own.
    type: object
    additionalProperties: { type: array, minItems: 1 }
  published:
    description: Published figures to show beside ours, by variant (as the summary names it) and metric.
    type: object
    additionalProperties: { type: object, additionalProperties: { type: number } }
