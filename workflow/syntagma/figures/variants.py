"""The column `variant`, which the tables of an experiment all have."""

import pandas as pd

DEFAULT = "default"  # The name of an experiment's only variant.


def first_variant(table: pd.DataFrame) -> pd.DataFrame:
    return table[table["variant"] == table["variant"].iloc[0]]


def unless_default(variant: str) -> str:
    return "" if variant == DEFAULT else variant
