"""A whole rule pack: its proof, its book and the impact of changing it. Private."""
