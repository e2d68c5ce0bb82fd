"""Renders a document as one HTML page that needs no other file."""

from functools import cache
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from allocator.core.version import __version__
from allocator.reports import wording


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
    jinja.filters.update(pounds=wording.pounds, day=wording.day, counted=wording.count, share=wording.share)
    jinja.globals.update(version=__version__)
    return jinja


def render(template: str, **values: Any) -> str:
    return wording.visible(environment().get_template(template).render(values))
