"""The table of `duos bands`: each site's banding figure and band, and what a new round does to it."""
