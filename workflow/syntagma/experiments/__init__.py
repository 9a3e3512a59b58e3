"""Experiments: from a config to jobs, and what each stage of the workflow does."""
