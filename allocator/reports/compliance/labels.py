"""What the report calls each finding and each band."""

from typing import Any

from allocator.allocation.look_ups.sources import known

_TITLES = {
    "TARIFF_WRONG": "Wrong kind of tariff",
    "BAND_WRONG": "Wrong residual band",
    "RESIDUAL_WRONG": "Residual wrongly paid or unpaid",
    "COMBINATION_INVALID": "Invalid settlement combination",
    "LLFC_UNKNOWN": "LLFC not in the schedule",
    "BAND_REVIEW": "Band in doubt",
    "TARIFF_REVIEW": "Tariff in doubt",
    "NO_RESIDUAL_UNEVIDENCED": "No Residual without evidence",
    "LLFC_AMBIGUOUS": "Several LLFCs fit",
    "LLFC_CONFLICT": "No open LLFC fits",
    "EHV_NOT_LISTED": "EHV site not listed",
    "PRIMARY_UNKNOWN": "Primary MPAN not given",
    "FACT_ASSUMED": "Fact taken from the LLFC",
    "NO_SCHEDULE": "No schedule held",
    "NO_RULES": "No rules held",
}
_BAND_GROUPS = {"no_mic": "No MIC", "lv": "LV", "hv": "HV", "ehv": "EHV"}
_UNBANDED = {
    "domestic": "Domestic",
    "non_final_demand": "No Residual",
    "backup": "No Residual",
    "unevidenced": "No Residual",
    "unstated": "EHV, band not printed",
    "none": "No band applies",
}
NOT_DECIDED = "Not decided"
BANDS = (
    "Domestic",
    *(f"{group} Band {band}" for group in _BAND_GROUPS.values() for band in "1234"),
    *dict.fromkeys(list(_UNBANDED.values())[1:]),
    NOT_DECIDED,
)


def band_name(residual: Any, group: Any, band: Any) -> str:
    if residual == "banded" and known(band):
        return f"{_BAND_GROUPS.get(known(group), known(group) or '')} Band {band}".lstrip()
    return _UNBANDED.get(known(residual), NOT_DECIDED)


def finding_title(code: str) -> str:
    """Codes that a pack adds are spelt out."""
    words = (word if word in ("LLFC", "MPAN", "EHV", "LDNO") else word.lower() for word in code.split("_"))
    title = _TITLES.get(code) or " ".join(words)
    return title[:1].upper() + title[1:]
