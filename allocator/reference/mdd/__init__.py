"""Elexon's Market Domain Data: reading its tables, and what they say of a distributor's codes."""
