"""Tells a meter's running total from the energy of each half hour, by the values alone."""

import polars as pl

from allocator.consumption.model import CHANNELS
from allocator.core.errors import InputError

# No load rises for two days on end. Over less, a register shows by standing far above its own steps.
LONG_RUN = 96
_SHORT_RUN = 8
_STEPS_ABOVE_ZERO = 20
# A register may roll over, or its meter be changed.
_RISES_FOR_A_FALL = 200


def movements(rows: pl.DataFrame) -> pl.DataFrame:
    """How each MPAN's readings of each channel move, in a batch of HALF_HOURS."""
    value = pl.col("value")
    step = value.sort_by("start").diff()
    parts = [
        rows.lazy()
        .select("mpan", "start", value=channel)
        # A register that was not read often shows zero.
        .filter(value.is_finite(), value != 0)
        .group_by("mpan")
        .agg(count=pl.len(), rises=(step > 0).sum(), falls=(step < 0).sum(), least=value.min(), most=value.max())
        .with_columns(channel=pl.lit(channel))
        for channel in CHANNELS
        if channel == CHANNELS[0] or rows[channel].null_count() < rows.height
    ]
    return pl.concat(parts).collect(engine="in-memory")


def refuse_registers(name: str, moved: list[pl.DataFrame], fewest: int = _SHORT_RUN) -> None:
    if not moved:
        return
    series = pl.concat(moved).group_by("mpan", "channel")
    whole = series.agg(pl.col("count", "rises", "falls").sum(), pl.min("least"), pl.max("most"))
    count, rises, least = pl.col("count"), pl.col("rises"), pl.col("least")
    far_above = least * rises > _STEPS_ABOVE_ZERO * (pl.col("most") - least)
    rising = whole.filter(
        count >= fewest,
        pl.col("falls") * _RISES_FOR_A_FALL <= rises,
        rises * 4 >= count,
        far_above | (count > LONG_RUN),
    )
    for found in rising.sort("mpan", "channel").head(1).iter_rows(named=True):
        raise InputError(
            f"{name}: the readings of {found['mpan']} only rise, from {found['least']:,.10g} to {found['most']:,.10g}, "
            "so they look like a cumulative register and not the energy of each half hour. Subtract each from the "
            "next, or ask for half-hourly consumption. If they are each half hour's energy, give --rising."
        )
