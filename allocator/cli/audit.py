"""`duos audit`."""

import os
import re
import sys
from datetime import date
from itertools import islice
from pathlib import Path
from typing import Annotated, Any

import typer

from allocator.cli import audit_output as printing
from allocator.cli import options as o
from allocator.cli.console import print_safely, progress, say, warn
from allocator.core.errors import InputError
from allocator.core.words import counted

_TABLE_ROWS = 100
_CORE_DIGITS = 13
_PASSPHRASE = "DUOS_KEY_PASSPHRASE"
Run = Annotated[str | None, typer.Option("--run", metavar="ID", help="Of this run.")]
Bundle = Annotated[
    Path | None, typer.Option("--bundle", metavar="FILE", help="Read an exported bundle instead of the trail.")
]


def _days(
    on: Annotated[date | None, o.day_option("--on", help="Decided for this day.")] = None,
    first: Annotated[date | None, o.day_option("--from", help="Decided for this day or a later one.")] = None,
    last: Annotated[date | None, o.day_option("--to", help="Decided for this day or an earlier one.")] = None,
    since: Annotated[date | None, o.day_option("--since", help="Recorded on this day or later.")] = None,
    until: Annotated[date | None, o.day_option("--until", help="Recorded on this day or earlier.")] = None,
) -> dict[str, date | None]:
    if on and (first or last):
        raise InputError("Give --on, or --from and --to, but not both.")
    return {"first": on or first, "last": on or last, "since": since, "until": until}


Days = Annotated[dict[str, Any], o.OptionGroup(_days)]


def _refuse_mistaken(id: str | None) -> None:
    """What people give in place of an id."""
    if id and id.lower().endswith(".zip"):
        raise InputError(f"{id!r} is not a decision id. To read an exported bundle, put --bundle before it.")
    if id and len(id) == _CORE_DIGITS and id.isdigit():
        raise InputError(f"{id!r} is not a decision id. For an MPAN's decisions, run: duos audit list --mpan {id}")


def list_(
    mpan: Annotated[str | None, typer.Option("--mpan", metavar="MPAN", help="Of this MPAN or MSID.")] = None,
    *,
    days: Days,
    finding: Annotated[str | None, typer.Option(metavar="CODE", help="With this finding.")] = None,
    status: Annotated[str | None, typer.Option(metavar="ok|review|error", help="With this status.")] = None,
    run: Run = None,
    kind: Annotated[str | None, typer.Option(help="Of this kind of run: check, charges, dispute...")] = None,
    runs: Annotated[bool, typer.Option("--runs", help="List runs instead of decisions.")] = False,
    limit: Annotated[
        int | None, typer.Option(min=1, max=10**12, metavar="N", help="The newest N. Default: all; 100 in a table.")
    ] = None,
    bundle: Bundle = None,
    to: o.Destination,
    home: o.Home = None,
) -> None:
    """List recorded decisions or runs, newest first."""
    from allocator.api import audit

    search = audit.Search(mpan, run, kind, finding, status, **days)
    found = audit.each_listed(search, runs=runs, bundle=bundle, workspace=home)
    if limit is None and mpan is None and to.as_table:
        limit = _TABLE_ROWS
    count = printing.print_list(islice(found, limit), audit.RUN_COLUMNS if runs else audit.DECISION_COLUMNS, to)
    listed = counted(count, "run" if runs else "decision")
    more = f"The newest {listed}. There are more: raise --limit, or narrow the list."
    say(more if next(found, None) else f"{listed}.")
    warn([] if bundle else audit.loss_warnings(home))


def show(
    decision_id: Annotated[str, typer.Argument(metavar="DECISION_ID", help="From a result, or `duos audit list`.")],
    bundle: Bundle = None,
    format: o.Format = None,
    home: o.Home = None,
) -> None:
    """Explain a decision as it was then: its run, facts, rules and figures."""
    from allocator.api.audit import show_decision

    _refuse_mistaken(decision_id)
    printing.print_shown(show_decision(decision_id, bundle=bundle, workspace=home), format)


def verify(
    head: Annotated[str | None, typer.Option(metavar="HASH", help="A head hash that was kept elsewhere.")] = None,
    signature: Annotated[Path | None, typer.Option(metavar="FILE", help="A head from `duos audit sign`.")] = None,
    signer: Annotated[
        str | None, typer.Option(metavar="KEY", help="Who must have signed: a public key's file, or its fingerprint.")
    ] = None,
    bundle: Bundle = None,
    format: o.Format = None,
    home: o.Home = None,
) -> None:
    """Check that nothing recorded was changed, lost or reordered, and print the head hash."""
    from allocator.api.audit import verify_bundle, verify_trail

    if bundle and signature:
        raise InputError("A bundle holds its own signature. Leave out --signature.")
    whose = signer if signer is None or re.fullmatch(r"(?i)\s*(ed25519:.*|[0-9a-f]{64})?\s*", signer) else Path(signer)
    with progress("Verifying") as advance:
        if bundle:
            found = verify_bundle(bundle, head, signer=whose)
        else:
            found = verify_trail(head, signature=signature, signer=whose, progress=advance, workspace=home)
    if found["ok"] and not found["runs"]:
        raise InputError(f"Nothing is recorded in {found['folder']}, so there is nothing to verify.")
    printing.print_verified(found, format)
    raise typer.Exit(0 if found["ok"] else o.ERRORS_FOUND)


