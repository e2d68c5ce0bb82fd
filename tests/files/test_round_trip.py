"""The command's own results, as a portfolio."""

from operator import itemgetter
from pathlib import Path

import polars as pl
import pytest

from allocator.files.tables.table import open_table
from tests.portfolio.samples import FILES

EXAMPLE = Path(__file__).parents[2] / "examples" / "portfolio.csv"
OPTIONS = ("--on", "2025-06-01", "--no-audit")


@pytest.mark.parametrize("kind", FILES)
def test_results_read_back_unchanged(duos, tmp_path, kind):
    portfolio, results = tmp_path / "portfolio.csv", tmp_path / f"results.{kind}"
    header = EXAMPLE.read_text().partition("\n")[0]
    portfolio.write_text(EXAMPLE.read_text() + "".join(f"{odd}{',' * header.count(',')}\n" for odd in ("=1+1", "007")))
    printed = duos("check", portfolio, *OPTIONS, "--format", "csv").rows
    duos("check", portfolio, *OPTIONS, "--out", results)

    texts = ("mpan", "gsp_group", "tariff", "registered_llfc", "llfc", "llfc_candidates", "band", "message")
    found = pl.concat(open_table(results, dict.fromkeys(texts, ())).batches()).select(texts).fill_null("")
    assert found.rows() == [tuple(row[name].replace("'=", "=", name == "mpan") for name in texts) for row in printed]

    again = duos("check", results, *OPTIONS, "--format", "csv", "--column", "llfc=registered_llfc").rows
    kept = itemgetter("mpan", "distributor", "registered_llfc", "registered_tariff")
    assert list(map(kept, again)) == list(map(kept, printed))
