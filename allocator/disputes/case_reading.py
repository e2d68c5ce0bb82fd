"""Reads a case from a file or a mapping."""

import json
import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from functools import partial
from pathlib import Path
from typing import Any

import yaml

from allocator.core import cells
from allocator.core.days import date_orders, parse_day
from allocator.core.errors import InputError, suggestion
from allocator.core.facts.allocation import Input
from allocator.disputes.case import FIELDS, FILES, GROUNDS, READ_AS, REQUESTERS, SHARED_FIELDS, Case
from allocator.engine.documents import MAX_BYTES, Document, Where, read_document
from allocator.engine.vocabulary import Value, Vocabulary
from allocator.files.tables.headers import squash
from allocator.portfolio import fields

_REQUIRED = ("mpan", "requester", "ground")
_NOT_CORRECTED = (Input.MPAN, Input.MSID, Input.DISTRIBUTOR, Input.EFFECTIVE_FROM)
_LONGEST_TEXT = 20_000
_LATEST = date(2200, 1, 1)
_PROSE = ("explanation", "backdating_justification", "evidence", "reference", "customer", "site", "requester_name")


@dataclass(frozen=True)
class _Typed(Document):
    # By line: what YAML took for a comment, after a value or indented below one.
    comments: tuple[tuple[int, str], ...] = ()


def case_document(source: Path | Mapping[str, Any]) -> Document:
    if isinstance(source, Mapping):
        if named := [str(key) for key in source if squash(str(key)) in FILES]:
            raise InputError(f"A case given as a mapping cannot name a file. Pass {named[0]} beside it.")
        return Document("The case", source, {}, InputError)
    try:
        with source.open("rb") as file:
            return _parsed(source.name, file.read(MAX_BYTES + 1))
    except OSError as error:
        raise InputError(f"Cannot read {source}: {error.strerror}.") from None


def read_case(
    document: Document, vocabulary: Vocabulary, default_day: date, dates: str | None = None
) -> tuple[Case, list[str]]:
    """With any warnings."""
    reader = _Reader(document, dates)
    if not isinstance(document.data, Mapping):
        raise reader.fault((), "a case holds 'field: value' lines. 'duos dispute --start' writes one.")
    given = {key: value for key, value in document.data.items() if key != READ_AS}
    entries = reader.matched(given, {name: name for name in FIELDS}, (), "a field of a case")
    values = {name: reader.value(name, (key,), typed, vocabulary) for name, (key, typed) in entries.items()}
    values = {name: value for name, value in values.items() if value is not None}
    if absent := [name for name in _REQUIRED if name not in values]:
        raise reader.fault(entries.get(absent[0], ())[:1], f"'{absent[0]}' is missing. {FIELDS[absent[0]]}")
    case = Case(**{"requested": default_day, **values})
    if case.incorrect_since and case.incorrect_since > case.requested:
        problem = f"incorrect_since, {case.incorrect_since}, is after the request, on {case.requested}."
        raise reader.fault(entries["incorrect_since"][:1], problem)
    if "requested" not in values:
        reader.warnings.append(f"The case does not say when it was requested, so it is taken as {default_day}.")
    return case, reader.warnings


def read_details(source: Path | Mapping[str, Any], vocabulary: Vocabulary) -> dict[str, Any]:
    """The fields that all of a portfolio's claims share."""
    reader = _Reader(document := case_document(source), None)
    if not isinstance(document.data, Mapping):
        raise reader.fault((), "it should hold 'field: value' lines, such as 'requester: supplier'.")
    what = f"a field that claims can share ({', '.join(SHARED_FIELDS)})"
    entries = reader.matched(document.data, {name: name for name in SHARED_FIELDS}, (), what)
    values = {name: reader.value(name, (key,), typed, vocabulary) for name, (key, typed) in entries.items()}
    return {name: value for name, value in values.items() if value is not None}


def read_facts(typed: Mapping[str, Any] | None, vocabulary: Vocabulary) -> dict[str, Value | None]:
    """A correction, or what was invoiced, apart from its case."""
    return _Reader(case_document({}), None).value("correction", ("correction",), typed, vocabulary) or {}


def _parsed(name: str, content: bytes) -> Document:
    try:
        return _with_comments(name, content)
    except InputError as fault:
        if not isinstance(fault.__cause__, yaml.YAMLError | UnicodeError):
            raise
        # JSON has a few forms that YAML lacks, such as an emoji written as two escapes.
        with suppress(ValueError, RecursionError):
            return Document(name, json.loads(content), {}, InputError)
        # Tabs, and the no-break spaces of pasted text, look like spaces to whoever typed them.
        with suppress(InputError):
            return _with_comments(name, content.replace("\xa0".encode(), b" ").replace(b"\t", b"  "))
        raise InputError(f"{fault} Check the indentation, and put text that holds ': ' in single quotes.") from None


def _with_comments(name: str, content: bytes) -> Document:
    document = read_document(name, content, InputError)
    text = content.decode(json.detect_encoding(content), "replace")
    bare = list(text)
    with suppress(yaml.YAMLError):
        for token in yaml.scan(text, yaml.SafeLoader):
            start, end = token.start_mark.index, token.end_mark.index
            bare[start:end] = [character if character == "\n" else " " for character in text[start:end]]
        found = (re.match(r"\s+(#.*\S)", line) for line in "".join(bare).split("\n"))
        comments = tuple((number, each[1]) for number, each in enumerate(found, 1) if each)
        return _Typed(name, document.data, document.lines, InputError, comments)
    return document


