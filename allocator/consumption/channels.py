"""Rows that hold one reading each, and say in a column, or not at all, what it measures."""

import polars as pl

from allocator.consumption.model import CHANNELS, Channel, Consumption


class ChannelRows:
    """Takes rows of `mpan`, `start`, `kwh` and perhaps `channel`, and files each reading under its channel."""

    def __init__(self, name: str, into: Consumption, stated: Channel | None = None) -> None:
        self._name, self._into, self._stated = name, into, stated
        self._seen: set[str] = set()

    def add(self, rows: pl.DataFrame) -> None:
        if "channel" not in rows.columns:
            if self._stated is None:
                self._into.note(
                    f"{self._name} does not name its channel, so it was read as kWh in each MPAN's own direction. "
                    "--channel says otherwise."
                )
            rows = rows.select("mpan", "start", pl.col("kwh").alias(self._stated or "import_kwh"))
            self._into.add_half_hours(self._name, rows, undirected=self._stated is None)
            return
        self._seen.update(rows["channel"].unique())
        self._into.row_per_channel |= len(self._seen) > 1
        filed = (pl.when(pl.col("channel") == name).then("kwh").alias(name) for name in CHANNELS)
        self._into.add_half_hours(self._name, rows.select("mpan", "start", *filed))
