"""What the rules found, in words and in sums."""
