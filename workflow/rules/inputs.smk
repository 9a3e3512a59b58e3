# Jobs that every variant with the same inputs shares. `key` is a file's name and a fingerprint.


rule parse_corpus:
    """Read a file of sequences or text, in whatever format, into plain FASTA or text."""
    input:
        file=PLAN.file("corpus"),
        like=PLAN.parsed("like"),
    output:
        corpus=directory(f"{WORK}/_shared/{{step,parse_corpus}}/{{key}}"),
    log:
        f"{LOGS}/{{step}}/{{key}}.log",
    benchmark:
        f"{LOGS}/{{step}}/{{key}}.benchmark.tsv"
    localrule: True
    conda:
        "../../envs/syntagma.yaml"
    resources:
        mem_mb=PLAN.memory,
        runtime=PLAN.runtime,
    params:
        variant=PLAN.settings,
        stamps=PLAN.stamps,
        code=PLAN.code(),
    script:
        "../scripts/{wildcards.step}.py"


use rule parse_corpus as check_inputs with:
    """Try the grammars and other files before any long job, and record their hashes."""
    input:
        unpack(PLAN.all_parsed),
        files=PLAN.file(),
    output:
        record=f"{WORK}/_shared/{{step,check_inputs}}/{{key}}.json",
    localrule: True


use rule parse_corpus as sample_teacher with:
    """Draw the training sentences of each trial from a known grammar."""
    input:
        teacher=PLAN.file("teacher"),
        teacher_fit=PLAN.parsed("teacher_fit"),
    output:
        sample=directory(f"{WORK}/_shared/{{step,sample_teacher}}/{{key}}"),


use rule parse_corpus as split_folds with:
    """Assign each sequence, or known site, to a fold. Related ones stay together."""
    input:
        corpus=PLAN.parsed("corpus"),
        negatives=PLAN.parsed("negatives"),
        sample=PLAN.sample,
        files=PLAN.file("labels", "genome", "sites"),
    output:
        folds=f"{WORK}/_shared/{{step,split_folds}}/{{key}}.tsv",
    localrule: True
    params:
        module=PLAN.module,
        code=PLAN.code(module=PLAN.module),
