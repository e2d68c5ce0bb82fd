"""The register of cases: what was claimed, and what became of it."""
