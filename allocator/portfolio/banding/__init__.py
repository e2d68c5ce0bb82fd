"""The figures that a site's history gives for banding. Code supplies them, and rules say which one counts."""
