"""The names that invoices give to charges."""

import re
from collections.abc import Iterable, Mapping

from allocator.core.cells import quoted
from allocator.core.errors import InputError, suggestion
from allocator.files.tables.headers import squash
from allocator.pricing.model import COMPONENTS

# A line or a column that is no DUoS charge.
IGNORE = "ignore"
_OTHER_NAMES = {
    "fixed": ["standing", "daily", "daily standing", "fixed daily"],
    "capacity": ["availability", "available capacity", "agreed availability", "supply capacity", "mic", "kva"],
    "exceeded_capacity": [
        f"{excess} {what}" for excess in ("excess", "exceeded") for what in ("", "capacity", "availability", "kva")
    ],
    "reactive": ["reactive power", "excess reactive", "excess reactive power", "reactive energy", "kvarh"],
    "unit_1": ["day", "unit 1", "rate 1", "unit rate 1"],
    "unit_2": ["night", "unit 2", "rate 2", "unit rate 2"],
    IGNORE: ["vat", "total", "sub total", "subtotal", "grand total", "net total", "total net", "net", "gross"],
}
_PADDING = re.compile(r"\b(?:duos|distribution|charges?|costs?|amount|gbp|pence|p|units?|band|agreed|import|export)\b")


def _key(name: str) -> str:
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])|_", " ", name).lower()
    return squash(_PADDING.sub(" ", spaced)).removesuffix("charge").removesuffix("units")


_KNOWN = {_key(name): name for name in COMPONENTS if not name.startswith("unit")} | {
    _key(other): name for name, others in _OTHER_NAMES.items() for other in others
}


class ChargeNames:
    def __init__(self, own: Mapping[str, str] | None = None) -> None:
        """`own` has the user's component, or `ignore`, for each name as the invoice writes it."""
        self._own = {}
        for name, given in (own or {}).items():
            if (component := IGNORE if given in ("", IGNORE) else _KNOWN.get(_key(given))) is None:
                choices = (*COMPONENTS, IGNORE)
                advice = suggestion(given, choices)
                raise InputError(f"--charge: {quoted(given)} is not one of {', '.join(choices)}.{advice}")
            self._own[squash(name)] = component

    def component(self, name: str) -> str | None:
        if found := self._own.get(squash(name)) or _KNOWN.get(_key(name)):
            return found
        return IGNORE if re.match(r"(?i)\W*(?:vat|total)\b", name) else None

    def is_own(self, name: str) -> bool:
        return squash(name) in self._own

    def refuse(self, where: str, unknown: Iterable[str]) -> None:
        """Reports them all at once."""
        if names := list(dict.fromkeys(unknown)):
            raise InputError(
                f"{where} has charges whose names are not known: {', '.join(map(quoted, names[:100]))}."
                f"{suggestion(names[0], COMPONENTS)} Say what each is with --charge NAME=COMPONENT, or leave it out "
                f'as with --charge "{names[0]}={IGNORE}". The components are {", ".join(COMPONENTS)}.'
            )


def charge_mapping(pairs: Iterable[str]) -> dict[str, str]:
    """The mapping that options such as `Network access=capacity` spell out."""
    mapping = {}
    for pair in pairs:
        name, _, component = (part.strip() for part in pair.rpartition("="))
        if not name:
            raise InputError(f"A charge is mapped as NAME=COMPONENT, such as Network=capacity, not {quoted(pair)}.")
        mapping[name] = component
    return mapping
