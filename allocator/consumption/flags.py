"""The marks that say whether a reading was taken, estimated or never made."""

import re
from typing import Literal

from allocator.files.tables.headers import squash

Quality = Literal["actual", "estimated", "missing", "unknown"]

FLAG_HEADER = re.compile(
    r"(?i)(?<![a-z])(?:est|a/?e ind|a/e)(?![a-z])|estimat|flag|status|quality|actual|read(?:ing)?.?type"
)
_WORDS: dict[Quality, tuple[str, ...]] = {
    "actual": (
        *("a", "act", "actual", "actuals", "ok", "good", "valid", "validated", "measured", "real", "normal"),
        *("active", "live", "energised", "final", "complete"),
    ),
    "estimated": (
        *("e", "est", "estimate", "estimated", "c", "calculated", "s", "substitute", "substituted"),
        *("interpolated", "profiled"),
    ),
    "missing": ("m", "missing", "noread", "noreading", "nodata", "notread", "unavailable", "invalid", "gap"),
}
_QUALITIES = {word: quality for quality, words in _WORDS.items() for word in words}
_YES, _NO = ("y", "yes", "true", "t", "1"), ("n", "no", "false", "f", "0")


def quality_of(flag: str, header: str = "") -> Quality:
    """A yes or no answers the header: Estimated, Actual or Missing."""
    word, asked = squash(flag), squash(header)
    if word in _YES + _NO:
        if "missing" in asked or ("est" in asked) != ("actual" in asked):
            doubted: Quality = "missing" if "missing" in asked else "estimated"
            return "actual" if (word in _YES) == ("actual" in asked) else doubted
        return "actual" if word == "0" else "unknown"
    return _QUALITIES.get(word, "unknown")


def are_flags(header: str, values: list[str]) -> bool:
    """By the header, by a word that can be nothing else, or by a mix of A and E."""
    if FLAG_HEADER.search(header) or squash(header) == "missing":
        # A column such as Estimated kWh holds figures.
        return not any(re.fullmatch(r"\s*-?(?:\d*[.,]\d+|\d{3,})\s*", value) for value in values)
    words = set(map(squash, values))
    doubted = (word for word in words if _QUALITIES.get(word, "actual") != "actual")
    return any(len(word) > 3 for word in doubted) or (
        "e" in words and words <= {"a", "e", "c", "m"} and ("a" in words or "type" in squash(header))
    )
