"""The shipped list of corrected look-ups. It belongs to the release, and so is no part of any rule pack."""

from functools import cache
from pathlib import Path

from pydantic import RootModel

from allocator.engine.documents import Strict, read_document
from allocator.engine.steps import Facts
from allocator.engine.vocabulary import Vocabulary, show

_FILE = Path(__file__).with_suffix(".yaml")


class Correction(Strict):
    id: str
    says: str
    when: dict[str, str | list[str]] = {}
    was: dict[str, str] = {}
    changes: tuple[str, ...] = ()

    def applies(self, facts: Facts) -> bool:
        return all(_is_among(facts.get(name), wanted) for name, wanted in self.when.items())

    def earlier(self, vocabulary: Vocabulary) -> Facts:
        """The facts as they were looked up before the correction."""
        held = (name for name in self.was if name in vocabulary)
        return {name: None if self.was[name] == show(None) else vocabulary[name].read(self.was[name]) for name in held}


def _is_among(value: object, wanted: str | list[str]) -> bool:
    values = [wanted] if isinstance(wanted, str) else wanted
    return show(value) in values or (value is not None and "given" in values)


@cache
def shipped_corrections() -> tuple[Correction, ...]:
    return tuple(read_document(_FILE.name, _FILE.read_bytes()).validate(RootModel[list[Correction]]).root)
