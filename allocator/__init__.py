"""Allocate, check and explain DUoS tariffs."""
