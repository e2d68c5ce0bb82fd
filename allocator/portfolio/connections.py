"""A point of connection, which several MPANs may share."""

import polars as pl


def one_capacity(given: pl.Expr) -> pl.Expr:
    """A connection's MIC or MEC, over its MPANs. Any of them may give it. If they give two, it is not known."""
    return pl.when(given.min() == given.max()).then(given.max())
