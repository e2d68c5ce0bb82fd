"""How a document is printed: its amounts, dates and counts, and the one HTML page that needs no other file."""

import re
from datetime import date
from decimal import Decimal
from functools import cache
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from allocator.core.money import gbp
from allocator.core.version import __version__

NOTHING = "–"

# Not left to strftime, which follows the machine's language.
_MONTHS = "January February March April May June July August September October November December".split()  # noqa: SIM905
# Direction overrides would reorder the words around a user's text, and lone surrogates cannot be saved.
_CONTROLS = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


def pounds(amount: Decimal | int | None, whole: bool = False) -> str:
    return NOTHING if amount is None else gbp(amount, whole=whole)


def day(value: date | None, short: bool = False) -> str:
    if value is None:
        return NOTHING
    month = _MONTHS[value.month - 1]
    return f"{value.day} {month[:3] if short else month} {value.year}"


def count(number: int | None, noun: str = "", plural: str = "") -> str:
    if number is None:
        return NOTHING
    return f"{number:,} {noun if number == 1 or not noun else plural or noun + 's'}".rstrip()


def share(part: int, whole: int) -> str:
    """Never 0% of some, nor 100% of not quite all."""
    percent = 100 * part / whole if whole else 0
    if 0 < percent < 0.1:
        return "under 0.1%"
    return "over 99.9%" if 99.9 < percent < 100 else f"{percent:.1f}".removesuffix(".0") + "%"


def visible(text: str) -> str:
    return _CONTROLS.sub(lambda found: ascii(found[0])[1:-1], text)


@cache
def environment() -> Environment:
    """Templates are named by their path under allocator/reports/."""
    jinja = Environment(
        loader=PackageLoader("allocator.reports", ""),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: "" if value is None else value,
    )
    # `count` is Jinja's own name for a length.
    jinja.filters.update(pounds=pounds, day=day, counted=count, share=share)
    jinja.globals.update(version=__version__)
    return jinja


def render(template: str, **values: Any) -> str:
    return visible(environment().get_template(template).render(values))
