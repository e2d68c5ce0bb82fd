"""Importing published files."""
