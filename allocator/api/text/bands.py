"""What `duos bands` prints."""

from collections.abc import Iterator
from typing import Any

import polars as pl

from allocator.api.bands import Bands
from allocator.core.money import gbp
from allocator.core.words import counted

Table = list[dict[str, Any]]
MOST_PRINTED = 50
_LISTED = {
    "BAND_WRONG": "on the wrong band",
    "BAND_REVIEW": "with a registered band in doubt",
    "REBAND_POSSIBLE": "whose figure has changed enough to ask for re-banding",
    "ESTIMATE_REVIEW": "banded on an estimate, and now with a year of readings",
}
_FROM = {
    "basis": "given",
    "carried": "given earlier",
    "estimates": "estimates",
    "change": "at change of group",
    "first": "at connection",
    "earliest": "earliest given",
    "current": "current only",
}
# A band that only waits on the window has not failed, unless the MPAN is wrong whatever its band.
_WAITS = pl.col("possible_bands").is_not_null() & pl.col("registered_band").is_null()
FAILED = (pl.col("verdict") == "wrong") | ((pl.col("status") == "error") & ~_WAITS)
NEEDS_ATTENTION = FAILED | pl.col("findings").str.contains_any(list(_LISTED)).fill_null(False)


def _number(value: float) -> str:
    return f"{value:,.2f}".rstrip("0").removesuffix(".")


def _pounds(value: Any) -> str:
    return "not priced" if value is None else gbp(value, signed=True)


def _having(found: Bands, code: str) -> pl.DataFrame:
    return found.sites.filter(pl.col("findings").str.contains(code, literal=True))


def _failed(found: Bands) -> pl.DataFrame:
    return found.sites.filter(FAILED)


def attention_first(sites: pl.DataFrame) -> pl.DataFrame:
    return sites.sort(~FAILED, ~NEEDS_ATTENTION, maintain_order=True)


def _registered(row: dict[str, Any]) -> str | None:
    band, group = row["registered_band"], row["registered_band_group"]
    if not band:
        return None if band is None else "No Residual"
    return str(band) if group in (None, row["band_group"]) else f"{group.replace('_', ' ').upper()} {band}"


def tables(found: Bands) -> Iterator[tuple[str, Table, int]]:
    """Each with its heading, and how many rows it leaves out. No row that needs attention is left out of them all."""

    def table(heading: str, rows: pl.DataFrame, shown: Any, least: int = 0) -> Iterator[tuple[str, Table, int]]:
        printed = rows.head(max(MOST_PRINTED, least))
        if rows.height:
            yield heading, [shown(row) for row in printed.to_dicts()], rows.height - printed.height

    banded, failed = found.sites.drop_nulls("unit"), _failed(found)
    ordered = attention_first(banded) if banded.height > MOST_PRINTED else banded
    yield from table("Bands", ordered, _site, banded.filter(NEEDS_ATTENTION).height)
    if found.round_began:
        yield from table(f"Who moves in {found.round_began:%B %Y}, and what it costs a year", found.moves, _move)
    yield from table(
        "Candidates for re-banding, and what it is worth a year", _having(found, "REBAND_POSSIBLE"), _worth
    )
    yield from table("Estimates due for review, and what it is worth a year", _having(found, "ESTIMATE_REVIEW"), _worth)
    yield from table(
        "Errors", failed, lambda row: {"MPAN": row["mpan"], "What is wrong": row["message"]}, failed.height
    )


def source_words(row: dict[str, Any]) -> str | None:
    """None for an MPAN that is not banded."""
    months = row["months"]
    return _FROM.get(row["basis_from"]) or (None if months is None else counted(months, "month"))


def site_words(row: dict[str, Any]) -> dict[str, str | None]:
    ends = dict.fromkeys(_number(row[end]) for end in ("basis_low", "basis_high") if row[end] is not None)
    gap, limit = row["from_limit"], row["nearest_limit"]
    nearest = None if gap is None else f"{_number(abs(gap))} {'over' if gap > 0 else 'under'} {_number(limit)}"
    return {
        "figure": f"{' to '.join(ends)} {row['unit']}" if ends else "not given",
        "figure_from": source_words(row),
        "registered": _registered(row),
        "nearest_limit": nearest,
    }


def _site(row: dict[str, Any]) -> dict[str, Any]:
    words = site_words(row)
    return {
        "MPAN": row["mpan"],
        "Figure": words["figure"],
        "From": words["figure_from"],
        "Band": row["band"] or (row["possible_bands"] or "").replace(" ", " or "),
        "Registered": words["registered"],
        "Nearest limit": words["nearest_limit"],
    }


def _move(row: dict[str, Any]) -> dict[str, Any]:
    return {
        "MPAN": row["mpan"],
        "From band": f"{row['band_before']} ({row['band_before_source']})",
        "To band": row["band_after"],
        "DUoS": _pounds(row["yearly_move_gbp"]),
        "TNUoS": _pounds(row["yearly_move_tnuos_gbp"]),
    }


def _worth(row: dict[str, Any]) -> dict[str, Any]:
    duos, tnuos = _pounds(row["yearly_review_gbp"]), _pounds(row["yearly_review_tnuos_gbp"])
    return {"MPAN": row["mpan"], "To band": row["review_band"], "DUoS": duos, "TNUoS": tnuos}


def summary(found: Bands) -> Iterator[str]:
    sites = found.sites
    yield f"{counted(sites.height, 'MPAN')}: {sites['band'].count():,} banded."
    if waiting := sites["possible_bands"].count():
        yield f"For {counted(waiting, 'MPAN')} the band depends on when the window ended. Give that with --window-to."
    if current := sites.filter(pl.col("band").is_not_null(), basis_from="current").height:
        yield f"For {counted(current, 'MPAN')} there is only a current figure. Add dated rows or --consumption."
    for code, words in _LISTED.items():
        if count := _having(found, code).height:
            yield f"{code}: {counted(count, 'MPAN')} {words}."
    if failed := _failed(found).height:
        yield f"{counted(failed, 'row')} with errors."
    if found.round_began and sites["band_after"].count():
        up, down = (found.moves.filter(move=way).height for way in ("up", "down"))
        unknown = sites.filter(pl.col("unit").is_not_null(), pl.col("move").is_null()).height
        rest = f", and {unknown:,} cannot be compared" if unknown else ""
        yield f"In {found.round_began:%B %Y}, {up:,} up a band or more and {down:,} down{rest}."
        for name, column in (("DUoS", "yearly_move_gbp"), ("TNUoS", "yearly_move_tnuos_gbp")) if up + down else ():
            priced, unpriced = found.moves[column].drop_nulls(), found.moves[column].null_count()
            total = f"{_pounds(priced.sum())} a year, without VAT" if len(priced) else "not priced"
            yield f"{name}: {total}{f', with {unpriced:,} not priced' if unpriced and len(priced) else ''}."
    if sites.filter(pl.col("months") > 0, method_confirmed=False).height:
        yield "The mean rests on a secondary source and on our reading. It is not verified against DCUSA Schedule 32."
