"""Placeholder."""


def explain() -> None: ...
