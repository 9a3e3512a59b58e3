"""The methods that a config can name. Each module defines `METHOD`."""
