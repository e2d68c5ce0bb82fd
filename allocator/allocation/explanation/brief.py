"""The short form of an explanation, and how it is set out as text."""

import textwrap
from collections.abc import Iterator
from dataclasses import dataclass

MOST_LINES = 30
# One short of the terminal, since Windows starts a new line after a full one.
WIDTH = 79
_GUTTER = 12


@dataclass(frozen=True)
class BriefLine:
    # Such as Tariff, Money, Why or Next. Lines of one topic are together.
    topic: str
    text: str
    # The paragraphs, and a finding's code.
    source: str = ""
    # A finding's level.
    level: str | None = None
    # What to type for it on a command line.
    command: str = ""


@dataclass(frozen=True)
class Brief:
    """As text it is at most 30 lines of 80 columns."""

    # right, wrong, review or unchecked. None where the LLFC was not being checked.
    verdict: str | None
    title: str
    lines: tuple[BriefLine, ...]

    def rows(self, width: int | None = WIDTH) -> Iterator[tuple[str, str, BriefLine]]:
        """The rows of text below the title: the gutter, the words, and their line. With no width, none is wrapped."""
        topic = None
        for line in self.lines:
            text = f"{line.text.removesuffix('.')}:" if line.command else line.text
            # What is to be typed stays on one row.
            command = line.command.replace(" ", "\N{NO-BREAK SPACE}")
            words = " ".join(filter(None, (text, command, line.source and f"[{line.source}]")))
            for row in _wrapped(words, width - _GUTTER) if width else [words]:
                gutter, topic = line.topic * (line.topic != topic), line.topic
                yield gutter.ljust(_GUTTER), row.replace("\N{NO-BREAK SPACE}", " "), line

    def __str__(self) -> str:
        return "\n".join([*_wrapped(self.title, WIDTH), *(gutter + words for gutter, words, _ in self.rows())])

    @property
    def fits(self) -> bool:
        return str(self).count("\n") < MOST_LINES


def _wrapped(words: str, width: int) -> list[str]:
    return textwrap.wrap(words, width, subsequent_indent="  ", break_on_hyphens=False)
