"""Bills, to the penny, from a recorded allocation. Private."""
