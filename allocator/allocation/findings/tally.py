"""What every summary of a check leads with: the count of each verdict, and what would check the most MPANs."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from allocator.core.words import counted, listed
from allocator.engine.vocabulary import Vocabulary

WRONG, REVIEW, RIGHT, UNCHECKED = "wrong", "review", "right", "unchecked"
# In the order that every summary gives them.
VERDICTS = {WRONG: "Wrong", REVIEW: "To review", RIGHT: "Right", UNCHECKED: "Unchecked"}

_TESTS = {"kind": "kind of tariff", "combination": "settlement combination"}
_NOT_COLUMNS = {
    "schedule": ("No schedule of charges is held", "get the distributor's schedule of charges (duos update)"),
    "correction": ("The row cannot be used", "correct what is unreadable or contradictory"),
}
_MOST_SUPPLIES = 2


@dataclass(frozen=True)
class Supply:
    """One thing to supply: a value of the `would_check` column, the unchecked MPANs that lack it, and a sentence."""

    name: str
    mpans: int
    advice: str


class Tally:
    def __init__(self, vocabulary: Vocabulary, groups: Iterable[tuple[str | None, str | None, int]] = ()) -> None:
        self._vocabulary = vocabulary
        self.counts = dict.fromkeys(VERDICTS, 0)
        self._lacking: Counter[str] = Counter()
        self.add(groups)

    def add(self, groups: Iterable[tuple[str | None, str | None, int]]) -> None:
        """Each group is a `verdict`, a `would_check` and how many results have them."""
        for verdict, would_check, mpans in groups:
            # A decision recorded before there were verdicts has none.
            self.counts[verdict or UNCHECKED] += mpans
            if would_check and verdict == UNCHECKED:
                self._lacking[would_check] += mpans

    @property
    def to_supply(self) -> tuple[Supply, ...]:
        most = sorted(self._lacking.items(), key=lambda item: (-item[1], item[0]))[:_MOST_SUPPLIES]
        return tuple(
            Supply(name, mpans, f"For {counted(mpans, 'unchecked MPAN')}, {supplying(name, self._vocabulary)}.")
            for name, mpans in most
        )


def headline(counts: Mapping[str, int]) -> str:
    return ", ".join(f"{counts[verdict]:,} {words.lower()}" for verdict, words in VERDICTS.items())


def all_right(counts: Mapping[str, int]) -> bool:
    """Not so of a file with no MPANs, which proves nothing."""
    return [verdict for verdict in VERDICTS if counts[verdict]] == [RIGHT]


def supplying(would_check: str, vocabulary: Vocabulary) -> str:
    """As an instruction, without its capital or full stop."""
    return _words(would_check, vocabulary)[1]


def lacking(would_check: str, vocabulary: Vocabulary) -> str:
    """The same as the reason for being unchecked."""
    return _words(would_check, vocabulary)[0]


def _words(would_check: str, vocabulary: Vocabulary) -> tuple[str, str]:
    label = vocabulary[would_check].label if would_check in vocabulary else would_check
    return _NOT_COLUMNS.get(would_check) or (f"The file gives no {label}", f"give the {label} (column {would_check})")


def tested(checked: str | None) -> str:
    """The `checked` column in words."""
    return listed((_TESTS.get(test, test) for test in (checked or "").split()), "and")
