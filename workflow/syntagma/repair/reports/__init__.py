"""What a maintainer reads: the table of hypotheses, and the views of the report."""
