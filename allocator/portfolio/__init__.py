"""A portfolio's rows: read, typed, joined, and grouped into histories and sites."""
