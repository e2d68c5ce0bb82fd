"""Bills a whole portfolio, a piece at a time and in columns."""
