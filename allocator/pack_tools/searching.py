"""Finding what the rule book says of some words, a citation as we print it, or a day."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import date

from allocator.core.days import parse_day, parse_month
from allocator.pack_tools.book import Entry

_PARAGRAPH = re.compile(
    r"(?:appendix \d+ )?(?<![\w.])\d{1,2}\.\d{1,3}(?![\d.]\d)(?:\([a-z]+\))?"
    r"|\b(?:annex|appendix|table) \d+[a-z]?\b|\bglossary\b|\badditional notes\b"
)
_DAY = re.compile(r"\b\d{1,4}[-/.]\d\d?[-/.]\d{2,4}\b|\b\d\d?(?:st|nd|rd|th)? [a-z]{3,9},? \d{4}\b")
_MONTH = re.compile(r"\b[a-z]{3,9} \d{4}\b")
# What we print beside a citation, which is no part of it.
_ASIDES = re.compile(r"another statement|our (?:reading|convention)|unverified|\bpara(?:graph)?s?\b|\band\b")
_WORD = re.compile(r"[\w'][\w'.-]*\w|\w")


@dataclass(frozen=True)
class Found:
    """Each list is in the book's order."""

    rules: list[str]
    # A name, and the day from which the value holds.
    parameters: list[tuple[str, str]]
    # A statement's id, and its paragraph.
    paragraphs: list[tuple[str, str]]
    # Those that were named, or are in force on the day.
    statements: list[str]
    day: date | None
    is_citation: bool


def search(book: Entry, query: str) -> Found:
    """Every word must appear. A citation is looked up in its own statement's numbering, and 2.2 is not 2.20."""
    text = " ".join(query.casefold().split())
    text, named = _without_statements(text, book["statements"])
    text, day = _without_day(text)
    cited = {re.sub(r"\([a-z]+\)$", "", each) for each in _PARAGRAPH.findall(text)}
    statements = [each for each in named or book["statements"] if _in_force(each, day)]
    if not any(each["paragraph"].casefold() in cited for _, each in _paragraphs(book["statements"])) and not named:
        # It is a figure, such as a power factor of 0.95.
        cited = set()
    words = _WORD.findall(_ASIDES.sub(" ", _PARAGRAPH.sub(" ", text)) if cited else text)
    tests = [_test_of(word) for word in words]

    def has_words(*entries: object) -> bool:
        all_text = " ".join(_texts(entries)).casefold()
        return all(test.search(all_text) for test in tests)

    paragraphs = [
        (statement["id"], each)
        for statement, each in _paragraphs(statements)
        if not cited or each["paragraph"].casefold() in cited
    ]
    implementing = {name for _, each in paragraphs for name in each.get("rules", ())}

    printed = {f"{each['name'].casefold()}, {paragraph}" for each in statements for paragraph in cited}

    def within(name: str, *sources: str) -> bool:
        """A rule may cite a paragraph and yet never apply under that paragraph's statement."""
        return name in implementing or not (cited or named) or any(each.casefold() in printed for each in sources)

    parameters = [
        (each["name"], each["from"])
        for job in book["jobs"]
        for each in job["parameters"]
        if within(each["name"]) and (_in_force(each, day) or each["value"] == str(day)) and has_words(each)
    ]
    rules = [
        rule["id"]
        for job in book["jobs"]
        for decision in job["decisions"]
        for rule in decision["rules"]
        if within(rule["id"], *rule["sources"]) and has_words(rule, decision["question"])
    ]
    if day and not (words or cited or named):
        # A day alone asks what was in force, and the rules have no dates of their own.
        rules = []
    kept = [(id, each["paragraph"]) for id, each in paragraphs if cited or has_words(each)]
    return Found(rules, parameters, kept, [each["id"] for each in statements if named or day], day, bool(cited))


def _without_statements(text: str, statements: list[Entry]) -> tuple[str, list[Entry]]:
    named = [each for each in statements if each["name"].casefold() in text]
    for each in named:
        text = text.replace(each["name"].casefold(), " ")
    return text, named


def _without_day(text: str) -> tuple[str, date | None]:
    for pattern, parse in ((_DAY, parse_day), (_MONTH, parse_month)):
        for found in pattern.finditer(text):
            with suppress(ValueError):
                return re.sub(rf"(?:\b(?:on|in|from|at) )?{re.escape(found[0])}", " ", text), parse(found[0])
    return text, None


def _in_force(entry: Entry, day: date | None) -> bool:
    return day is None or bool(entry["from"] <= str(day) <= (entry["to"] or str(date.max)))


def _paragraphs(statements: list[Entry]) -> Iterator[tuple[Entry, Entry]]:
    return ((each, one) for each in statements for one in (*each["paragraphs"], *each["unimplemented"]))


def _test_of(word: str) -> re.Pattern[str]:
    """A figure must be whole. A word may be the start of a longer one, and its plural is itself."""
    if word[0].isdigit():
        return re.compile(rf"(?<![\d.]){re.escape(word)}(?!\.?\d)")
    return re.compile(rf"(?<![a-z]){re.escape(word.removesuffix('s') if len(word) > 3 else word)}")


def _texts(value: object) -> Iterator[str]:
    if isinstance(value, dict):
        yield from _texts([each for name, each in value.items() if name != "place"])
    elif isinstance(value, list | tuple):
        for each in value:
            yield from _texts(each)
    elif value is not None:
        yield str(value)
