"""Meter data, in whatever form it came."""