class _Reader:
    def __init__(self, document: Document, dates: str | None) -> None:
        self._document, self._dates = document, dates
        self.warnings: list[str] = []
        starts = sorted((line, squash(str(where[0]))) for where, line in document.lines.items() if len(where) == 1)
        for line, comment in document.comments if isinstance(document, _Typed) else ():
            if next((field for start, field in reversed(starts) if start <= line), "") in map(squash, _PROSE):
                self.warnings.append(
                    f"{document.name}:{line}: {cells.quoted(comment)} was left out, because # starts a comment. "
                    "To keep it, put the whole text in quotes."
                )

    def fault(self, where: Where, problem: str) -> InputError:
        document = self._document
        return InputError(f"{document.place(where) if where and document.lines else document.name}: {problem}")

    def value(self, name: str, where: Where, typed: Any, vocabulary: Vocabulary) -> Any:
        if name in ("correction", "invoiced"):
            return self._columns(where, typed, vocabulary)
        if name in ("evidence", "consumption"):
            items = typed if isinstance(typed, list | tuple) else [typed]
            return tuple(filter(None, (self._read(name, (*where, n), item, _words) for n, item in enumerate(items))))
        if name in ("requested", "incorrect_since"):
            return self._read(name, where, typed, _cell(self._day))
        return self._read(name, where, typed, _READERS.get(name, _words))

    def matched(self, given: Any, names: dict[str, str], where: Where, what: str) -> dict[str, tuple[str, Any]]:
        """Each name's key as it was typed, and its value."""
        loosely = {squash(spelling): name for spelling, name in names.items()}
        found: dict[str, tuple[str, Any]] = {}
        for key, value in given.items():
            name = loosely.get(squash(str(key)))
            if name is None:
                advice = suggestion(str(key), names.values())
                raise self.fault((*where, key), f"{cells.quoted(str(key))} is not {what}.{advice}")
            if name in found:
                raise self.fault((*where, key), f"{name} is given twice.")
            found[name] = key, value
        return found

    def _columns(self, where: Where, typed: Any, vocabulary: Vocabulary) -> dict[str, Value | None] | None:
        if typed is None or typed == "":
            return None
        if not isinstance(typed, Mapping):
            raise self.fault(where, f"{where[0]} holds 'column: value' entries, such as {{voltage: LV}}.")
        facts = fields.input_facts(vocabulary)
        names = {spelling: name for name, fact in facts.items() for spelling in (*fact.headers, name)}
        correction = {}
        for name, (key, value) in self.matched(typed, names, where, "a portfolio column").items():
            if name in _NOT_CORRECTED:
                advice = " Use incorrect_since for the date." if name == "effective_from" else ""
                raise self.fault((*where, key), f"{name} cannot be corrected.{advice}")
            read = _cell(self._day) if facts[name].type == "date" else partial(fields.read_cell, facts[name])
            correction[name] = self._read(name, (*where, key), value, read)
            if (
                facts[name].type == "number"
                and isinstance(value, str)
                and re.match(r"[1-9]\d{0,2}\.\d{3}(?!\d)", value)
            ):
                self.warnings.append(
                    f"The point in {cells.quoted(value)} ({name}) was read as a decimal point. "
                    "If it separates thousands, leave it out."
                )
        return correction

    def _day(self, text: str) -> date:
        if (day := parse_day(text, self._dates)) >= _LATEST:
            raise ValueError("is not in a likely year")
        if not self._dates and len(date_orders(text)) > 1:
            self.warnings.append(f"The case's date {text} is read day first, as {day}. Write it so to be sure.")
        return day

    def _read(self, name: str, where: Where, typed: Any, read: Callable[[str], Any]) -> Any:
        if isinstance(typed, Mapping | list | tuple):
            raise self.fault(where, f"{name} takes a single value. Put text that holds ': ' in quotes.")
        text = cells.as_text(typed) or ""
        try:
            return read(text)
        except ValueError as reason:
            raise self.fault(where, f"{name} {cells.complaint(text, reason)}") from None


def _words(text: str) -> str | None:
    if len(text) > _LONGEST_TEXT:
        raise ValueError(f"is longer than {_LONGEST_TEXT:,} characters")
    text = text.strip()
    return None if not text or text.lower() in cells.BLANK_WORDS else text


def _cell(read: Callable[[str], Any]) -> Callable[[str], Any]:
    return lambda typed: None if (text := cells.clean(typed)) is None else read(text)


_READERS = {
    "mpan": _cell(fields.read_mpan),
    "requester": _cell(partial(cells.choice, values=REQUESTERS)),
    "ground": _cell(partial(cells.choice, values=list(GROUNDS), spellings={"lv_substation": ["LV Sub"]})),
    **dict.fromkeys(("letter_of_authority", "supplier_acknowledged", "band_unresolved"), _cell(cells.flag)),
    **dict.fromkeys(("back_to_limit", "what_if"), _cell(cells.flag)),
}
