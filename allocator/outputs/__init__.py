"""Results written as files or to standard output, whole or not at all. Private."""

from allocator.outputs.output import Output, open_output

__all__ = ["Output", "open_output"]
