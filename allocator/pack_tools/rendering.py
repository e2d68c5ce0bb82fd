"""The former home of these names."""

from allocator.pack_tools.layout import html, markdown, text_of

__all__ = ["html", "markdown", "text_of"]
