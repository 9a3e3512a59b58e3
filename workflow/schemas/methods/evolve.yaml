description: Evolve the weights of a covering grammar by Keller and Lutz's genetic algorithm.
question: Does evolution find a small grammar for this language from a sample alone?
extends: [corpus, learner]
properties:
  procedure:
    description: >-
      `memetic` refits each child, mutates whole nonterminals and restarts. `paper` is the plain
      genetic algorithm. It decides the defaults of the settings below, given as memetic / paper.
    enum: [memetic, paper]
    default: memetic
  nonterminals:
    description: The most nonterminals to use. Without it, description length chooses.
    type: integer
    minimum: 1
  evaluations:
    description: Stop after about this many passes over the sentences (150,000 / 200,000).
    type: integer
    minimum: 1
  restarts:
    description: >-
      The most times to start again when a population stagnates (15 / 0). With 0, one population
      uses all the evaluations.
    type: integer
    minimum: 0
  em_steps:
    description: The most inside-outside steps on each child (20 / 0).
    type: integer
    minimum: 0
  rearrange:
    description: Mutate whole nonterminals as well as bits (true / false).
    type: boolean
  crossover:
    description: The kind of crossover (and-or for both).
    enum: [and-or, one-point]
  side:
    description: The side of the square torus (3 / 16).
    type: integer
    minimum: 3
    maximum: 64
  check_language:
    description: With a `teacher`, test whether each run found exactly its sentences, up to a length.
    type: boolean
    default: true
