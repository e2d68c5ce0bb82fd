"""`duos rules lint`, `test` and `copy`, on the shipped pack and on copies that an analyst has got wrong."""

import json
import re

import polars as pl
import pytest
import yaml

import allocator
from allocator.engine.files import PackFiles

LOADER, DUMPER = getattr(yaml, "CSafeLoader", yaml.SafeLoader), getattr(yaml, "CSafeDumper", yaml.SafeDumper)


def test_the_shipped_pack_has_no_fault_and_no_warning(duos):
    ran = duos("rules", "lint")
    assert (ran.status, ran.out) == (0, "")
    assert re.match(r"Covered [0-9,]{5,} regions", ran.err)


def test_the_shipped_examples_pass_and_leave_nothing_untried(duos):
    ran = duos("rules", "test", "--strict")
    assert (ran.status, ran.out) == (0, "")


def test_each_gap_and_overlap_comes_with_an_mpan_that_shows_it(duos, pack):
    pack.edit("decisions/billing.yaml", "[A, F, G]}", "[A, F]}")
    pack.edit("decisions/backup.yaml", "{at_least: 1}", "{at_least: 2}")
    pack.edit("tables/bands.yaml", "{above: lv_band_2_limit", "{at_least: lv_band_2_limit")
    pack.edit("tables/bands.yaml", "at_most: ehv_band_2_limit", "below: ehv_band_2_limit")
    pack.edit("decisions/residual.yaml", "overrides: residual.backup", "overrides: residual.unstated")
    ran = duos("rules", "lint", "--rules", pack, "--format", "json")
    faults = [fault for fault in json.loads(ran.out) if fault["level"] == "error"]
    assert ran.status == 1
    assert {(fault["code"], fault["place"].partition(".")[0].removeprefix("decisions/")) for fault in faults} == {
        ("gap", "billing"),
        ("gap", "backup"),
        ("overlap", "tables/bands"),
        ("gap", "tables/bands"),
        ("overlap", "residual"),
    }
    workspace = allocator.Workspace(rules=pack.folder, record=False)
    for fault in faults:
        facts = dict(pair.split("=") for pair in fault["facts"].split(", "))
        on, _ = facts.pop("on"), facts.pop("statement")
        # A run names the decision, and lint the table that holds its rules.
        file = fault["place"].partition(":")[0]
        named = "decisions/band-" if file.startswith("tables/") else file
        with pytest.raises(allocator.PackError, match=named):
            allocator.allocate(pl.DataFrame([{"mpan": "1799010079195", **facts}]), on=on, workspace=workspace)


def test_faults_in_every_kind_of_file_are_reported_together(duos, pack):
    shepd = "statements/shepd-2025.yaml"
    expected = {
        ("statement", pack.edit(shepd, "gsp_groups: [_P]", "gsp_groups: [_Q]")),
        (
            "statement",
            pack.edit(
                shepd,
                "stands_in: {from: 2022-04-01, for: any_distributor, nation: scotland}",
                "stands_in: {from: 2022-04-01, for: any_distributor, nation: scotlnd}",
            ),
        ),
        ("statement", pack.edit(shepd, "  disputes:", "  dispute:")),
        (
            "unsupplied",
            pack.edit(
                "facts.yaml",
                "  network.home: {",
                "  network.colour: {type: text, means: Its colour.}\n  network.home: {",
            ),
        ),
        ("missing-source", pack.edit("parameters.yaml", "shepd-2010#Table 1", "shepd-2010")),
        ("invalid", pack.edit("statements/spd-2017.yaml", "late_payment: yes", "late_paymnet: yes")),
    }
    pack.edit("parameters.yaml", "2022-04-01: {value: 5000", "2022-04-02: {value: 5000")
    ran = duos("rules", "lint", "--rules", pack, "--format", "csv")
    assert ran.status == 1
    assert {(row["code"], row["place"]) for row in ran.rows} >= expected
    assert any(row["code"] == "hole" and "ehv_band_1_limit" in row["problem"] for row in ran.rows)


