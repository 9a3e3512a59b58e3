"""The methods as tools for biologists: genome scans, motifs, protein classes and reading frames."""
