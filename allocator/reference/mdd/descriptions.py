"""What an LLFC's description in MDD reveals, by the wording in rules/mdd.yaml."""

import re
from collections.abc import Iterator, Mapping
from datetime import date
from functools import cache, cached_property
from types import MappingProxyType
from typing import NamedTuple

from allocator.core.errors import suggestion
from allocator.core.facts.allocation import Input
from allocator.engine.documents import Document, Where
from allocator.engine.files import PackFiles
from allocator.engine.vocabulary import Value
from allocator.reference.catalogue import BANDS, NO_RESIDUAL, TariffId, read_catalogue
from allocator.reference.distributors import read_distributors
from allocator.reference.mdd.wording import Dialect, Naming, Phrases, Wording, layout_pattern, pieces, squashed

FILE = "mdd.yaml"

_FLAGS = {"yes": True, "no": False}
_IGNORED = ""
# MDD allows 30 characters. The limit bounds the work on a file that has more.
_LONGEST = 60


class Reading(NamedTuple):
    hints: Mapping[str, Value]
    tariff: TariffId | None
    # The description without its band, spelt in one way.
    stem: str


class DescriptionReader:
    """Reads the pack's file on first use, and each description once."""

    def __init__(self, files: PackFiles) -> None:
        self._files = files
        self.read = cache(self._read)
        self._rest = cache(self._read_rest)
        self.forbids = cache(self._forbids)
        self._layouts = cache(self._layouts_of)
        self._hints = cache(self._hints_of)
        self._namings = cache(self._namings_of)
        self._words = cache(self._words_of)
        self._respellings = cache(self._respellings_of)

    @cached_property
    def _document(self) -> Document:
        return self._files.document(FILE)

    @cached_property
    def wording(self) -> Wording:
        return self._document.validate(Wording)

    def names_tariffs(self, on: date) -> bool:
        return on >= self.wording.tariffs_from

    def faults(self) -> list[tuple[str, str]]:
        """Each name that the rest of the pack does not know, and each example that is not read as it says."""
        problems = [*self._unknown_names()] or [*self._failed_examples()]
        return [(self._document.place(where), problem) for where, problem in problems]

    def _forbids(self, description: str) -> bool:
        return bool(self._forbidding.found(pieces(description)))

    def _read(self, participant: str, description: str, direction: str | None, code: str = "") -> Reading:
        group, boundary, rest = self._take_apart(participant, self._respelt(participant, description))
        hints: dict[str, Value] = {}
        if group:
            hints[Input.GSP_GROUP] = f"_{group.upper()}"
        if level := self._boundaries.get(squashed(boundary)):
            hints[Input.BOUNDARY] = level
        stated, namings, bands, words = self._rest(participant, tuple(rest))
        named = (self._tariff(naming, bands, direction) for naming in namings if naming.covers(code))
        tariff = next(filter(None, named), None)
        stem = " ".join([group.upper(), squashed(boundary), *words]).strip()
        return Reading(MappingProxyType(hints | stated), tariff, stem)

    def _read_rest(
        self, participant: str, rest: tuple[str, ...]
    ) -> tuple[dict[str, Value], list[Naming], set[str], list[str]]:
        """What follows the group and boundary, which an embedded network repeats for each of them."""
        hints: dict[str, Value] = {}
        for fact, (stated, by_omission) in self._hints(participant).items():
            values = stated.found(rest) or by_omission.found(rest)
            if len(values) == 1:
                hints[fact] = _value(*values)
        words = list(self._words(participant).read(rest))
        bands = {meaning for _, meaning in words if meaning in self.wording.bands}
        unbanded = [(text, meaning) for text, meaning in words if meaning not in bands]
        namings = self._namings(participant).get(frozenset(meaning for _, meaning in unbanded) - {_IGNORED}, [])
        # Words that are one to the tariff, such as "Intermittent" and "Non Intermittent", may part two families.
        stem = [text if not meaning or self._telling.found([text]) else meaning for text, meaning in unbanded]
        return hints, namings, bands, stem

    def _tariff(self, naming: Naming, bands: set[str], direction: str | None) -> TariffId | None:
        known = read_catalogue(self._files).kinds.get(naming.kind)
        bands = bands or ({naming.band} if naming.band else set())
        if known is None or len(bands) != (1 if known.bands else 0) or known.implies.get(Input.DIRECTION) != direction:
            return None
        return TariffId(naming.kind, min(bands, default=None))

    def _respelt(self, participant: str, description: str) -> str:
        description = description.strip()[:_LONGEST]
        for written, meant in self._respellings(participant):
            description = meant.join(written.split(description))
        return description

    def _take_apart(self, participant: str, description: str) -> tuple[str, str, list[str]]:
        for layout in self._layouts(participant):
            if found := layout.fullmatch(description):
                named = layout.groupindex.values()
                rest = " ".join(text for number, text in enumerate(found.groups(), 1) if number not in named)
                return found.groupdict().get("group", ""), found.groupdict().get("boundary", ""), pieces(rest)
        return "", "", pieces(description)

    @cached_property
    def _forbidding(self) -> Phrases[bool]:
        return Phrases((phrase, True) for phrase in self.wording.do_not_use.says)

    @cached_property
    def _telling(self) -> Phrases[bool]:
        return Phrases((phrase, True) for hint in self.wording.hints for phrase in hint.says)

    @cached_property
    def _boundaries(self) -> dict[str, str]:
        return {squashed(text): level for level, spellings in self.wording.boundaries.items() for text in spellings}

    def _respellings_of(self, participant: str) -> list[tuple[re.Pattern[str], str]]:
        respelt = (each.respell.items() for each in self.wording.dialects if each.serves(participant))
        return [(re.compile(re.escape(written), re.IGNORECASE), meant) for pairs in respelt for written, meant in pairs]

    def _words_of(self, participant: str) -> Phrases[str]:
        """A dialect's meaning for a phrase replaces the usual one."""
        meanings: list[tuple[str, str]] = []
        lists: list[Wording | Dialect] = [self.wording]
        lists += [each for each in self.wording.dialects if each.serves(participant)]
        for listed in lists:
            meanings += [(text, _IGNORED) for text in listed.ignored]
            meanings += [(text, word) for word, spellings in listed.words.items() for text in (word, *spellings)]
            meanings += [(text, band) for band, spellings in listed.bands.items() for text in spellings]
        return Phrases(meanings)

    def _layouts_of(self, participant: str) -> list[re.Pattern[str]]:
        boundaries = [text for spellings in self.wording.boundaries.values() for text in spellings]
        boundaries += self.wording.unclear_boundaries
        letters = "".join(group[-1] for group in read_distributors(self._files).gsp_groups)
        patterns = []
        for number, layout in enumerate(self.wording.layouts):
            try:
                written = [layout_pattern(fit, letters, boundaries) for fit in layout.fits]
            except ValueError as fault:
                raise self._document.fault(("layouts", number), f"{fault}.") from None
            patterns += written if layout.serves(participant) else []
        return [re.compile(pattern, re.IGNORECASE) for pattern in patterns]

    def _hints_of(self, participant: str) -> dict[str, tuple[Phrases[str], Phrases[str]]]:
        """For each fact, the phrases that state it and those that give it by omission."""
        hints = [hint for hint in self.wording.hints if hint.serves(participant)]

        def phrases(fact: str, omission: bool) -> Phrases[str]:
            chosen = [hint for hint in hints if hint.fact == fact and bool(hint.omission) == omission]
            return Phrases((phrase, hint.value) for hint in chosen for phrase in hint.says)

        return {fact: (phrases(fact, False), phrases(fact, True)) for fact in dict.fromkeys(h.fact for h in hints)}

    def _namings_of(self, participant: str) -> dict[frozenset[str | None], list[Naming]]:
        """By the words that they read."""
        namings: dict[frozenset[str | None], list[Naming]] = {}
        for number, naming in enumerate(self.wording.tariffs):
            for phrase in naming.reads if naming.serves(participant) else ():
                # What is written for everyone is in no dialect.
                read = self._words(participant if naming.only else "").read(pieces(phrase))
                words = frozenset(meaning for _, meaning in read)
                if None in words:
                    raise self._document.fault(("tariffs", number), f"'{phrase}' has a word that is not in `words`.")
                for other in namings.setdefault(words, []):
                    if other.kind != naming.kind and (
                        other.codes == naming.codes or not (other.codes and naming.codes)
                    ):
                        raise self._document.fault(("tariffs", number), f"'{phrase}' also names {other.kind}.")
                namings[words].append(naming)
        return namings

    def _unknown_names(self) -> Iterator[tuple[Where, str]]:
        declared = (self._files.document(name).data for name in ("facts.yaml", *self._files.under("facts")))
        facts = {name: fact for data in declared for name, fact in data.get("input", {}).items()}
        kinds = read_catalogue(self._files).kinds
        used: list[tuple[Where, str, str]] = [
            *((("hints", number), hint.fact, hint.value) for number, hint in enumerate(self.wording.hints)),
            *((("boundaries", level), Input.BOUNDARY, level) for level in self.wording.boundaries),
        ]
        for where, fact, value in used:
            if fact not in facts:
                yield where, f"'{fact}' is not an input fact.{suggestion(fact, facts)}"
            elif facts[fact]["type"] != "text" and value not in (values := facts[fact].get("values", _FLAGS)):
                yield where, f"'{value}' is not a value of {fact}.{suggestion(value, values)}"
        for number, naming in enumerate(self.wording.tariffs):
            if naming.kind not in kinds:
                yield ("tariffs", number), f"'{naming.kind}' is not a kind of tariff.{suggestion(naming.kind, kinds)}"
            if naming.band not in (None, NO_RESIDUAL, *BANDS):
                yield ("tariffs", number), f"'{naming.band}' is not a band."
        for band in self.wording.bands.keys() - {NO_RESIDUAL, *BANDS}:
            yield ("bands", band), f"'{band}' is not a band."

    def _failed_examples(self) -> Iterator[tuple[Where, str]]:
        wording = self.wording
        for example in wording.do_not_use.examples:
            if not self.forbids(example):
                yield ("do_not_use",), f"'{example}' is not read as forbidden."
        for number, layout in enumerate(wording.layouts):
            for example, expected in layout.examples.items():
                hints = dict(self.read(next(iter(layout.only), ""), example, None).hints)
                if hints != {fact: _value(text) for fact, text in expected.items()}:
                    yield ("layouts", number), f"'{example}' is read as {hints}."
        for number, hint in enumerate(wording.hints):
            writer = next(iter(hint.only), "")
            for example in hint.examples:
                if self.read(writer, example, None).hints.get(hint.fact) != _value(hint.value):
                    yield ("hints", number), f"'{example}' is not read as {hint.fact}: {hint.value}."
        for number, naming in enumerate(wording.tariffs):
            direction = read_catalogue(self._files).kinds[naming.kind].implies.get(Input.DIRECTION)
            for example in naming.examples:
                # An example may be any distributor's.
                writers = naming.only[:1] or ("", *(who for layout in wording.layouts for who in layout.only))
                code = next(iter(naming.codes), "").replace("?", "2")
                tariffs = (self.read(who, example, direction, code).tariff for who in writers)
                if not any(tariff and tariff.kind == naming.kind for tariff in tariffs):
                    yield ("tariffs", number), f"'{example}' is not read as {naming.kind}."


def _value(text: str) -> Value:
    return _FLAGS.get(text, text)