def replay(
    id: Annotated[
        str | None, typer.Argument(metavar="ID", help="A decision_id or a run. With --bundle, none means all.")
    ] = None,
    today: Annotated[bool, typer.Option("--today", help="Also show what today's rules and imports say.")] = False,
    limit: Annotated[int, typer.Option(min=1, metavar="N", help="List the differences of N decisions.")] = 1000,
    bundle: Bundle = None,
    *,
    to: o.Destination,
    rules: o.Rules = None,
    home: o.Home = None,
) -> None:
    """Decide again from the recorded facts, rules and data, and fail if an outcome differs."""
    from allocator.api import audit

    _refuse_mistaken(id)
    if rules and not today:
        say("Warning: a replay uses the recorded rules. Add --today to compare with those of --rules.")
    workspace = o.workspace(rules if today else None, home)
    with progress("Replaying") as advance:
        replayed = audit.replay(id, today=today, limit=limit, bundle=bundle, progress=advance, workspace=workspace)
    printing.print_replayed(replayed, to)
    raise typer.Exit(0 if replayed.ok else o.ERRORS_FOUND)


def export(
    mpans: Annotated[list[str] | None, typer.Argument(metavar="MPAN...", help="The MPANs or MSIDs.")] = None,
    flagged: Annotated[list[str] | None, typer.Option("--mpan", hidden=True)] = None,
    file: Annotated[Path | None, typer.Option("--file", metavar="FILE", help="Every MPAN in this table.")] = None,
    out: Annotated[
        Path | None, typer.Option(metavar="FILE.zip", help="Default: evidence-MPAN.zip, or evidence.zip.")
    ] = None,
    *,
    days: Days,
    run: Run = None,
    key: Annotated[Path | None, typer.Option(metavar="FILE", help="Sign the bundle with this private key.")] = None,
    format: o.Format = None,
    home: o.Home = None,
) -> None:
    """Write the evidence for some MPANs as a bundle, to be read in a browser or replayed."""
    from allocator.api.audit import Search, core_of, export_evidence, mpans_in, read_key

    listed, warnings = mpans_in(file) if file else ([], [])
    named = list(dict.fromkeys([*map(core_of, (*(mpans or ()), *(flagged or ()))), *listed]))
    if not named:
        raise InputError("Name the MPANs whose evidence is to be exported, or give a table of them with --file.")
    out = out or Path(f"evidence-{named[0]}.zip" if len(named) == 1 else "evidence.zip")
    signing = read_key(key, _passphrase) if key else None
    printing.print_exported(export_evidence(named, out, Search(run=run, **days), key=signing, workspace=home), format)
    warn(warnings)


def backup(
    folder: Annotated[Path, typer.Argument(metavar="FOLDER", help="A new folder, which may be on a network share.")],
    format: o.Format = None,
    home: o.Home = None,
) -> None:
    """Copy the whole data folder, even while it is in use, and verify the copy."""
    from allocator.api.audit import back_up

    with progress("Backing up") as advance:
        found = back_up(folder, progress=advance, workspace=home)
    printing.print_backed_up(found, format)
    raise typer.Exit(0 if found["ok"] else o.ERRORS_FOUND)


def resume(home: o.Home = None) -> None:
    """After a loss that no backup can mend: record what is missing, so that the trail takes runs again."""
    from allocator.api.audit import resume_trail

    print_safely([resume_trail(workspace=home) or "No run is missing, so nothing was recorded."])


def key(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="For the private key. The public one is FILE.pub.")],
    format: o.Format = None,
) -> None:
    """Make a key with which to sign heads and bundles."""
    from allocator.api.audit import create_key

    passphrase = _passphrase(new=True)
    printing.print_row(create_key(file, passphrase), format)
    say("Give the other party the public key or its fingerprint. Keep the private key to yourself.")
    warn([] if passphrase else ["The key has no passphrase, so anyone who can read its file can sign as you."])


def sign(
    key: Annotated[Path, typer.Option(metavar="FILE", help="Your private key, from `duos audit key`.")],
    out: Annotated[Path, typer.Option(metavar="FILE.json", help="A new file for the signed head.")],
    format: o.Format = None,
    home: o.Home = None,
) -> None:
    """Verify the trail, and sign its head."""
    from allocator.api.audit import read_key, sign_head

    signing = read_key(key, _passphrase)
    with progress("Verifying") as advance:
        signed = sign_head(signing, out, progress=advance, workspace=home)
    printing.print_row(signed, format)
    say("Keep the file elsewhere. To check against it: duos audit verify --signature FILE --signer KEY")


def _passphrase(new: bool = False) -> str | None:
    if _PASSPHRASE in os.environ or not (sys.stdin and sys.stdin.isatty()):
        if not new and not os.environ.get(_PASSPHRASE):
            raise InputError(f"The key needs its passphrase. Run this in a terminal, or set {_PASSPHRASE}.")
        return os.environ.get(_PASSPHRASE)
    asked = "Passphrase for the key" + " (or Enter for none)" * new
    return str(typer.prompt(asked, "", hide_input=True, confirmation_prompt=new, show_default=False, err=True))
