"""Uploaded files, and the processes that work on them."""
