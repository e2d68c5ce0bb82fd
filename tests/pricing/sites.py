"""Made-up MPANs and readings."""

from datetime import date, datetime

from tests.mpans import with_check_digit
from tests.pricing import oracle

A, B, C = "1700000001978", "1700000001987", "1700000001996"
LV = {"mpan": A, "measurement_class": "C", "voltage": "LV", "mic_kva": 120, "llfc": "P82"}
HV_EXPORT = {"mpan": A, "measurement_class": "C", "voltage": "HV", "direction": "export", "mec_kva": 900}


def mpan(distributor, number=1):
    return with_check_digit(f"{distributor}{number:010}")


def flat(usual=(10, 0, 0, 0), first="2025-06-01", last="2025-06-30", but=None):
    """(AI, AE, RI, RE) in every half hour, but for those named in UTC. None leaves one out."""
    readings = dict.fromkeys(oracle.half_hours(date.fromisoformat(first), date.fromisoformat(last)), usual)
    readings |= {datetime.fromisoformat(f"{moment}Z"): values for moment, values in (but or {}).items()}
    return {moment: values for moment, values in readings.items() if values is not None}
