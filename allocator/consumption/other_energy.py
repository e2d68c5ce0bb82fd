"""Columns beside a file's bands that may hold energy of their own, which a bill would then lack."""

import re
from collections.abc import Collection

import polars as pl

from allocator.consumption.meaning import ignoring
from allocator.consumption.measures import measure_of
from allocator.core.cells import quoted
from allocator.files.tables.headers import squash

_TIMES = "evening|morning|afternoon|daytime|overnight|night|weekend|weekday|off|on|peak|shoulder|winter|summer|superred"
_OF_ENERGY = re.compile(rf"[kmg]wh|(?:wh|units|consumption|usage)$|^(?:unit|rate|register)\d+$|^(?:{_TIMES}|and)+$")
# Energy, but not a further part of what was imported in the row's days.
_NO_BAND = re.compile(r"total|annual|year|eac$|average|previous|last|budget|forecast|export|generat")
_SPLITS = (("red", "amber", "green"), ("black", "yellow", "green"), ("unit_1", "unit_2"))


def may_be_energy(header: str) -> bool:
    said = measure_of(header)
    other = said.other not in (None, "peak") or re.search(r"(?i)[£/%]|\bper\b|price|charge", header)
    return not (other or said.reactive or (said.scale and said.scale.of_power))


def names_energy(header: str) -> bool:
    return may_be_energy(header) and bool(_OF_ENERGY.search(squash(header)))


def may_be_a_band(header: str) -> bool:
    """A header that says only what is measured, such as Energy (kWh), heads a total."""
    says_no_more = measure_of(header).plain and not re.search(r"(?i)\d|peak", header)
    return names_energy(header) and not says_no_more and not _NO_BAND.search(squash(header))


def has_figure(column: str) -> pl.Expr:
    """Of a column of text. A zero is none."""
    return pl.col(column).str.contains(r"^\W*[\d., ]*[1-9][\d., ]*(?i:[kmg]?wh)?\W*$")


def unbilled(header: str) -> str:
    return f"the energy under {quoted(header)} is in no known band, and is not billed"


def advice(file: str, header: str, columns: Collection[str]) -> str:
    """`columns` are our names for those that were read."""
    split = max(_SPLITS, key=lambda bands: sum(f"{band}_kwh" in columns for band in bands))
    lacking = [f'--column "{band}_kwh={header}"' for band in split if f"{band}_kwh" not in columns]
    named = f"name it with {' or '.join(lacking)}" if lacking else "add its figures to that band's in the file"
    return (
        f"{file}: the column {quoted(header)} holds energy, but is no band that is known, so it is not billed. "
        f"If it belongs to a band, {named}. If not, give {ignoring(header)}."
    )
