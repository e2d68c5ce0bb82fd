"""The case file of a dispute, and the draft of its request."""
