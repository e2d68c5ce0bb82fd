"""What software gives the answers."""

from allocator.core.version import __version__
from allocator.engine.matching import engine


def version_lines() -> list[str]:
    """The first is the bare version, for programs to read."""
    used = engine()
    return [__version__, f"Rule engine: {used.name}" + (f", because {used.because}" if used.because else "")]
