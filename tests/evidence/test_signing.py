"""Whose bundle or head it is."""

import json
import shutil
import stat

import pytest

from allocator.api import audit
from allocator.api.allocate import check
from allocator.api.workspace import Workspace
from tests.evidence.portfolios import BAND_TWO, EXAMPLE, ON, alter_database, checked, document
from tests.evidence.test_bundles import members_of, with_fields, zipped


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    """Two keys, a bundle signed with each and one with neither, and the home that they came from."""
    folder = tmp_path_factory.mktemp("signed")
    workspace = Workspace(folder / "home")
    check(EXAMPLE, on=ON, workspace=workspace)
    for name in ("ours", "theirs"):
        (folder / f"{name}.txt").write_text(audit.create_key(folder / name)["fingerprint"])
        key = audit.read_key(folder / name)
        audit.export_evidence(BAND_TWO, folder / f"{name}.zip", key=key, workspace=workspace)
    audit.export_evidence(BAND_TWO, folder / "unsigned.zip", workspace=workspace)
    workspace.trail.close()
    return folder


def test_a_bundle_is_checked_against_a_public_key_or_its_fingerprint(duos, made):
    fingerprint, bundle = (made / "ours.txt").read_text(), ["--bundle", made / "ours.zip"]
    for signer in (made / "ours.pub", fingerprint, f" {fingerprint.upper().removeprefix('ED25519:')} "):
        found = document(duos, "verify", *bundle, "--signer", signer)
        assert (found["signed_by"], found["signer_checked"]) == (fingerprint, True)
    assert "Anyone can make a key" in duos("audit", "verify", *bundle).out
    assert document(duos, "replay", *bundle)["same"] == 1


@pytest.mark.parametrize(("name", "said"), [("theirs.zip", "is signed by ed25519:"), ("unsigned.zip", "is not signed")])
def test_anothers_signature_or_none_fails(duos, made, name, said):
    ran = duos("audit", "verify", "--bundle", made / name, "--signer", made / "ours.pub")
    assert (ran.status, said in ran.out) == (1, True)


def with_signature(**fields):
    return lambda members: members | {"signature.json": json.dumps(json.loads(members["signature.json"]) | fields)}


def test_a_signature_covers_its_own_bundle_only(duos, made, tmp_path):
    theirs = json.loads(members_of(made / "theirs.zip")["signature.json"])
    changes = [
        (with_fields({"band": 1}), "is for another export"),
        (with_signature(public_key=theirs["public_key"]), "did not sign"),
        (with_signature(head=theirs["head"]), "did not sign"),
        (with_signature(signature="00"), "did not sign"),
        *((with_signature(**{name: 1.5 if name != "format" else None}), "is not a signature") for name in theirs),
    ]
    for change, said in changes:
        ran = duos("audit", "verify", "--bundle", zipped(tmp_path / "b.zip", change(members_of(made / "ours.zip"))))
        assert (ran.status, said in ran.out) == (1, True), ran


def test_a_signed_head_holds_the_trail_to_it(duos, made, home, tmp_path):
    shutil.copytree(made / "home", home)
    out, signer = tmp_path / "head.json", ["--signer", made / "ours.pub"]
    checked(duos)
    document(duos, "sign", "--key", made / "ours", "--out", out)
    checked(duos)
    assert document(duos, "verify", "--signature", out, *signer)["kept_head_at"] == 5
    assert duos("audit", "verify", "--signature", out, "--signer", made / "theirs.pub").status == 1
    assert "not in the chain" in duos("audit", "verify", "--signature", out, *signer, "--home", made / "home").out
    alter_database(home, "UPDATE runs SET kind = 'other' WHERE seq = 1")
    ran = duos("audit", "sign", "--key", made / "ours", "--out", tmp_path / "again.json")
    assert (ran.status, "does not verify" in ran.err, (tmp_path / "again.json").exists()) == (2, True, False)


def test_a_key_with_a_passphrase(duos, made, home, tmp_path, monkeypatch):
    shutil.copytree(made / "home", home)
    key, out = tmp_path / "key", tmp_path / "e.zip"
    monkeypatch.setenv("DUOS_KEY_PASSPHRASE", "£ 唤")
    fingerprint = document(duos, "key", key)["fingerprint"]
    assert (stat.S_IMODE(key.stat().st_mode), "ENCRYPTED" in key.read_text()) == (0o600, True)
    assert document(duos, "export", BAND_TWO, "--out", out, "--key", key)["signed_by"] == fingerprint
    for passphrase, said in (("another", "passphrase is wrong"), ("", "needs its passphrase")):
        monkeypatch.setenv("DUOS_KEY_PASSPHRASE", passphrase)
        ran = duos("audit", "export", BAND_TWO, "--out", out, "--key", key)
        assert (ran.status, said in ran.err) == (2, True)
    assert document(duos, "verify")["runs"] == 5


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ("key ours", "never replaced"),
        ("key nowhere/key", "No such file"),
        ("sign --key ours.pub --out new.json", "the public half"),
        ("sign --key ours.zip --out new.json", "not an Ed25519 key"),
        ("sign --key absent --out new.json", "Cannot read the key"),
        ("sign --key ours --out ours", "it exists"),
        ("verify --bundle ours.zip --signer ours.zip", "not a public Ed25519 key"),
        ("verify --bundle ours.zip --signer ed25519:12", "not a key's fingerprint"),
        ("verify --signer ours.pub", "Give --signature"),
    ],
)
def test_mistakes(duos, made, monkeypatch, arguments, said):
    monkeypatch.chdir(made)
    monkeypatch.setenv("DUOS_HOME", "home")
    ran = duos("audit", *arguments.split())
    assert (ran.status, said in ran.err) == (2, True), ran.err
