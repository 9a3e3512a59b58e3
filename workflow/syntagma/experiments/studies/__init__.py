"""The papers' special studies, which share the rules `run_study` and `score_study`.

A study is a module named after its method. `run(variant, part)` does one unit of its work and
returns Findings. A study of several units also has `summarise(findings)`, which gets theirs joined.
"""
