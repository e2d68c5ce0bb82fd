"""A portfolio's bands, kept in a folder to be shown a page at a time under a filter."""

from datetime import date
from pathlib import Path
from typing import Any, Literal

import polars as pl
from pydantic import BaseModel

from allocator.api.bands import COLUMNS, USER_TEXT, Bands, bands
from allocator.api.models.checks import BandPage
from allocator.api.text import bands as text
from allocator.api.workspace import Workspace
from allocator.files.options import ReadOptions
from allocator.files.writing.output import open_output
from allocator.reports.compliance.cut import without_others

Listing = Literal["banded", "moves", "attention"]

_SITES, _ROUNDS, _ABOUT = "sites.parquet", "rounds.parquet", "about.json"
_LISTINGS = {
    "banded": pl.col("unit").is_not_null() | text.FAILED,
    "moves": pl.col("move").is_in(["up", "down"]),
    "attention": text.NEEDS_ATTENTION,
}


class _About(BaseModel):
    run: str | None
    window_to: date | None
    round_began: date | None
    warnings: list[str]


def band_and_save(workspace: Workspace, portfolio: Path, on: date, options: ReadOptions, folder: Path) -> None:
    """`folder` is made for it."""
    found = bands(portfolio, on=on, months=True, options=options, workspace=workspace)
    assert found.rounds is not None
    folder.mkdir()
    found.sites.write_parquet(folder / _SITES)
    found.rounds.write_parquet(folder / _ROUNDS)
    about = {"run": found.run_id, "window_to": options.window_to, "round_began": found.round_began}
    saved = _About.model_validate(about | {"warnings": found.warnings})
    (folder / _ABOUT).write_text(saved.model_dump_json(), "utf-8")


def page(folder: Path, mpans: pl.Series | None, listing: Listing, offset: int, limit: int) -> BandPage:
    """Of these MPANs, or of all. Those that need attention come first."""
    about, sites = _About.model_validate_json((folder / _ABOUT).read_bytes()), _sites(folder, mpans)
    listed = text.attention_first(sites.filter(_LISTINGS[listing]))
    shown = listed.slice(offset, limit)
    histories = pl.scan_parquet(folder / _ROUNDS, glob=False).filter(pl.col("mpan").is_in(shown["mpan"].implode()))
    rounds = histories.sort("began").collect().rows_by_key("mpan", named=True)

    def site(row: dict[str, Any]) -> dict[str, Any]:
        own = [each | {"basis_from": text.source_words(each)} for each in rounds.get(row["mpan"], ())]
        return row | text.site_words(row) | {"rounds": own}

    return BandPage.model_validate(
        about.model_dump()
        | {
            "summary": list(text.summary(Bands(sites, None, about.round_began, [], about.run))),
            "counts": {name: sites.filter(test).height for name, test in _LISTINGS.items()},
            "total": listed.height,
            "sites": [site(row) for row in shown.to_dicts()],
        }
    )


def write(folder: Path, mpans: pl.Series | None, path: Path) -> None:
    """As `duos bands --out` writes them. Where some MPANs are left out, no message names another."""
    sites = _sites(folder, mpans)
    with open_output(path, None, (*USER_TEXT, *sites.columns[len(COLUMNS) :])) as output:
        output.write(sites if mpans is None else sites.with_columns(without_others("message")))
        output.publish()


def _sites(folder: Path, mpans: pl.Series | None) -> pl.DataFrame:
    sites = pl.scan_parquet(folder / _SITES, glob=False)
    return (sites if mpans is None else sites.filter(pl.col("mpan").is_in(mpans.implode()))).collect()
