# Finding a grammar's hits in a genome.


use rule train as refine_for_scan with:
    """Refine the grammar on the training sequences that resemble none of a fold's sites."""
    input:
        grammar=PLAN.file("grammar"),
        training=PLAN.parsed("training"),
        genome=PLAN.file("genome"),
        sites=PLAN.file("sites"),
        folds=PLAN.folds,
        checked=PLAN.checked,
        kernels=PLAN.kernels,
    output:
        grammars=directory(f"{VARIANT}/{{step,refine_for_scan}}/{{job}}"),


use rule train as scan_genome with:
    """Scan both strands with one grammar."""
    input:
        grammar=PLAN.file("grammar"),
        refined=PLAN.outputs_of("refine_for_scan"),
        genome=PLAN.file("genome"),
        checked=PLAN.checked,
        kernels=PLAN.kernels,
    output:
        calls=directory(f"{VARIANT}/{{step,scan_genome}}/{{job}}"),


use rule train as run_transterm with:
    """Call terminators with TransTermHP, for comparison, if it is installed."""
    input:
        genome=PLAN.file("genome"),
        checked=PLAN.checked,
    output:
        calls=directory(f"{VARIANT}/{{step,run_transterm}}/{{job}}"),


use rule score as score_sites with:
    """Find how many calls it takes to reach each known site."""
    input:
        calls=PLAN.outputs_of("scan_genome", "run_transterm"),
        genome=PLAN.file("genome"),
        sites=PLAN.file("sites"),
        folds=PLAN.folds,
    output:
        scores=directory(f"{VARIANT}/{{step,score_sites}}"),
