"""The command line, Python and HTTP give the same answer."""

import json
from decimal import Decimal

import polars as pl
import pytest
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st

import allocator
from allocator.allocation.result import RESULT_COLUMNS
from allocator.api.models.money import ChargeLine, ChargeProblem
from allocator.api.models.results import Period, Result
from tests.portfolio.samples import mpan
from tests.web.serving import ON, row

CELLS = {
    "llfc": ["P82", "P82", "P83", "P91", "100", "ZZZ", None],
    "measurement_class": ["C", "C", "E", "A", "G", None],
    "voltage": ["LV", "LV", "HV", "low-ish", None],
    "domestic": [None, "no", "yes"],
    "mic_kva": ["120", "80", "80.5", "200", "1,200", "-5", None],
    "band_basis_kva": [None, "150", "151"],
    "annual_kwh": [None, "3000", "60000"],
    "effective_from": [None, None, "2025-05-01", "15/06/2025"],
    "site_id": [None, "S1"],
    "connection_id": [None, "C1"],
    "supplier": ["ALFA", "BRVO"],
}
# Few MPANs, so that some rows are one MPAN's history.
ROW = st.fixed_dictionaries(
    {"mpan": st.sampled_from([*map(mpan, range(1, 6)), "1700000000010"])}
    | {name: st.sampled_from(values) for name, values in CELLS.items()}
)
ROWS = st.lists(ROW, min_size=1, max_size=5)
DAYS = st.sampled_from([ON, "2025-07-01", "2026-04-01"])
FIRST, LAST = "2025-06-01", "2025-07-31"

pytestmark = pytest.mark.filterwarnings("ignore::allocator.DuosWarning")


def examples(number):
    """Not shrunk, which would take minutes of whole runs."""
    return settings(
        max_examples=number, phases=[Phase.generate], suppress_health_check=[HealthCheck.function_scoped_fixture]
    )


def comparable(rows):
    """As JSON gives them, without the ids, which differ from run to run."""
    plain = json.loads(json.dumps(rows, default=lambda cell: float(cell) if isinstance(cell, Decimal) else str(cell)))
    return [{name: cell for name, cell in each.items() if "decision_id" not in name} for each in plain]


def frame_of(rows):
    return pl.DataFrame(rows, dict.fromkeys(rows[0], pl.String))


@pytest.fixture
def command(duos, tmp_path):
    def run(name, rows, *options):
        # Not CSV, whose header is row 1 in messages.
        frame_of(rows).write_parquet(tmp_path / "portfolio.parquet")
        return comparable(json.loads(duos(name, tmp_path / "portfolio.parquet", *options, "--format", "json").out))

    return run


def posted(client, route, **body):
    response = client.post(f"/api/{route}", json=body)
    assert response.status_code == 200, response.text
    return response.json()


@examples(15)
@given(rows=ROWS, on=DAYS, job=st.sampled_from(["check", "allocate"]))
def test_results(client, command, workspace, rows, on, job):
    python = comparable(getattr(allocator, job)(frame_of(rows), on=on, workspace=workspace).to_dicts())
    assert command(job, rows, "--on", on) == python
    assert comparable(posted(client, job, rows=rows, on=on)["results"]) == python


@examples(5)
@given(row=ROW, on=DAYS)
def test_explanations(client, duos, workspace, row, on):
    facts = {name: cell for name, cell in row.items() if cell and name != "mpan"}
    python = allocator.explain(row["mpan"], facts=facts, on=on, workspace=workspace).to_dict()
    stated = [f"--set={name}={cell}" for name, cell in facts.items()]
    printed = json.loads(duos("explain", row["mpan"], *stated, "--on", on, "--format", "json").out)
    served = posted(client, "explain", mpan=row["mpan"], facts=facts, on=on)
    for part in ("facts", "steps", "findings", "figures", "questions"):
        assert printed[part] == served[part] == comparable(python[part])
    assert comparable([served["result"]]) == comparable([python["result"]])
    assert printed["result"]["message"] == python["result"]["message"]
    assert printed["brief"]["title"] == served["brief"]["title"] == python["brief"]["title"]


@examples(5)
@given(rows=ROWS)
def test_timelines_and_charges(client, command, workspace, rows):
    span, options = {"from": FIRST, "to": LAST}, ("--from", FIRST, "--to", LAST)
    periods = comparable(allocator.timeline(frame_of(rows), FIRST, LAST, workspace=workspace).periods.to_dicts())
    assert command("timeline", rows, *options) == periods
    assert comparable(posted(client, "timeline", rows=rows, **span)["periods"]) == periods

    bill = allocator.compute_charges(frame_of(rows), None, FIRST, LAST, workspace=workspace)
    served = posted(client, "charges", rows=rows, **span)
    assert command("charges", rows, *options, "--standing-only") == comparable(bill.lines.to_dicts())
    assert comparable(served["lines"]) == comparable(bill.lines.to_dicts())
    assert (served["total_gbp"], served["status"]) == (float(bill.total_gbp), bill.status)


def test_the_models_of_frames_drop_no_column(workspace):
    def columns(model):
        return {field.alias or name for name, field in model.model_fields.items()}

    portfolio = pl.DataFrame([row()])
    bill = allocator.compute_charges(portfolio, None, FIRST, LAST, workspace=workspace)
    assert list(Result.model_fields) == list(RESULT_COLUMNS)
    assert columns(Period) == set(allocator.timeline(portfolio, FIRST, LAST, workspace=workspace).periods.columns)
    assert columns(ChargeLine) == set(bill.lines.columns)
    assert columns(ChargeProblem) == set(bill.problems.columns)
