"""Records meet a later release, played by changing this one's look-ups, wording and columns."""

from dataclasses import replace
from datetime import date

import pytest

from allocator.allocation import allocator as allocators
from allocator.allocation.findings import raising
from allocator.allocation.look_ups import look_ups
from allocator.allocation.records import allocations, comparing, recording
from allocator.allocation.records.corrections import Correction, shipped_corrections
from allocator.allocation.result import RESULT_COLUMNS
from allocator.allocation.statements import Statements
from allocator.api import audit
from allocator.api.allocate import check
from allocator.api.workspace import Workspace
from allocator.core.errors import PackError
from allocator.engine.steps import Step
from tests.evidence.portfolios import ON, document, saved, varied
from tests.evidence.sample_home import dispute_files
from tests.evidence.test_bundles import OURS, SITE, THEIRS, evidence_of

# Registered in band 2, on a figure that belongs in band 3.
WRONG_BAND = SITE | {"mpan": OURS, "mic_kva": "200", "band_basis_kva": "200"}
NOT_IN_FORMAT_1 = ("looked_up.", "undecided.", "raised", "format", "columns")
PAGES_AND_SEGMENTS = pytest.mark.parametrize("size", [5, 210])
MISREAD = Correction(
    id="misread", says="Band 2 was misread.", when={"registered.band": "3"}, was={"registered.band": "2"}
)


def recorded(tmp_path, size):
    """The run's id, and that of its first decision."""
    id = check(saved(tmp_path / "p.csv", [WRONG_BAND, *varied(size)]), on=ON)["decision_id"][0]
    return id.partition("-")[0], id


def as_the_first_release(patch):
    def kept(names):
        return [name for name in names if not name.startswith(NOT_IN_FORMAT_1) and name not in later]

    def frames_of(*arguments):
        return [frame.select(kept(frame.columns)) for frame in allocations.frames_of(*arguments)]

    later = RESULT_COLUMNS[RESULT_COLUMNS.index("decision_id") + 1 :]
    patch.setattr(recording, "frames_of", frames_of)


def with_look_ups(patch, change):
    patch.setattr("allocator.evidence.replay.__version__", "a later release")
    patch.setattr(allocators, "look_ups", lambda sources: [change(step) for step in look_ups(sources)])


def band_two_as_three(step):
    def derive(*values):
        found = zip(step.writes, step.derive(*values), strict=True)
        return tuple("3" if (name, value) == ("registered.band", "2") else value for name, value in found)

    return replace(step, derive=derive)


def with_another_comma(patch):
    summary = raising.summed_up

    def reworded(found, codes):
        return summary([each._replace(text=each.text.replace(" ", ", ", 1)) for each in found], codes)

    patch.setattr(raising, "summed_up", reworded)


def reasoning(shown):
    return shown["result"], shown["steps"], shown["findings"], shown["warnings"]


@PAGES_AND_SEGMENTS
def test_a_changed_look_up_is_reported_and_leaves_the_outcome_and_reasoning(duos, tmp_path, monkeypatch, size):
    run, id = recorded(tmp_path, size)
    then = document(duos, "show", id)
    assert (then["record"]["looked_up.registered.band"], "BAND_WRONG" in then["result"]["findings"]) == ("2", True)
    with_look_ups(monkeypatch, band_two_as_three)
    found = document(duos, "replay", run)
    assert (found["different"], found["reworded"], found["looked_up_otherwise"] > 0) == (0, 0, True)
    assert {each["tier"] for each in found["differences"]} == {"look_up"}
    now = document(duos, "show", id)
    assert (reasoning(now), "otherwise" in now["notes"][0]) == (reasoning(then), True)


@PAGES_AND_SEGMENTS
def test_a_record_replays_although_no_look_up_can_run(tmp_path, monkeypatch, size):
    def refuse(*_):
        raise PackError("This data can no longer be read.")

    run, _ = recorded(tmp_path, size)
    with_look_ups(monkeypatch, lambda step: replace(step, derive=refuse))
    found = audit.replay(run, limit=1)
    assert found.same == found.looked_up_otherwise == found.decisions > size - 5
    assert [each["replayed"] for each in found.differences] == ["This data can no longer be read."]


@pytest.mark.parametrize(("size", "first_release"), [(5, False), (210, False), (210, True)])
def test_a_changed_comma_is_reported_and_strips_nothing(duos, tmp_path, monkeypatch, size, first_release):
    if first_release:
        as_the_first_release(monkeypatch)
    run, id = recorded(tmp_path, size)
    then = document(duos, "show", id)
    with_another_comma(monkeypatch)
    found = audit.replay(run, today=True, limit=2)
    assert (found.ok, found.reworded > 0, found.changed_today) == (True, True, 0)
    assert {(each["field"], each["tier"]) for each in found.differences} == {("message", "wording")}
    ran, now = duos("audit", "replay", id), document(duos, "show", id)
    assert (ran.status, "Only the wording" in ran.out) == (0, True)
    assert (now["result"], now["steps"], now["warnings"]) == (then["result"], then["steps"], [])


