"""The statements' method, a half hour at a time in Decimal. It shares no code with the product."""

from collections import defaultdict
from datetime import UTC, datetime, timedelta
from decimal import ROUND_HALF_UP, Decimal, localcontext
from zoneinfo import ZoneInfo

UK = ZoneInfo("Europe/London")
HALF_HOUR = timedelta(minutes=30)
ZERO = Decimal(0)
CHANNELS = ("import_kwh", "export_kwh", "import_kvarh", "export_kvarh")


def half_hours(first, last):
    start, end = (datetime(d.year, d.month, d.day, tzinfo=UK).astimezone(UTC) for d in (first, last + timedelta(1)))
    return [start + n * HALF_HOUR for n in range((end - start) // HALF_HOUR)]


def measure(meters, moments, band_of, *, export=False, assumed="0.33", zero_when_both=False):
    """For MPANs summed at one connection, each {moment: (AI, AE, RI, RE)}: kWh by band for each; the chargeable
    kVArh; the greatest kVA and its half hour."""
    energy = [defaultdict(Decimal) for _ in meters]
    reactive, greatest, when = ZERO, ZERO, None
    for moment in moments:
        active = contrary = own = other = ZERO
        for readings, by_band in zip(meters, energy, strict=True):
            ai, ae, ri, re = readings.get(moment, (None,) * 4)
            a, c, q_own, q_other = (ae, ai, re, ri) if export else (ai, ae, ri, re)
            a = a or ZERO
            if q_own is None and not q_other:
                q_own = a * Decimal(assumed)
            by_band[band_of(moment.astimezone(UK))] += a
            active, contrary = active + a, contrary + (c or ZERO)
            own, other = own + (q_own or ZERO), other + (q_other or ZERO)
        if active == 0:
            continue
        q = ZERO if zero_when_both and contrary else max(own, other)
        reactive += max(q - Decimal("0.33") * active, ZERO)
        with localcontext(prec=60):
            kva = 2 * (active * active + q * q).sqrt()
        if kva > greatest:
            greatest, when = kva, moment
    return energy, reactive, greatest, when


def pounds(quantity, pence, days=1):
    with localcontext(prec=80):
        return (Decimal(quantity) * days * Decimal(pence) / 100).quantize(Decimal("0.01"), ROUND_HALF_UP)


def made_up(random, moments, *, places=3, scale=100, blanks=False):
    """Readings with idle half hours, flows both ways, repeated values and, if asked, missing reactive data."""

    def value(chance):
        if random.random() > chance:
            return ZERO
        return Decimal(scale if random.random() < 0.1 else Decimal(random.randint(0, scale * 10**places)) / 10**places)

    def reactive(chance):
        return None if blanks and random.random() < 0.2 else value(chance)

    return {moment: (value(0.8), value(0.5), reactive(0.8), reactive(0.3)) for moment in moments}


def frame(readings_by_mpan):
    import polars as pl

    rows = [
        (mpan, moment, *(None if value is None else float(value) for value in values))
        for mpan, readings in readings_by_mpan.items()
        for moment, values in readings.items()
    ]
    schema = {"mpan": pl.String, "start_utc": pl.Datetime("us", "UTC"), **dict.fromkeys(CHANNELS, pl.Float64)}
    return pl.DataFrame(rows, schema=schema, orient="row")
