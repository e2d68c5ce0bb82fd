"""The headers of a consumption file, and the words in its channel and band columns."""

from allocator.consumption.model import TOTALS
from allocator.files.tables.headers import squash

IDENTIFIERS = ("mpan", "msid")

_CHANNEL_HEADERS = {
    "import_kwh": ["AI", "import", "active import", "kWh import", "consumption", "import active"],
    "export_kwh": ["AE", "export", "active export", "kWh export", "generation", "export active"],
    "import_kvarh": ["RI", "reactive import", "kVArh import", "import reactive", "reactive", "kVArh", "lagging"],
    "export_kvarh": ["RE", "reactive export", "kVArh export", "export reactive", "leading"],
}
_BAND_HEADERS = {band: [band, f"{band} units"] for band in TOTALS} | {
    "unit_1": ["unit 1", "unit rate 1", "rate 1", "register 1", "day units", "day kWh"],
    "unit_2": ["unit 2", "unit rate 2", "rate 2", "register 2", "night units", "night"],
    "total": ["total units", "unrestricted"],
}

COLUMNS = {
    "mpan": ["MPAN core", "core MPAN", "full MPAN", "MPAN number", "supply number", "meter point", "MPxN"],
    "msid": ["CVA MSID", "metering system id"],
    "start_utc": ["UTC start", "start time UTC", "period start UTC", "interval start UTC", "start GMT", "from UTC"],
    "end_utc": ["UTC end", "end time UTC", "period end UTC", "interval end UTC", "end GMT", "to UTC"],
    "start": ["start time", "period start", "interval start", "start datetime", "from", "from time", "time from"],
    "start_date": ["from date", "date from"],
    "end": ["end time", "period end", "period ending", "interval end", "end datetime", "to", "to time"],
    "end_date": ["to date", "date to"],
    "timestamp_utc": ["datetime UTC", "time UTC", "UTC", "UTC time", "UTC datetime", "UTC timestamp"],
    "timestamp": ["datetime", "time", "read time", "reading time", "local time"],
    "settlement_date": ["settlement day", "sett date"],
    "date_utc": ["UTC date"],
    "date": ["read date", "reading date", "consumption date"],
    # A date, or beside a column of night units, the day units.
    "day": [],
    "period": ["settlement period", "SP", "period id", "period number", "half hour", "HH"],
    "month": ["billing month"],
    "channel": ["measurement quantity", "measurement quantity id", "MQ", "MQID"],
    "band": ["time band", "register", "component"],
    "kwh": ["value", "reading", "energy", "quantity"],
    **_CHANNEL_HEADERS,
    **{f"{band}_kwh": headers for band, headers in _BAND_HEADERS.items()},
}
TIME_COLUMNS = (
    *("settlement_date", "date_utc", "date", "start_date", "start_utc", "start", "timestamp_utc", "timestamp"),
    *("end_date", "end_utc", "end", "month", "day"),
)

_REGISTER_WORDS = {"1": "unit_1", "01": "unit_1", "day": "unit_1", "2": "unit_2", "02": "unit_2"}
BAND_WORDS = {squash(word): band for band, words in _BAND_HEADERS.items() for word in (band, *words)} | _REGISTER_WORDS
