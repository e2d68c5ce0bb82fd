"""What the report calls each band."""

from typing import Any

from allocator.allocation.look_ups.sources import known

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
