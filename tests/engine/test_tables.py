"""A table of rules that several decisions apply, and the basis that a rule is given."""

from datetime import date

import pytest

from allocator.core.errors import PackError
from allocator.engine.examples import run_examples
from allocator.engine.files import PackFiles
from allocator.engine.pack import Pack
from allocator.engine.program import Program

SHIPPED = PackFiles.shipped().contents
TABLE, USER = "tables/bands.yaml", "decisions/band-mean.yaml"
FACTS = """\
format: 1
input:
  mean_kva: {type: number, unit: kVA, means: A mean capacity.}
  mean_kwh: {type: number, unit: kWh, means: A mean consumption.}
decided:
  mean_band: {type: choice, values: ["1", "2", "3", "4"], blank: none, means: Its band.}
  mean_used: {type: number, unit: kVA, blank: none, means: The figure.}
"""
MEAN = """\
question: Which band is the mean in?
decides: [mean_band, mean_used]
applies_when: {band_group: given}
uses:
  table: bands
  ids: mean
  facts: {capacity: mean_kva, consumption: mean_kwh, its_band: mean_band}
"""


def job_with(*edits):
    contents = {**SHIPPED, "facts/mean.yaml": FACTS.encode(), USER: MEAN.encode()}
    for name, old, new in edits:
        assert old.encode() in contents[name]
        contents[name] = contents[name].replace(old.encode(), new.encode(), 1)
    return Pack(PackFiles(contents)).job()


def test_a_third_figure_takes_the_tables_rules_and_examples():
    job = job_with()
    facts = Program(job).run({"on": date(2025, 6, 1), "mean_kva": 120.0}, {"band_group": "lv"})
    assert (facts["mean_band"], str(facts["rule.band-mean"])) == ("2", "mean.lv-2")
    assert job.rules["mean.lv-2"].place == job.rules["basis.lv-2"].place == job.rules["indicative.lv-2"].place
    trials = list(run_examples(job, job.decisions["band-mean"]))
    assert len(trials) > 40
    assert [trial.faults for trial in trials if trial.faults] == []


def test_overrides_copies_and_needs_are_put_in_the_decisions_own_names():
    table = """takes: {capacity: A figure., used: A copy of it.}
rules:
  - {id: ask, says: Ask., source: duos, needs: capacity}
  - {id: copy, says: Copy., source: duos, overrides: ask, when: {capacity: given}, then: {used: {same_as: capacity}}}
"""
    use = MEAN.replace("bands", "copies").replace("consumption: mean_kwh, its_band: mean_band", "used: mean_used")
    files = {"facts/mean.yaml": FACTS, USER: use, "tables/copies.yaml": table}
    program = Program(Pack(PackFiles({**SHIPPED, **{name: text.encode() for name, text in files.items()}})).job())
    given, blank = (program.run({"on": date(2025, 6, 1), "mean_kva": kva}, {"band_group": "lv"}) for kva in (7.0, None))
    assert (given["mean_used"], blank["mean_used"].needs) == (7, ("mean_kva",))


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        ((USER, "table: bands", "table: band"), rf"{USER}:5: 'band' is not in tables/.*bands"),
        ((USER, "consumption: mean_kwh, ", ""), rf"{USER}:7: give a different fact for each of: capacity, consumption"),
        ((USER, "mean_kwh", "mean_kva"), rf"{USER}:7: give a different fact"),
        ((USER, "mean_kva", "maen_kva"), rf"{USER}:7: 'maen_kva' is not a fact"),
        ((USER, "ids: mean", "ids: basis"), "the id basis.no-mic-1 is used"),
        ((USER, MEAN[MEAN.index("uses") :], ""), "'rules' is missing"),
        ((TABLE, "at_most: lv_band_1_limit", "at_most: lv_limit"), rf"^{TABLE}:\d+: 'lv_limit' is not a [^\n]*$"),
        ((TABLE, "id: lv-2", "id: lv-1"), rf"{TABLE}:\d+: two rules have the id"),
    ],
)
def test_a_fault_is_reported_where_it_is_written(edit, message):
    with pytest.raises(PackError, match=message):
        job_with(edit)


def test_what_cites_only_this_product_is_a_convention():
    pack = Pack(PackFiles(SHIPPED))
    rules = [rule for name in pack.job_names for rule in pack.job(name).rules.values()]
    assert "statement" not in {rule.basis for rule in rules if rule.sources == ("duos",)}
    assert [pack.job().rules[id].basis for id in ("llfc.no-data", "llfc.kept")] == ["convention", "statement"]
