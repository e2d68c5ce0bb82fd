"""Makes large, varied, made-up portfolios over every schedule that is held.

    python benchmarks/portfolios.py 1000000 portfolio.csv [--home DIR]

Most rows are right. The rest have another LLFC or none, a blank, a certificate, a history, a twin or a typing error.
"""

import argparse
from datetime import date
from pathlib import Path

import numpy as np
import polars as pl

from allocator.api.workspace import Workspace
from allocator.core.mpans import WEIGHTS

ON = date(2025, 6, 1)
_CHUNK = 1_000_000
# Far more business and site-specific MPANs than Great Britain has, since they are the ones that vary.
_SHARES = {"domestic": 40, "non_domestic": 28, "lv": 10, "hv": 5, "lv_sub": 3, "domestic_related": 3}
_FIGURES = {"no_mic": "annual_kwh", "lv": "mic_kva", "hv": "mic_kva"}
_SUPPLIERS = [f"S{number:03}" for number in range(60)]


def templates(home: Path | None) -> pl.DataFrame:
    """A row of facts for each open LLFC, with its share of the portfolio and the range of its band's figure."""
    workspace = Workspace(home, record=False)
    library, parameters = workspace.library(), workspace.pack.job().parameters
    rows = []
    for schedule in library.all_schedules():
        edition = schedule.edition
        for tariff in schedule.tariffs if edition.effective_from <= ON <= edition.effective_to else ():
            if not (id := library.catalogue.identify(tariff.name)):
                continue
            kind = library.catalogue.kinds[id.kind]
            limits = [parameters[f"{kind.bands}_band_{n}_limit"].value(ON) for n in (1, 2, 3)] if kind.bands else [0]
            edges, band = [0, *limits, 3 * limits[-1]], int(id.band or 0)
            aggregated = kind.implies.get("billing") != "site_specific"
            profile = next((each for each in tariff.profile_classes if each != "00"), "08") if aggregated else "00"
            rows += [
                {
                    "distributor": int(edition.distributor),
                    "gsp_group": edition.gsp_group,
                    "llfc": code,
                    "measurement_class": "B" if id.kind == "unmetered" else "A" if aggregated else "C",
                    "profile_class": profile,
                    **{name: kind.implies.get(name) for name in ("domestic", "direction", "voltage", "substation")},
                    "figure": _FIGURES.get(kind.bands or ""),
                    "no_residual": id.band == "0",
                    "low": edges[max(band - 1, 0)],
                    "high": edges[band or -1],
                    "share": _SHARES.get(id.kind, 1) / len(tariff.open_llfcs) / (5 if kind.bands else 1),
                }
                for code in tariff.open_llfcs
            ]
    frame = pl.DataFrame(rows, infer_schema_length=None)
    return frame.with_columns(pl.col("share") / pl.col("share").sum().over("distributor"))


def chunk(kinds: pl.DataFrame, first: int, size: int) -> pl.DataFrame:
    random = np.random.default_rng(first)
    shares = kinds["share"].to_numpy()
    frame = kinds[random.choice(kinds.height, size, p=shares / shares.sum())]

    def one_in(number: int) -> pl.Expr:
        return pl.lit(pl.Series(random.integers(0, number, size) == 0))

    def some_day() -> pl.Expr:
        return pl.lit(pl.Series(random.integers(19_100, 20_300, size), dtype=pl.Int32).cast(pl.Date))

    # Multiplying by a number prime to ten scatters the MPANs without repeating any.
    stem = frame["distributor"].to_numpy() * 10**10 + (np.arange(first, first + size) * 7_654_321 + 1) % 10**10
    check = sum(stem // 10 ** (11 - place) % 10 * weight for place, weight in enumerate(WEIGHTS)) % 11 % 10
    spread = pl.lit(pl.Series(random.random(size))) * (pl.col("high") - pl.col("low"))
    frame = frame.with_columns(size=(pl.col("low") + spread).cast(pl.Int64) + 1, migrated=one_in(5), dated=one_in(10))
    drifted = pl.when(one_in(12)).then(pl.col("size") * 2).otherwise("size")
    current = pl.when(~one_in(50)).then(drifted)
    by_capacity, metered = pl.col("figure") == "mic_kva", pl.col("measurement_class") != "B"
    connection = pl.when(pl.col("measurement_class") == "A").then(pl.lit("W")).otherwise(pl.col("voltage").str.head(1))
    frame = frame.select(
        mpan=pl.lit(pl.Series(stem * 10 + check)) + one_in(2000).cast(pl.Int64),
        effective_from=pl.when("dated").then(some_day()),
        gsp_group="gsp_group",
        llfc=pl.when(one_in(25))
        .then(pl.col("llfc").shift().over("distributor", "gsp_group"))
        .when(~one_in(30))
        .then("llfc"),
        measurement_class="measurement_class",
        connection_type=pl.when(pl.col("migrated") & metered).then(connection),
        profile_class="profile_class",
        domestic="domestic",
        direction="direction",
        voltage="voltage",
        substation="substation",
        mic_kva=pl.when(by_capacity).then(current),
        annual_kwh=pl.when(pl.col("figure") == "annual_kwh").then(current),
        band_basis_kva=pl.when(by_capacity & one_in(3)).then("size"),
        nfd_received=pl.when(pl.col("no_residual") & ~one_in(4)).then(some_day()),
        supplier=pl.lit(pl.Series(_SUPPLIERS).gather(random.integers(0, len(_SUPPLIERS), size))),
        migrated=pl.when(pl.col("migrated") & metered).then(pl.lit("yes")),
    )
    twins = frame.sample(size // 200, seed=first)
    earlier = frame.sample(size // 200, seed=first + 1).with_columns(
        effective_from=date(2022, 4, 1), supplier=pl.lit("S000")
    )
    return pl.concat([frame, twins, earlier])


def write_portfolio(path: Path, mpans: int, home: Path | None) -> None:
    kinds = templates(home)
    with path.open("wb") as file:
        for first in range(0, mpans, _CHUNK):
            chunk(kinds, first, min(_CHUNK, mpans - first)).write_csv(file, include_header=not first)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("mpans", type=int)
    parser.add_argument("path", type=Path)
    parser.add_argument("--home", type=Path)
    arguments = parser.parse_args()
    write_portfolio(arguments.path, arguments.mpans, arguments.home)
