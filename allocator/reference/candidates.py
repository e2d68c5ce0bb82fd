"""The look-ups behind choosing among a tariff's LLFCs. The rules decide what to make of them."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from datetime import date
from typing import NamedTuple

from allocator.engine.vocabulary import Value
from allocator.reference.mdd.distributor import DistributorMdd, LlfcRecord
from allocator.reference.model import Tariff

# Profile class, MTC and SSC.
Combination = tuple[str | None, str | None, str | None]

_BAND = re.compile(r"band\s*([0-4])|no\s+residual", re.IGNORECASE)
_NUMBERED = re.compile(r"(.*?)([0-9]+)")


class FamilySigns(NamedTuple):
    """What the rules say shows a family. The defaults are for a recorded pack that has no such rule."""

    by_position: bool = True
    by_description: bool = True
    by_numbering: bool = True
    doubts_mixed_codes: bool = True


def usable_codes(
    tariff: Tariff, mdd: DistributorMdd, on: date, direction: str | None, combination: Combination | None = None
) -> tuple[str, ...]:
    """The open codes that may be given anew, in printed order. One that MDD does not list stays."""
    codes = tuple(code for code in dict.fromkeys(tariff.open_llfcs) if may_be_given(code, mdd, on, direction))
    if combination is None:
        return codes
    return tuple(each for each in codes if mdd.combination(*combination, each, on).state in ("valid", "not_checked"))


def family_code(
    registered: str, registered_tariff: Tariff, target: Tariff, mdd: DistributorMdd, on: date, signs: FamilySigns
) -> str | None:
    """The open code of another band that belongs with the registered one, where every sign that applies agrees."""
    by_stem = _by_stem(registered, target, mdd, on) if signs.by_description else None
    by_position = _by_position(registered, registered_tariff, target) if signs.by_position else None
    by_numbering = _by_arithmetic(registered, registered_tariff, target) if signs.by_numbering else None
    applying = [codes for codes in (by_position, by_stem, by_numbering) if codes]
    agreed = set.intersection(*applying) if applying else set()
    if len(agreed) != 1:
        return None
    (code,) = agreed
    own = mdd.llfc(registered, on)
    if own and not narrow([code], mdd, on, own.hints):
        return None
    # Old numeric codes and newer lettered ones are often each listed in their own order, and line up by chance.
    doubted = signs.doubts_mixed_codes and registered.isdigit() != code.isdigit()
    if doubted and not by_stem and not _alike(own, mdd.llfc(code, on)):
        return None
    return code if may_be_given(code, mdd, on, own.direction if own else None) else None


def narrow(codes: Iterable[str], mdd: DistributorMdd, on: date, known: Mapping[str, Value | None]) -> tuple[str, ...]:
    """Without the codes whose descriptions contradict a known fact."""
    hinted = [(code, _hints(code, mdd, on)) for code in codes]
    for fact, value in known.items():
        if value is not None:
            hinted = [each for each in hinted if each[1].get(fact, value) == value]
    return tuple([code for code, _ in hinted])


def narrow_by_each(
    codes: tuple[str, ...], mdd: DistributorMdd, on: date, likely: Iterable[tuple[str, Value]]
) -> tuple[tuple[str, ...], dict[str, Value]]:
    """By facts that were not stated, in turn, with those that told. One that rules out every code is passed over."""
    telling = {}
    for fact, value in likely:
        if len(codes) > 1 and 0 < len(left := narrow(codes, mdd, on, {fact: value})) < len(codes):
            codes, telling[fact] = left, value
    return codes, telling


def best_question(codes: Iterable[str], mdd: DistributorMdd, on: date, known: Mapping[str, Value | None]) -> str | None:
    """The blank input fact whose answer would leave the fewest codes on average; None if none tells any apart."""
    hints = [_hints(code, mdd, on) for code in codes]
    ranks: dict[str, tuple[bool, float]] = {}
    for fact in sorted({fact for each in hints for fact in each if known.get(fact) is None}):
        answers = Counter(each[fact] for each in hints if fact in each)
        silent = len(hints) - answers.total()
        if len(answers) > 1:
            ranks[fact] = False, silent + sum(count * count for count in answers.values()) / answers.total()
        elif silent:
            # A last resort: its one value keeps every code, and only another answer rules any out.
            ranks[fact] = True, silent
    return min(ranks, key=lambda fact: ranks[fact], default=None)


def may_be_given(code: str, mdd: DistributorMdd, on: date, direction: str | None) -> bool:
    if (record := mdd.llfc(code, on)) is None:
        return mdd.standing(code, on) == "unlisted"
    return not record.do_not_use and (direction is None or record.direction in (None, direction))


def _hints(code: str, mdd: DistributorMdd, on: date) -> Mapping[str, Value]:
    record = mdd.llfc(code, on)
    return record.hints if record else {}


def _alike(one: LlfcRecord | None, other: LlfcRecord | None) -> bool:
    """Whether two descriptions, however worded, name the same kind of tariff and the same facts."""
    if not (one and other and one.tariff and other.tariff):
        return False
    return one.tariff.kind == other.tariff.kind and bool(one.hints) and one.hints == other.hints


def _by_position(registered: str, own: Tariff, target: Tariff) -> set[str]:
    if len(own.open_llfcs) != len(target.open_llfcs):
        return set()
    return {code for mine, code in zip(own.open_llfcs, target.open_llfcs, strict=True) if mine == registered}


def _by_stem(registered: str, target: Tariff, mdd: DistributorMdd, on: date) -> set[str]:
    own = mdd.llfc(registered, on)
    if own is None or not own.stem or own.do_not_use:
        return set()
    return {code for code in target.open_llfcs if (other := mdd.llfc(code, on)) and other.stem == own.stem}


def _by_arithmetic(registered: str, own: Tariff, target: Tariff) -> set[str]:
    """Codes that count up with the band, as R51 in Band 1 and R53 in Band 3."""
    bands = [int(found[1] or 0) for tariff in (own, target) if (found := _BAND.search(tariff.name))]
    if len(bands) < 2 or not (numbered := _NUMBERED.fullmatch(registered)):
        return set()
    stem, digits = numbered.groups()
    number = int(digits) + bands[1] - bands[0]
    return {f"{stem}{number:0{len(digits)}}"} & set(target.open_llfcs)
