"""Experiments: from a config to jobs, what each rule does, and the report."""
