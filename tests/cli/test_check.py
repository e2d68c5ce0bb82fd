import json
import subprocess
import sys
from pathlib import Path

import polars as pl
import pytest

import allocator
from tests.allocation.made_up import mpan

EXAMPLE = Path(__file__).parents[2] / "examples/portfolio.csv"
ON = ("--on", "2025-06-01")


def portfolio(tmp_path, *lines):
    path = tmp_path / "portfolio.csv"
    path.write_text("\n".join(["mpan,measurement_class,voltage,mic_kva,supplier", *lines, ""]))
    return path


def test_results_go_to_standard_output_and_the_summary_to_standard_error(duos, tmp_path):
    ran = duos("check", portfolio(tmp_path, f"{mpan()},C,LV,120,"), *ON, "--format", "csv")
    assert (ran.status, [row["llfc"] for row in ran.rows]) == (0, ["P82"])
    assert "1 MPAN on 2025-06-01: 0 wrong, 0 to review, 0 right, 1 unchecked." in ran.err


def test_a_bad_row_gives_status_1_and_the_others_go_on(duos, tmp_path):
    ran = duos("allocate", portfolio(tmp_path, "123,C,LV,1,", f"{mpan()},C,LV,120,"), *ON, "--format", "json")
    assert (ran.status, [row["status"] for row in json.loads(ran.out)]) == (1, ["error", "ok"])


def test_the_table_puts_the_worst_and_dearest_first(duos):
    lines = [line for line in duos("check", EXAMPLE, *ON).out.splitlines() if line.startswith(("WRONG", "TO REVIEW"))]
    assert lines == sorted(lines, key=lambda line: line.startswith("TO REVIEW"))
    assert "RESIDUAL_WRONG" in lines[0]


def test_a_long_table_says_what_it_left_out(duos, tmp_path):
    file = portfolio(tmp_path, *(f"{mpan(17, n)},C,LV,120," for n in range(60)))
    assert "and 10 more" in duos("allocate", file, *ON).out


@pytest.mark.parametrize("suffix", ["csv", "parquet", "json", "xlsx"])
def test_every_format_is_written_and_can_be_read_again(duos, tmp_path, suffix):
    out = tmp_path / f"results.{suffix}"
    assert duos("check", EXAMPLE, *ON, "--out", out).out == ""
    first, again = duos("check", EXAMPLE, *ON, "--format", "csv"), duos("check", out, *ON, "--format", "csv")
    assert [row["mpan"] for row in again.rows] == [row["mpan"] for row in first.rows]


def test_the_command_and_the_python_api_agree(duos, tmp_path):
    duos("check", EXAMPLE, *ON, "--out", tmp_path / "results.parquet")
    written, returned = pl.read_parquet(tmp_path / "results.parquet"), allocator.check(EXAMPLE, on=ON[1])
    assert written.drop("decision_id").equals(returned.drop("decision_id"))


def test_users_text_cannot_run_in_a_spreadsheet_or_on_a_terminal(duos, tmp_path):
    file = portfolio(tmp_path, "=1+1,C,LV,1,@SUM(A1)", "\x1b[31mx,C,LV,1,")
    row = duos("check", file, *ON, "--format", "csv").rows[0]
    assert (row["mpan"], row["supplier"]) == ("'=1+1", "'@SUM(A1)")
    assert "\x1b" not in duos("check", file, *ON).out


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["missing.csv"], "missing.csv"),
        ([EXAMPLE, "--on", "June"], "not a date"),
        ([EXAMPLE, "--out", "results.txt"], ".parquet"),
        ([EXAMPLE, "--rules", "."], "not a rule pack"),
        ([EXAMPLE, "--home", EXAMPLE], "is a file"),
    ],
)
def test_what_cannot_run_gives_status_2_and_changes_nothing(duos, tmp_path, monkeypatch, arguments, cause):
    monkeypatch.chdir(tmp_path)
    ran = duos("check", *arguments)
    assert (ran.status, ran.out, list(tmp_path.iterdir())) == (2, "", [])
    assert cause in ran.err


def test_a_run_can_skip_the_trail_and_says_so(duos, home):
    ran = duos("check", EXAMPLE, *ON, "--no-audit", "--format", "csv")
    assert {row["decision_id"] for row in ran.rows} == {""}
    assert "Nothing was recorded" in ran.err
    assert not home.exists()


def test_explain_takes_an_mpan_in_pieces_as_a_bill_prints_it(duos):
    core = mpan()
    ran = duos("explain", "S", "03", "801", "R52", core[:2], core[2:6], core[6:10], core[10:], *ON)
    assert ran.status == 0
    assert "Non-Domestic Aggregated or CT Band 2" in ran.out


def test_explain_writes_json(duos, tmp_path):
    settings = ("--set", "measurement_class=C", "--set", "voltage=LV", "--set", "mic_kva=120")
    printed = json.loads(duos("explain", mpan(), *ON, *settings, "--format", "json").out)
    duos("explain", mpan(), "--out", tmp_path / "why.json")
    assert json.loads((tmp_path / "why.json").read_text())["result"] == printed["result"]
    assert "COLUMN=VALUE" in duos("explain", mpan(), "--set", "voltage").err


@pytest.mark.parametrize("arguments", [["--help"], ["explain", mpan(), "--set", "measurement_class=F"]])
def test_help_and_a_single_explanation_do_not_import_polars(arguments):
    code = "from allocator.cli.main import run; run()"
    ran = subprocess.run([sys.executable, "-X", "importtime", "-c", code, *arguments], capture_output=True, text=True)
    assert (ran.returncode, "typer" in ran.stderr, " polars" in ran.stderr) == (0, True, False)


def test_csv_written_by_class_is_what_polars_writes_row_by_row(duos, tmp_path):
    file = portfolio(tmp_path, '"a,""b""\nc",C,LV,1,"x,y"', ",C,LV,1,", f"{mpan()},C,LV,,", f'{mpan(17, 2)},C,LV,"?,",')
    duos("check", file, *ON, "--no-audit", "--out", tmp_path / "results.csv")
    expected = allocator.check(file, on=ON[1], workspace=allocator.Workspace(record=False)).write_csv()
    assert (tmp_path / "results.csv").read_text() == expected


@pytest.mark.parametrize("arguments", [["rules", "show"], ["check", EXAMPLE, "--format", "csv"]])
def test_a_closed_pipe_is_not_taken_for_errors_found(arguments):
    command = [sys.executable, "-c", "from allocator.cli.main import run; run()", *arguments]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == ("", 141)


def test_an_unforeseen_fault_is_not_taken_for_a_finished_run():
    code = "from allocator.cli import dispatching, main; dispatching.dispatch = lambda: 1 / 0; main.run()"
    ran = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert (ran.returncode, "ZeroDivisionError" in ran.stderr, "Traceback" in ran.stderr) == (2, True, False)


def test_a_voltage_may_be_given_in_volts(duos, tmp_path):
    file = portfolio(tmp_path, *(f"{mpan(17, n)},C,{volts},500," for n, volts in enumerate(["400 V", "3.3kV", "33kV"])))
    tariffs = [row["tariff"] for row in duos("allocate", file, *ON, "--format", "csv").rows]
    assert tariffs == ["LV Site Specific Band 4", "HV Site Specific Band 2", "Designated EHV"]
