description: Train Kneser-Ney, class, recurrent, structured and interpolated language models, and compare their perplexities.
question: Which model best predicts the next word of unseen text?
extends: [corpus]
required: [corpus, test]
properties:
  test:
    description: The text to predict.
    type: string
    format: corpus
  dev:
    description: Text to fit the smoothing and the interpolation on. Without it, a tenth of `corpus` is used.
    type: string
    format: corpus
  learners:
    description: ADIOS learners in the structured models; 0 leaves them out. Without it, 10, falling to 0 past 500,000 words.
    type: integer
    minimum: 0
  grammar:
    description: A grammar to add as a model of its own, and to the interpolation.
    type: string
    format: grammar
