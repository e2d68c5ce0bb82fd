import subprocess
import sys

import polars as pl
import pytest

from allocator.api.audit import DECISION_COLUMNS, Search, list_decisions, list_runs
from allocator.core.days import today
from tests.evidence.portfolios import BAND_TWO, EXAMPLE, ON, checked, document, id_of, run_of, saved, varied


def listed(duos, *options):
    ran = duos("audit", "list", "--format", "csv", *options)
    assert ran.status == 0, ran.err
    return ran.rows


@pytest.mark.parametrize("size", [40, 400])
def test_the_list_has_what_was_reported_newest_first(duos, tmp_path, size):
    results = checked(duos, saved(tmp_path / "p.csv", varied(size)))
    names = ("decision_id", "tariff", "band", "llfc", "status", "findings")
    assert [[row[name] for name in names] for row in listed(duos)] == [[row[n] for n in names] for row in results[::-1]]
    wrong = [row["decision_id"] for row in results[::-1] if "TARIFF_WRONG" in row["findings"].split()]
    assert wrong
    assert [row["decision_id"] for row in listed(duos, "--finding", "tariff_wrong")] == wrong
    assert listed(duos, "--finding", "WRONG") == []
    assert len(listed(duos, "--status", "ok")) == sum(row["status"] == "ok" for row in results)


def test_filters_by_mpan_day_run_and_kind(duos):
    june = checked(duos)
    may = duos("allocate", EXAMPLE, "--on", "2025-05-01", "--format", "csv").rows

    def history(*options):
        return [row["decision_id"] for row in listed(duos, "--mpan", "S 00 845 P82 17 9901 0871 090", *options)]

    newer, older = id_of(may, BAND_TWO), id_of(june, BAND_TWO)
    assert history() == history("--since", today(), "--from", "2025-05-01", "--to", ON) == [newer, older]
    assert history("--on", ON) == history("--from", "2025-05-02") == history("--run", run_of(june)) == [older]
    assert history("--kind", "allocate") == history("--to", "2025-05-31") == history("--limit", 1) == [newer]
    assert history("--until", "2020-01-01") == []
    assert [run["run"] for run in list_runs(Search(first=ON))] == [run_of(june)]
    assert [each["decision_id"] for each in list_decisions(Search(mpan=BAND_TWO), limit=1)] == [newer]


def test_runs_say_when_who_and_from_what(duos):
    results = checked(duos)
    (run,) = document(duos, "list", "--runs")
    assert (run["run"], run["source"], run["decisions"]) == (run_of(results), "portfolio.csv", len(results))
    assert run["hash"] == document(duos, "verify")["head"]
    assert all(run.values())


def test_only_a_table_is_cut_short_and_it_says_so(duos, tmp_path):
    results = checked(duos, saved(tmp_path / "p.csv", varied(300)))
    table = duos("audit", "list")
    assert (len(table.out.splitlines()), "There are more" in table.err) == (101, True)
    assert duos("audit", "list", "--out", tmp_path / "all.parquet").status == 0
    assert pl.read_parquet(tmp_path / "all.parquet").height == len(results)


def test_an_empty_home_lists_nothing_and_stays_empty(duos, home):
    assert document(duos, "list") == []
    assert duos("audit", "list", "--format", "csv").out.strip() == ",".join(DECISION_COLUMNS)
    assert not home.exists()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["list", "--mpan", "1799010871091"], "check digit"),
        (["list", "--run", "nothing"], "no run 'nothing'"),
        (["list", "--status", "fine"], "not a status"),
        (["list", "--from", "2025-02-01", "--to", "2025-01-01"], "before the first"),
        (["list", "--on", ON, "--to", ON], "not both"),
        (["show", "what'; --"], "not a decision id"),
        (["show", "abc-1"], "no run 'abc'"),
        (["replay"], "Name a decision"),
        (["verify", "--head", "abc"], "64 hexadecimal"),
        (["export"], "Name the MPANs"),
    ],
)
def test_bad_requests_are_refused(duos, arguments, cause):
    ran = duos("audit", *arguments)
    assert (ran.status, ran.out, cause in ran.err) == (2, "", True), ran.err


def test_a_history_needs_neither_the_rules_nor_polars(duos):
    checked(duos)
    script = (
        "import sys; from allocator.cli.dispatching import runner;"
        f"runner('audit')(['audit', 'list', '--mpan', '{BAND_TWO}'], standalone_mode=False);"
        "print({'polars', 'allocator.engine.pack'} & set(sys.modules))"
    )
    printed = subprocess.check_output([sys.executable, "-c", script], text=True)
    assert (BAND_TWO in printed, printed.splitlines()[-1]) == (True, "set()")
