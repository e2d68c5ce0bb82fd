"""Facts and answers in the words of the pack's labels."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache

from allocator.allocation.look_ups.gaps import ASSUMED
from allocator.core.facts.allocation import Decided, LookedUp
from allocator.engine.files import PackFiles
from allocator.engine.pack import Pack
from allocator.engine.vocabulary import Fact, Vocabulary


def labelled(vocabulary: Vocabulary) -> Vocabulary:
    """A pack from before there were labels, as old records have, borrows those of the shipped pack."""
    if vocabulary[LookedUp.ON].label != LookedUp.ON:
        return vocabulary
    shipped = _shipped()
    return {
        name: replace(fact, label=shipped[name].label, labels={**shipped[name].labels, **fact.labels})
        if name in shipped and fact.label == name
        else fact
        for name, fact in vocabulary.items()
    }


@cache
def _shipped() -> Vocabulary:
    return Pack(PackFiles.shipped()).job().vocabulary


def answer_in_words(decided: Mapping[str, object], names: tuple[str, ...], vocabulary: Vocabulary) -> list[str]:
    """`names` are all that the decision decides. The first is what its question asks, so it needs no label."""
    # The code is the answer, and its status only says how it was found.
    ordered = sorted(decided.items(), key=lambda each: each[0] == Decided.LLFC_STATUS)
    words = (_phrase(vocabulary[name], value, name in (names[0], Decided.CORRECT_LLFC)) for name, value in ordered)
    return [each for each in words if each]


def nothing_in_words(question: str) -> str:
    """The answer of a rule that leaves its facts blank."""
    return "no" if question.startswith(("Is ", "Are ", "Does ", "Has ", "Was ")) else "none"


def _phrase(fact: Fact, value: object, asked: bool) -> str:
    if fact.name.startswith(ASSUMED):
        return "taken from the LLFC" * (value is True)
    if fact.name == Decided.BAND_SOURCE:
        return f"from {fact.in_words(value)}"
    if asked or fact.labels:
        return fact.in_words(value)
    return fact.label * value if isinstance(value, bool) else f"{fact.label} {fact.in_words(value)}"
