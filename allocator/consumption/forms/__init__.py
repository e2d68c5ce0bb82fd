"""One reader for each layout of meter data."""
