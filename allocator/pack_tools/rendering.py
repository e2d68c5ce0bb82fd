"""The book as Markdown, or as one HTML file that needs nothing else. A pack's text is never markup."""

import re
from collections.abc import Iterable
from importlib.resources import files

from jinja2 import Environment, StrictUndefined

from allocator.pack_tools.layout import Block, BookTable, Cell, Heading, Names

# An underscore inside a word is no markup, and names are full of them.
_MARKUP = re.compile(r"[\\`*\[\]<>|#&~!$]|(?<![0-9A-Za-z])_|_(?![0-9A-Za-z])")


def text_of(cell: Cell) -> str:
    return ", ".join(cell.names) if isinstance(cell, Names) else cell


def markdown(blocks: Iterable[Block]) -> str:
    return "\n\n".join(map(_markdown, blocks)) + "\n"


def html(blocks: Iterable[Block]) -> str:
    environment = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True)
    template = environment.from_string(files(__package__).joinpath("book.html").read_text("utf-8"))
    every = list(blocks)
    cells = (cell for block in every if isinstance(block, BookTable) for row in block.rows for cell in row)
    defined = {name for cell in cells if isinstance(cell, Names) and cell.defines for name in cell.names}
    headings = [(position, block) for position, block in enumerate(every) if isinstance(block, Heading)]
    return template.render(blocks=every, headings=headings, defined=defined)


def _markdown(block: Block) -> str:
    if isinstance(block, Heading):
        return f"{'#' * block.level} {_escaped(block.text)}"
    if isinstance(block, str):
        return _escaped(block)
    rows = [block.columns, ("---",) * len(block.columns), *block.rows]
    return "\n".join(f"| {' | '.join(_escaped(text_of(cell)) for cell in row)} |" for row in rows)


def _escaped(text: str) -> str:
    return "<br>".join(_MARKUP.sub(r"\\\g<0>", text).splitlines())
