"""What a decision decided, as the answer to its question."""

from collections.abc import Mapping

from allocator.engine.vocabulary import Vocabulary, show

_CLAIM = {"in_force": "yes", "pending": "not yet", "ended": "no longer", "invalid": "no, the claim is not valid"}
_BAND = {"0": "No Residual", "*": "Band {}"}
# By fact, then by value. "*" stands for any other value, and an empty phrase adds nothing to the answer.
_PHRASES: dict[str, dict[str, str]] = {
    "billing": {"site_specific": "site-specific", "*": "{}"},
    "supply.unmetered": {"yes": "unmetered", "no": "metered"},
    "supply.class": {"*": "measurement class {}"},
    "settled_by": {"class": "the measurement class", "type": "the connection type"},
    "band_group": {"lv": "LV", "hv": "HV", "ehv": "EHV", "no_mic": "those for sites with no MIC"},
    "nfd": _CLAIM,
    "backup": _CLAIM,
    "residual": {
        "domestic": "yes, the domestic one",
        "banded": "yes, by band",
        "non_final_demand": "no, it is Non-Final Demand",
        "backup": "no, it is a Back-up Connection",
        "unevidenced": "not on its registered LLFC, but no evidence is given",
        "unstated": "the schedule does not say",
        "none": "no",
    },
    **dict.fromkeys(("indicative_band", "basis_band", "band", "tariff_band", "charged_band"), _BAND),
    "band_source": {
        "published": "as the schedule publishes it",
        "basis": "from the figure that the site was banded on",
        "registered": "from the registered LLFC",
        "indicative": "indicative only",
    },
    "on_default": {"yes": "as the default tariff", "no": ""},
    "llfc_status": {
        "kept": "the registered one",
        "unique": "the only one that fits",
        "ambiguous": "not settled: several fit",
        "conflict": "not settled: the facts rule out every open code",
        "no_data": "not settled: no open code is held",
    },
    **{name: {"*": "{}"} for name in ("correct_llfc", "figure.kva", "figure.kwh")},
    "charged_to": {
        "own_supplier": "its own supplier",
        "boundary_supplier": "the supplier at the boundary",
        "own_supplier_units_only": "its own supplier, for units only",
        "unstated": "the statement does not say",
    },
}
_ASSUMED = {"yes": "taken from the LLFC", "no": ""}


def answer_in_words(decided: Mapping[str, object], names: tuple[str, ...], vocabulary: Vocabulary) -> list[str]:
    """`names` are all that the decision decides. The first is what its question asks, so it needs no label."""
    # The code is the answer, and its status only says how it was found.
    ordered = sorted(decided.items(), key=lambda each: each[0] == "llfc_status")
    words = (_phrase(name, value, name == names[0], vocabulary) for name, value in ordered)
    return [each for each in words if each]


def nothing_in_words(names: tuple[str, ...]) -> str:
    """The answer of a rule that leaves its facts blank."""
    return "no" if _PHRASES.get(names[0]) is _CLAIM else "none"


def _phrase(name: str, value: object, asked: bool, vocabulary: Vocabulary) -> str:
    shown = vocabulary[name].show(value)
    phrases = _ASSUMED if name.startswith("assumed.") else _PHRASES.get(name, {})
    phrase = phrases.get(show(value), phrases.get("*"))
    if phrase is not None:
        return phrase.format(shown)
    # A user's pack may decide facts of its own. The underscore of a GSP group is part of its name.
    plain = shown.replace("_", " ") if shown.islower() else shown
    return plain if asked else f"{name} = {shown}"
