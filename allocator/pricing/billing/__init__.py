"""Allocations and quantities in, the lines of a bill out."""
