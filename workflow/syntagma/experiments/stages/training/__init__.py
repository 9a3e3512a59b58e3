"""The training rules. They import no scoring or drawing code, so editing that retrains nothing."""
