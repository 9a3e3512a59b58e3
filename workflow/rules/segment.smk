# Finding the words of a text from its letters.


use rule train as segment_text with:
    """Put spaces into the text, without seeing its own."""
    input:
        corpus=PLAN.parsed("corpus"),
        sample=PLAN.sample,
        checked=PLAN.checked,
        kernels=PLAN.kernels,
    output:
        segmented=directory(f"{VARIANT}/{{step,segment_text}}/{{job}}"),


use rule score as score_words with:
    """Measure each segmentation, against the true spaces if they are known."""
    input:
        segmented=PLAN.outputs_of("segment_text"),
        corpus=PLAN.parsed("corpus"),
        sample=PLAN.sample,
    output:
        scores=directory(f"{VARIANT}/{{step,score_words}}"),
