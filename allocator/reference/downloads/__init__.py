"""Fetching published files. Nothing else in the product reaches the network."""
