"""Money, days, words, MPANs and errors, which every other package may use."""