@pytest.mark.parametrize("command", ["lint", "test"])
def test_a_pack_that_will_not_load_fails_with_each_file_named(duos, pack, command):
    pack.edit("decisions/billing.yaml", "    source: shepd-2025#2.4\n", "")
    misspelt = pack.edit("decisions/backup.yaml", "{backup_rejected: yes}", "{backup_rejectd: yes}")
    ran = duos("rules", command, "--rules", pack)
    assert ran.status == 1
    assert ran.out.count("error[missing-source] decisions/billing.yaml:") == 1
    assert f"{misspelt}: 'backup_rejectd' is not a fact. Did you mean 'backup_rejected'?" in ran.out


def test_the_other_files_are_read_too(duos, pack):
    for names in (["mdd.yaml", "paragraphs.yaml", "schedules/shepd-2025/sites.csv"], ["tariffs.yaml"]):
        for name in names:
            (pack.folder / name).write_text("- [")
        ran = duos("rules", "lint", "--rules", pack)
        assert ran.status == 1
        assert [name for name in names if f"] {name}:" not in ran.out] == []


def test_renaming_a_fact_that_the_code_reads(duos, pack):
    for path in (pack.folder / "facts.yaml", *(pack.folder / "decisions").rglob("*.yaml")):
        path.write_text(re.sub(r"\bcharged_kind\b", "billed_kind", path.read_text("utf-8")), "utf-8")
    assert "duos reads the fact charged_kind, which is not declared" in duos("rules", "lint", "--rules", pack).out


def test_a_sound_edit_passes_lint_and_fails_the_examples_that_it_contradicts(duos, pack):
    pack.edit("parameters.yaml", "{value: 80,", "{value: 100,")
    pack.edit("statements/energy-assets-2026.yaml", "    default_tariff: domestic  # 2.12; see the note\n", "")
    linted, tested = duos("rules", "lint", "--rules", pack), duos("rules", "test", "--rules", pack)
    assert linted.status == 0
    assert tested.status == 1
    assert re.search(r"error\[example\] tables/bands.yaml:\d+: .* basis_band is 1, expected 2", tested.out)


def test_decisions_and_parameters_survive_being_saved_by_another_yaml_tool(duos, pack):
    for path in (*(pack.folder / "decisions").rglob("*.yaml"), pack.folder / "parameters.yaml"):
        path.write_text(yaml.dump(yaml.load(path.read_text("utf-8"), LOADER), Dumper=DUMPER), "utf-8")
    assert duos("rules", "test", "--rules", pack, "--strict").status == 0


def without_examples(path):
    text = path.read_text("utf-8")
    assert yaml.load(text, LOADER)["examples"]
    path.write_text(text[: text.index("\nexamples:")], "utf-8")


def test_untried_rules_are_warnings_unless_strict(duos, pack):
    without_examples(pack.folder / "decisions/backup.yaml")
    ran = duos("rules", "test", "--rules", pack)
    assert ran.status == 0
    assert "no example makes backup.ended win" in ran.out
    assert duos("rules", "test", "--rules", pack, "--strict").status == 1


def test_an_empty_suite_fails(duos, pack):
    for path in (*(pack.folder / "decisions").rglob("*.yaml"), *(pack.folder / "tables").glob("*.yaml")):
        if "\nexamples:" in path.read_text("utf-8"):
            without_examples(path)
    ran = duos("rules", "test", "--rules", pack)
    assert ran.status == 1
    assert "error[no-examples]" in ran.out


def test_a_copy_is_the_same_pack_and_never_overwrites(duos, tmp_path):
    assert duos("rules", "copy", tmp_path / "mine").status == 0
    assert PackFiles.from_folder(tmp_path / "mine").digest == PackFiles.shipped().digest
    (tmp_path / "mine/parameters.yaml").write_text("my work")
    assert duos("rules", "copy", tmp_path / "mine").status == 2
    assert (tmp_path / "mine/parameters.yaml").read_text() == "my work"
    assert not list(tmp_path.rglob(".duos-*"))


def test_a_folder_that_is_no_pack_cannot_be_linted(duos, tmp_path):
    ran = duos("rules", "lint", "--rules", tmp_path)
    assert (ran.status, "is not a rule pack" in ran.err) == (2, True)
