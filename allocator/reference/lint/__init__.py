"""The publishers' mistakes."""
