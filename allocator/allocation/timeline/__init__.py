"""The dated periods over which each allocation holds."""
