"""Any tabular file, as a header and numbered rows of text."""
