rule copy_grammar:
    """Copy out the grammar of one fold or trial, or of all the data."""
    input:
        learned=PLAN.grammar_source,
    output:
        grammar=f"{RESULTS}/{{experiment}}/grammars/{{name}}.pcfg",
    log:
        f"{LOGS}/copy_grammar/{{experiment}}/{{name}}.log",
    localrule: True
    conda:
        "../../envs/syntagma.yaml"
    resources:
        mem_mb=200,
        runtime=5,
    params:
        place=PLAN.grammar_place,
    shell:
        "cp -- {input.learned:q}{params.place} {output.grammar:q} 2> {log:q}"


rule keep_grammar:
    """Copy out the experiment's own grammar: its first variant's, from all the data."""
    input:
        grammar=lambda wildcards: PLAN.kept_grammars(wildcards)[0],
    output:
        grammar=f"{RESULTS}/{{experiment}}/grammar.pcfg",
    log:
        f"{LOGS}/keep_grammar/{{experiment}}.log",
    localrule: True
    conda:
        "../../envs/syntagma.yaml"
    resources:
        mem_mb=200,
        runtime=5,
    shell:
        "cp -- {input.grammar:q} {output.grammar:q} 2> {log:q}"
