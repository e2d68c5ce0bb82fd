"""Timelines, and requests to change a charge."""
