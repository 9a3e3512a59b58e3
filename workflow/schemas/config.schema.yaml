$schema: https://json-schema.org/draft/2020-12/schema
description: The top level of a config.
type: object
properties:
  experiments:
    description: The experiments, by name. With none, the bundled ones run.
    type: object
    minProperties: 1
    additionalProperties: { type: object }
  corpora:
    description: >-
      Corpora by name, for experiments to share. Each is a file, or a mapping of settings such as
      `corpus`, `negatives`, `tokens` or `teacher`.
    type: object
    additionalProperties: { type: [string, object] }
    default: {}
  only:
    description: Run only the experiments with these names. `*` matches anything.
    type: [string, integer, array]
    items: { type: string }
  seed:
    description: The seed of every experiment that sets none.
    type: integer
    minimum: 0
    default: 0
  results:
    description: The folder for everything that the workflow writes.
    type: string
    pattern: ^[^{}]+$
    default: results
  threads:
    description: Threads for each training job. The numbers do not depend on it.
    type: integer
    minimum: 1
    default: 1
  limits:
    description: Other values for the [limits](../docs/inputs.md#limits) `length`, `productions` and `chart_mb`.
    type: object
    additionalProperties: { type: integer, minimum: 1 }
    default: {}
