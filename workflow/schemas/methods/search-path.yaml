description: Draw the matrix of probabilities that MEX reads along one sequence of a corpus.
question: Where along this sequence do the corpus's paths join and part?
extends: [corpus]
required: [corpus]
properties:
  sequence:
    description: The id of the sequence, or the number of its line. Without it, the first.
    type: [string, integer]
  length:
    description: How many of its tokens to show.
    type: integer
    minimum: 1
    maximum: 1000
    default: 300
