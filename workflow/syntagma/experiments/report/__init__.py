"""The summary table and the report: its answers, its tables, and the page itself."""