@PAGES_AND_SEGMENTS
def test_a_format_1_record_passes_only_by_a_correction_that_accounts_for_it(duos, tmp_path, monkeypatch, size):
    as_the_first_release(monkeypatch)
    run, id = recorded(tmp_path, size)
    then = document(duos, "show", id)
    with_look_ups(monkeypatch, band_two_as_three)
    astray = MISREAD.model_copy(update={"id": "astray", "was": {"registered.band": "3"}})
    monkeypatch.setattr(comparing, "shipped_corrections", lambda: (astray,))
    changed = document(duos, "replay", run, status=1)["different"]
    monkeypatch.setattr(comparing, "shipped_corrections", lambda: (astray, MISREAD))
    assert document(duos, "replay", run)["corrections"] == [
        {"id": "misread", "says": MISREAD.says, "decisions": changed}
    ]
    assert MISREAD.says in duos("audit", "replay", id).out
    now = document(duos, "show", id)
    assert (reasoning(now), MISREAD.says in now["notes"][0]) == (reasoning(then), True)


def test_each_kind_of_difference_in_one_record(tmp_path, monkeypatch):
    workspace, (_, id) = Workspace(), recorded(tmp_path, 0)
    allocator, (_, record) = workspace.allocator(), workspace.trail.decision(id)

    def tier(held=record, **fields):
        return comparing.compare(allocator, held | fields).tier

    assert (tier(), tier(verdict=None), tier(rules="another"), tier(raised="{}")) == (None, "outcome", *["wording"] * 2)
    assert tier(verdict=None, columns=record["columns"].replace(" verdict", "")) is None
    assert tier(yearly_difference_gbp="-" + record["yearly_difference_gbp"]) == "look_up"
    first = {name: value for name, value in record.items() if not name.startswith(NOT_IN_FORMAT_1)}
    assert (tier(first, verdict=None), tier(first, tariff=record["tariff"].replace(" ", ", "))) == (None, "wording")
    assert tier(first, yearly_difference_gbp="1.00") == "outcome"
    repriced = Correction(id="repriced", says="Pounds were wrong.", changes=("yearly_difference_gbp",))
    monkeypatch.setattr(comparing, "shipped_corrections", lambda: (repriced,))
    assert (tier(first, yearly_difference_gbp="1.00"), tier(first, band=1)) == ("correction", "outcome")


@PAGES_AND_SEGMENTS
def test_the_list_gives_each_decisions_verdict(tmp_path, size):
    results = check(saved(tmp_path / "p.csv", [WRONG_BAND, {"mpan": THEIRS}, *varied(size)]), on=ON)
    listed = {each["decision_id"]: each["verdict"] for each in audit.list_decisions()}
    assert listed == dict(results.select("decision_id", "verdict").rows())
    assert {"wrong", "unchecked"} <= set(listed.values())


def test_the_shipped_corrections_name_real_facts_and_columns():
    vocabulary = Workspace().pack.job().vocabulary
    for each in shipped_corrections():
        assert {*each.when, *each.was} <= vocabulary.keys() and set(each.changes) <= set(RESULT_COLUMNS)
        assert each.earlier(vocabulary) or each.changes


def test_a_ruling_outlasts_a_change_in_which_statement_is_found(duos, tmp_path, monkeypatch):
    duos("dispute", dispute_files(tmp_path)[1])
    id = document(duos, "list")[0]["decision_id"]
    then = document(duos, "show", id)
    find = Statements.find
    monkeypatch.setattr(Statements, "find", lambda self, *_: find(self, "17", "_P", "scotland", date(2010, 10, 1)))
    found = document(duos, "replay", id, "--today")
    assert (found["same"], found["reworded"], found["changed_today"]) == (1, 0, 1)
    assert then["steps"] and document(duos, "show", id) == then


def test_a_bundle_leaves_out_what_was_looked_up_from_other_mpans(tmp_path, monkeypatch):
    quoting = Step("the site", ("site.mic_kva",), ("combination.reason",), lambda total: (total and f"{total:g} kVA",))

    def change(step):
        return quoting if "combination.reason" in step.writes else step

    with_look_ups(monkeypatch, change)
    home_row = {"mpan": OURS, "site_id": "S", "measurement_class": "F", "llfc": "100", "mic_kva": "10"}
    rows = [home_row, SITE | {"mpan": THEIRS, "site_id": "S", "mic_kva": "131.73"}]
    id = check(saved(tmp_path / "p.csv", rows), on=ON)["decision_id"][0]
    assert Workspace().trail.decision(id)[1]["looked_up.combination.reason"] == "141.73 kVA"
    summary = audit.export_evidence(OURS, tmp_path / "b.zip")
    assert ("141.73" in evidence_of(tmp_path / "b.zip"), summary["warnings"]) == (False, [])
    assert audit.replay(None, bundle=tmp_path / "b.zip").ok
