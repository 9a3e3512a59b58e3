"""The changes that the search can make, and how it shortlists them."""
