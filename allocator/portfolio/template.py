"""An empty portfolio workbook, made from the vocabulary, that Excel will not mangle."""

import csv
import io
from collections.abc import Sequence
from datetime import date
from typing import Any

from xlsxwriter import Workbook

from allocator.core.cells import LARGEST_NUMBER
from allocator.engine.vocabulary import Fact, Vocabulary
from allocator.files.writing.workbook import HEADER_STYLE, SHEET_ROWS
from allocator.portfolio.fields import input_facts

_NUMBER_FORMATS = {"number": "General", "date": "dd/mm/yyyy"}
# The number of the built-in Text format.
_TEXT_FORMAT = 49
# Excel's limits for the note that a selected cell shows, and for a list typed into a validation.
_TITLE_CHARACTERS, _NOTE_CHARACTERS, _LIST_CHARACTERS = 32, 255, 255
_ADVICE = (
    "Fill in the Portfolio sheet, one row for each MPAN. Only mpan is required; delete any column you do not need.",
    "For an MPAN whose facts have changed, add a row for each state, with its first day in effective_from.",
    "Paste values only, so that MPANs and LLFCs stay text. As numbers they lose digits.",
)


def template_workbook(vocabulary: Vocabulary) -> bytes:
    facts = list(input_facts(vocabulary).values())
    content = io.BytesIO()
    with Workbook(content, {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}) as book:
        _portfolio_sheet(book, facts)
        _guide_sheet(book, facts)
    return content.getvalue()


def template_csv(vocabulary: Vocabulary) -> bytes:
    content = io.StringIO()
    csv.writer(content, lineterminator="\n").writerow(input_facts(vocabulary))
    return content.getvalue().encode()


def accepted(fact: Fact) -> str:
    """What a column takes, in words."""
    if fact.type == "number":
        return f"A {'whole ' if fact.whole else ''}number{f' of {fact.unit}' if fact.unit else ''}"
    return ", ".join(_choices(fact)) or ("A date" if fact.type == "date" else "Text")


def _choices(fact: Fact) -> Sequence[str]:
    return ("yes", "no") if fact.type == "flag" else fact.values


def _portfolio_sheet(book: Any, facts: Sequence[Fact]) -> None:
    sheet = book.add_worksheet("Portfolio")
    header = book.add_format(HEADER_STYLE)
    for at, fact in enumerate(facts):
        style = book.add_format({"num_format": _NUMBER_FORMATS.get(fact.type, _TEXT_FORMAT)})
        sheet.set_column(at, at, 30 if fact.format == "mpan" else max(12, len(fact.name) + 3), style)
        sheet.write_string(0, at, fact.name, header)
        note = {"input_title": fact.name[:_TITLE_CHARACTERS], "input_message": fact.means[:_NOTE_CHARACTERS]}
        refusal = {"error_message": f"{fact.name} takes: {accepted(fact)}"[:_NOTE_CHARACTERS]}
        sheet.data_validation(1, at, SHEET_ROWS - 1, at, _validation(fact) | note | refusal)
    sheet.freeze_panes(1, 1)
    sheet.ignore_errors({"number_stored_as_text": f"A1:XFD{SHEET_ROWS}"})


def _validation(fact: Fact) -> dict[str, object]:
    if _choices(fact) and len(",".join(_choices(fact))) <= _LIST_CHARACTERS:
        return {"validate": "list", "source": list(_choices(fact))}
    if fact.type == "number":
        least = -LARGEST_NUMBER if fact.signed else 0
        return {"validate": "integer" if fact.whole else "decimal", "criteria": ">=", "value": least}
    if fact.type == "date":
        return {"validate": "date", "criteria": ">=", "value": date(1901, 1, 1)}
    return {"validate": "any"}


def _guide_sheet(book: Any, facts: Sequence[Fact]) -> None:
    sheet = book.add_worksheet("Guide")
    wrapped = book.add_format({"text_wrap": True, "valign": "top"})
    for at, width in enumerate((28, 80, 40, 16, 50)):
        sheet.set_column(at, at, width)
    sheet.write_column(0, 0, _ADVICE)
    top = len(_ADVICE) + 1
    headings = ("Column", "Meaning", "Takes", "A blank is", "Other headers")
    sheet.write_row(top, 0, headings, book.add_format(HEADER_STYLE))
    for row, fact in enumerate(facts, top + 1):
        blank = "none" if fact.blank == "none" else "not known"
        sheet.write_row(row, 0, (fact.name, fact.means, accepted(fact), blank, ", ".join(fact.headers)), wrapped)
    sheet.freeze_panes(top + 1, 1)
