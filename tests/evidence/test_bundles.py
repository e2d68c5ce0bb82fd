import hashlib
import json
import random
import shutil
import zipfile

import pytest

from allocator.api import audit
from allocator.api.allocate import check
from allocator.api.workspace import Workspace
from allocator.core.errors import InputError
from allocator.reference.store.adding import Store
from tests.evidence.portfolios import BAND_TWO, EXAMPLE, ON, checked, document, id_of, saved, varied
from tests.evidence.sample_home import DAYS, DISPUTED, NEIGHBOUR, dispute_files
from tests.portfolio.samples import mpan
from tests.reference.made_up import schedule

OURS, THEIRS = mpan(900_001), mpan(900_002)
SITE = {"measurement_class": "C", "voltage": "LV", "domestic": "no", "llfc": "P82", "mic_kva": "120"}


def members_of(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def evidence_of(path):
    return members_of(path)["evidence.json"].decode()


def zipped(path, members):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return path


def exported(duos, tmp_path, wanted=OURS):
    """The export's summary, and all the text in the bundle. It must replay where nothing is held."""
    summary = document(duos, "export", wanted, "--out", tmp_path / "b.zip")
    replayed = document(duos, "replay", "--bundle", tmp_path / "b.zip", "--home", tmp_path / "empty")
    assert replayed["same"] == summary["decisions"]
    return summary, b"".join(members_of(tmp_path / "b.zip").values()).decode("latin-1")


def test_a_bundle_works_with_an_empty_home_and_is_tied_to_the_head(duos, home, tmp_path):
    Store(home).add_schedule(schedule(), "a" * 64)
    ours = mpan(900_001, 22)
    row = SITE | {"mpan": ours, "llfc": "L01", "mic_kva": "50"}
    ids = [id_of(checked(duos, saved(tmp_path / "p.csv", [*varied(size), row])), ours) for size in (3, 300)]
    here = [document(duos, "show", id) for id in ids]
    summary, _ = exported(duos, tmp_path, ours)
    bundle = tmp_path / "b.zip"
    assert bundle.stat().st_mode & 0o077 == 0
    members = members_of(bundle)
    assert summary["bundle_hash"] == hashlib.sha256(members["evidence.json"]).hexdigest()
    assert summary["head"] == hashlib.sha256(members["export-record.json"]).hexdigest()
    assert document(duos, "verify")["head"] == summary["head"]
    (export,) = document(duos, "list", "--mpan", ours, "--kind", "export")
    assert summary["bundle_hash"] in duos("audit", "show", export["decision_id"]).out
    assert "nothing to replay" in duos("audit", "replay", export["decision_id"]).err
    assert exported(duos, tmp_path, ours)[0]["bundle_hash"] == summary["bundle_hash"]

    zipped(bundle, members)
    shutil.rmtree(home)
    assert [row["decision_id"] for row in document(duos, "list", "--bundle", bundle)] == ids[::-1]
    assert len(document(duos, "list", "--runs", "--bundle", bundle)) == 2
    for id, before in zip(ids, here, strict=True):
        there = document(duos, "show", id, "--bundle", bundle)
        parts = ("result", "steps", "figures", "findings", "changes", "record")
        assert [there[part] for part in parts] == [before[part] for part in parts]
        assert "Annex 1!G14" in duos("audit", "show", id, "--bundle", bundle).out
    assert duos("audit", "verify", "--bundle", bundle, "--head", summary["head"]).status == 0
    assert duos("audit", "verify", "--bundle", bundle, "--head", "0" * 64).status == 1
    assert not home.exists()


@pytest.mark.parametrize("size", [5, 300])
def test_a_bundle_holds_nothing_of_other_customers(duos, home, tmp_path, size):
    Store(home).add_schedule(schedule(source="their-network.xlsx"), "a" * 64)
    theirs = [
        SITE | {"mpan": THEIRS, "supplier": "ZZZZ", "mic_kva": "131.731", "site_id": "Bloggs Mill", "domestic": "nO"},
        SITE | {"mpan": mpan(900_003), "mic_kva": "Bloggs says"},
        SITE | {"mpan": mpan(900_004, 22)},
    ]
    rows = [*theirs, *varied(size), SITE | {"mpan": OURS, "primary_mpan": THEIRS}]
    checked(duos, saved(tmp_path / "Acme and Bloggs.csv", rows))
    summary, text = exported(duos, tmp_path)
    assert (summary["warnings"], summary["withheld"]) == ([], ["read.primary_mpan", "typed.primary_mpan"])
    assert [
        word for word in ("Bloggs", "ZZZZ", "131.731", '"nO"', "their-network", str(tmp_path)) if word in text
    ] == []
    evidence = evidence_of(tmp_path / "b.zip")
    assert [row["mpan"] for row in rows[:-1] if len(row["mpan"]) > 12 and row["mpan"][-13:] in evidence] == []


@pytest.mark.parametrize(
    "cell",
    [
        {"primary_mpan": THEIRS[:-1]},
        {"primary_mpan": f"{THEIRS[:2]} {THEIRS[2:6]} {THEIRS[6:10]} {THEIRS[10:]}"},
        {"mic_kva": f"120\n{THEIRS},Bloggs"},
        {"supplier": f"as for 00845P82{THEIRS} Bloggs"},
        {"site_id": THEIRS},
    ],
)
def test_another_mpan_in_a_cell_or_its_complaint_is_withheld(duos, tmp_path, cell):
    checked(duos, saved(tmp_path / "p.csv", [SITE | {"mpan": OURS} | cell]))
    summary, text = exported(duos, tmp_path)
    assert (THEIRS[:-1] in text.replace(" ", ""), "Bloggs" in text, summary["warnings"]) == (False, False, [])


def test_a_sites_totals_go_only_if_the_decision_rests_on_them_and_then_with_a_warning(duos, tmp_path):
    other = SITE | {"mpan": THEIRS, "site_id": "S", "mic_kva": "131.731", "annual_kwh": "777001"}
    home_row = {"mpan": OURS, "site_id": "S", "measurement_class": "F", "llfc": "100", "annual_kwh": "1000"}
    checked(duos, saved(tmp_path / "p.csv", [home_row, other]))
    summary, text = exported(duos, tmp_path)
    assert ("778001" in text, summary["warnings"]) == (False, [])
    checked(duos, saved(tmp_path / "p.csv", [SITE | {"mpan": OURS, "site_id": "S"}, other]))
    summary, text = exported(duos, tmp_path)
    assert ("251.731" in text, THEIRS in text, "read.site.mic_kva" in summary["warnings"][0]) == (True, False, True)


def test_an_export_that_cannot_be_made_leaves_no_file_and_no_record(duos, tmp_path):
    checked(duos)
    for arguments, cause in [
        ([OURS, "--out", tmp_path / "b.zip"], "no such decision"),
        ([BAND_TWO, "--out", tmp_path / "b.zip", "--on", "2025-01-01"], "no such decision"),
        ([BAND_TWO, "--out", tmp_path / "b.csv"], "must end in .zip"),
        (["--mpan", BAND_TWO, "--out", tmp_path / "none/b.zip"], "no folder"),
    ]:
        ran = duos("audit", "export", *arguments)
        assert (ran.status, cause in ran.err) == (2, True), ran.err
    with pytest.raises(InputError, match="switched off"):
        audit.export_evidence(BAND_TWO, tmp_path / "b.zip", workspace=Workspace(record=False))
    assert ([path.name for path in tmp_path.iterdir()], document(duos, "verify")["runs"]) == (["home"], 1)


@pytest.fixture(scope="module")
def genuine(tmp_path_factory):
    folder = tmp_path_factory.mktemp("genuine")
    check(EXAMPLE, on=ON, workspace=Workspace(folder))
    audit.export_evidence(BAND_TWO, folder / "b.zip", workspace=folder)
    return folder / "b.zip"


def largest(members):
    return max(members, key=lambda name: len(members[name]))


def resealed(members, change):
    """With hashes that agree again, as only someone who rewrites the whole bundle can make them."""
    evidence, seal = json.loads(members["evidence.json"]), json.loads(members["export-record.json"])
    change(evidence)
    text = json.dumps(evidence).encode()
    seal["details"]["bundle_hash"] = hashlib.sha256(text).hexdigest()
    return members | {"evidence.json": text, "export-record.json": json.dumps(seal).encode()}


def with_fields(fields):
    return lambda members: resealed(members, lambda evidence: evidence["decisions"][0]["record"].update(fields))


DAMAGE = {
    "not what its export recorded": lambda m: m | {"evidence.json": m["evidence.json"].replace(b'"85"', b'"75"')},
    "not what was exported": lambda m: m | {largest(m): m[largest(m)] + b" "},
    "is missing": lambda m: {name: content for name, content in m.items() if name != largest(m)},
    "export-record.json is missing": lambda m: {"evidence.json": m["evidence.json"]},
    "was added": lambda m: m | {"contents/" + "0" * 64: b""},
    "no part of a bundle": lambda m: m | {"../outside": b""},
    "RecursionError": lambda m: m | {"evidence.json": b"[" * 100_000},
    "record cannot be read": lambda m: m | {"export-record.json": b"{}"},
    "runs: Input should be": lambda m: resealed(m, lambda evidence: evidence.update(runs=3)),
    "not a single, dated decision": with_fields({"key": 1}),
}


@pytest.mark.parametrize("cause", DAMAGE)
def test_a_changed_or_malformed_bundle_is_refused(duos, genuine, tmp_path, cause):
    bundle = zipped(tmp_path / "b.zip", DAMAGE[cause](members_of(genuine)))
    verified, replayed = (duos("audit", job, "--bundle", bundle) for job in ("verify", "replay"))
    assert (verified.status, cause in verified.out) == (1, True), verified.out
    assert (replayed.status, replayed.out, cause in replayed.err) == (2, "", True)


def test_a_rewritten_bundle_fails_its_head_and_its_replay(duos, genuine, tmp_path):
    bundle = zipped(tmp_path / "b.zip", with_fields({"band": 1})(members_of(genuine)))
    head = audit.verify_bundle(genuine)["head"]
    assert (
        "rewritten" in document(duos, "verify", "--bundle", bundle, "--head", head, status=1)["problems"][0]["message"]
    )
    assert duos("audit", "replay", "--bundle", bundle).status == 1


def test_altered_pounds_fail_a_replay(duos, genuine, tmp_path):
    bundle = zipped(tmp_path / "b.zip", with_fields({"yearly_difference_gbp": "999.00"})(members_of(genuine)))
    ran = duos("audit", "replay", "--bundle", bundle)
    assert (ran.status, "may have been altered" in ran.out) == (1, True)


@pytest.mark.parametrize("fields", [{"read.mic_kva": "x"}, {"read.voltage": "x"}, {"mode": 3}, {"row": "x", "on": 1}])
def test_facts_that_the_rules_cannot_take_are_refused(duos, genuine, tmp_path, fields):
    ran = duos("audit", "replay", "--bundle", zipped(tmp_path / "b.zip", with_fields(fields)(members_of(genuine))))
    assert (ran.status, ran.out) == (2, "")


def test_a_newer_or_oversized_bundle_is_refused(duos, genuine, tmp_path, monkeypatch):
    members = members_of(genuine)
    newer = duos(
        "audit", "verify", "--bundle", zipped(tmp_path / "n.zip", members | {"evidence.json": b'{"format":9}'})
    )
    assert (newer.status, "has format 9" in newer.err) == (2, True)
    monkeypatch.setattr("allocator.evidence.bundle.MAX_BYTES", 4 << 20)
    swollen = zipped(tmp_path / "inner.zip", {"evidence.json": bytes(5 << 20)})
    nested = zipped(tmp_path / "outer.zip", members | {"contents/" + "0" * 64: swollen.read_bytes()})
    for bundle in (swollen, nested):
        ran = duos("audit", "replay", "--bundle", bundle)
        assert (ran.status, "too large" in ran.err) == (2, True)


def test_no_damage_to_the_file_changes_what_it_says(genuine, tmp_path):
    whole, chance, intact = genuine.read_bytes(), random.Random(1), audit.verify_bundle(genuine)
    for _ in range(150):
        at = chance.choice([chance.randrange(len(whole)), len(whole) - chance.randrange(1, 500), chance.randrange(80)])
        rest = whole[at + 1 :] if chance.random() < 0.9 else b""
        (tmp_path / "b.zip").write_bytes(whole[:at] + bytes([whole[at] ^ chance.randrange(1, 256)]) + rest)
        found = audit.verify_bundle(tmp_path / "b.zip", intact["head"])
        assert not found["ok"] or found["bundle_hash"] == intact["bundle_hash"]


def test_disputes_and_timelines_are_listed_shown_replayed_and_exported(duos, tmp_path):
    sites, case = dispute_files(tmp_path)
    assert duos("timeline", sites, *DAYS).status in (0, 1)
    outcome = json.loads(duos("dispute", case, "--format", "json").out)
    listed = document(duos, "list", "--mpan", DISPUTED)
    assert (listed[0]["decision_id"], {row["kind"] for row in listed}) == (
        outcome["decision_id"],
        {"dispute", "timeline"},
    )
    for run in document(duos, "list", "--runs"):
        replayed = document(duos, "replay", run["run"], "--today")
        assert (replayed["same"], replayed["changed_today"]) == (run["decisions"], 0)
    summary, _ = exported(duos, tmp_path, DISPUTED)
    assert summary["decisions"] == len(listed)
    assert [word for word in (NEIGHBOUR, "ZULU", "137.5", "sites.csv") if word in evidence_of(tmp_path / "b.zip")] == []
    shown = document(duos, "show", outcome["decision_id"], "--bundle", tmp_path / "b.zip")
    assert (shown["result"]["route"], float(shown["details"]["total_gbp"])) == (outcome["route"], outcome["total_gbp"])
    assert "Metered at 400 V" in duos("audit", "show", outcome["decision_id"]).out
