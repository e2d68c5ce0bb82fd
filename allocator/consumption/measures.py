"""What some words say that a figure measures: in a header, a title or a cell."""

import re
from functools import lru_cache
from typing import NamedTuple


class Scale(NamedTuple):
    """From the file's unit to kWh or kVArh."""

    power: int = 0
    # The figure is a mean power, which gives half as much energy in a half hour.
    of_power: bool = False

    def __str__(self) -> str:
        return {-3: "", 0: "k", 3: "M", 6: "G"}[self.power] + ("W" if self.of_power else "Wh")


class Measure(NamedTuple):
    scale: Scale | None = None
    # None where the words do not say.
    reactive: bool | None = None
    direction: str | None = None
    # The word that shows it to be neither active nor reactive energy in a half hour.
    other: str | None = None
    # Every word is one of ours, so the text is no name that happens to hold one.
    plain: bool = False

    @property
    def firm(self) -> bool:
        """Whether it says something that can be relied on."""
        said = self.reactive is not None or self.direction or self.other
        return bool(self.scale or self.reactive or (self.plain and said))

    @property
    def channel(self) -> str:
        """`kwh` is active energy in the MPAN's own direction."""
        if self.reactive:
            return f"{self.direction or 'import'}_kvarh"
        return f"{self.direction}_kwh" if self.direction else "kwh"


UNITS = {str(scale).lower(): scale for p in (-3, 0, 3, 6) for scale in (Scale(p), Scale(p, of_power=True))}
_SCALES = UNITS | {name.replace("w", "var"): scale for name, scale in UNITS.items()}
_SPELT = (
    (r"kilo[ -]?(?=watt|var)", "k"),
    (r"mega[ -]?(?=watt|var)", "m"),
    (r"watt[ _-]?hours?", "wh"),
    (r"watts?", "w"),
    (r"\b([kmg])[ .-]+(?=(?:w[ .]?h?|varh?)\b)", r"\1"),
    (r"\b([km]?w)[ .·-]h\b", r"\1h"),
    (r"\b([km]?(?:w|var)h)r?s?\b", r"\1"),
    (r"power ?factor", "pf"),
    (r"(reactive|active|import|export|energy)", r" \1 "),
)
_IMPORT = {"import", "imp", "ai", "ri", "lag", "lagging"}
_EXPORT = {"export", "exp", "ae", "re", "lead", "leading", "generation"}
_REACTIVE = {"reactive", "react", "ri", "re", "lag", "lagging", "lead", "leading"}
_ACTIVE = {"active", "ai", "ae", "consumption", "usage"}
_OTHER = {
    *("kva", "kvah", "mva", "mvah", "apparent", "pf", "volts", "amps", "m3", "therms", "gas", "water"),
    *("cumulative", "max", "maximum", "peak", "gbp", "pence", "cost", "co2"),
}
_FILLERS = {
    *("energy", "power", "units", "unit", "value", "values", "data", "channel", "electricity", "elec", "ed"),
    *("hh", "in", "mean", "average", "avg", "demand", "reading", "readings", "metered", "volume", "interval"),
}
_KNOWN = {*_SCALES, *_IMPORT, *_EXPORT, *_REACTIVE, *_ACTIVE, *_OTHER, *_FILLERS}


def _words(text: str) -> list[str]:
    text = text[:300].lower().replace("_", " ").replace("³", "3")
    for spelt, short in _SPELT:
        text = re.sub(spelt, short, text)
    # A unit that follows a figure, as in "capacity 100 kW", is that figure's.
    text = re.sub(r"(?<![\w:/.-])\d+(?:[.,]\d+)* ?[kmg]?(?:w|va|var)h?\b", " x ", text)
    return re.findall(r"m3|co2|[^\W\d_]+", text)


def scales_in(text: str) -> set[Scale]:
    words = _words(text)
    # Alone among other words, these are more often an initial or short for variable.
    doubtful = () if set(words) <= _KNOWN or re.search(r"[(\[]\s*W\s*[)\]]|(?i:watt)", text) else ("w", "var")
    return {_SCALES[word] for word in words if word in _SCALES and word not in doubtful}


def scales_in_prose(text: str) -> set[Scale]:
    """In a title, capitals such as WH or MW may be part of a name, unless they stand as a unit does."""
    initials = r"(?<![Ii][Nn] )(?<![(\[])\b[KMG]?WH?\b(?= +(?!PER\b|per\b)[\w&])"
    return scales_in(re.sub(initials, " ", text))


@lru_cache(maxsize=4_096)
def measure_of(text: str) -> Measure:
    words, scales = set(_words(text)), scales_in(text)
    plain = bool(words) and words <= _KNOWN
    reactive_words = _REACTIVE if plain else {"reactive"}
    reactive = bool(words & reactive_words) or any("var" in word for word in words & _SCALES.keys() if scales)
    inward, outward = bool(words & _IMPORT), bool(words & _EXPORT)
    return Measure(
        next(iter(scales)) if len(scales) == 1 else None,
        reactive or (False if scales or words & _ACTIVE else None),
        None if inward == outward else "import" if inward else "export",
        min(words & _OTHER, default=None),
        plain,
    )
