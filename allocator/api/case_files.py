"""The files that disputes and claims write: new cases, case files, letters and periods."""

import json
import os
import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import ExitStack
from itertools import zip_longest
from pathlib import Path
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

from allocator.api.claims import Claims
from allocator.api.common import Source
from allocator.api.dispute import DESCRIBED, Dispute, PreparedCase
from allocator.api.output import staged_file, write_document
from allocator.api.read_as import as_yaml
from allocator.api.register.changes import Saved
from allocator.api.register.saving import save_claims
from allocator.api.workspace import Workspace
from allocator.core.errors import InputError
from allocator.disputes.model import Outcome
from allocator.disputes.register.claiming import claim_of
from allocator.disputes.starting import Draft
from allocator.files.options import ReadOptions
from allocator.files.writing.output import Output, open_output
from allocator.files.writing.staging import Staged
from allocator.reports.case_file.documents import claims_letter
from allocator.reports.case_file.summary import shortcomings

_PAGES = (".html", ".htm")
_TABLES = (".csv", ".xlsx", ".parquet")


def investigate_into(
    prepare: Callable[[], PreparedCase], out: Path | None, letter: Path | None, print_csv: bool
) -> Dispute:
    if out and out.suffix.lower() not in (*_PAGES, ".json", *_TABLES):
        raise InputError(f"Cannot write {out}: the name must end in .html, .json, .csv, .xlsx or .parquet.")
    if letter and letter.suffix.lower() not in _PAGES:
        raise InputError(f"Cannot write {letter}: the name must end in .html.")
    if out and letter and out.resolve() == letter.resolve():
        raise InputError("--out and --letter name the same file.")
    prepared = prepare()
    with ExitStack() as stack:
        # Opened first, so that a file that cannot be written stops the job before anything is recorded.
        paths = [path for path in (out, letter) if path]
        files = [_opened(stack, path, prepared.files) for path in paths]
        files += [_opened(stack, None, ())] if print_csv else []
        found = prepared.run()
        for path, file in zip_longest(paths, files):
            if isinstance(file, Output):
                file.write(found.periods)
                file.finish()
                continue
            with file.reporting():
                if path.suffix.lower() in _PAGES:
                    file.file.write((found.request_letter() if path == letter else found.case_file()).encode())
                else:
                    file.file.write(f"{json.dumps(found.to_dict(), indent=2)}\n".encode())
        for file in files:
            file.publish()
    return found


def _opened(stack: ExitStack, path: Path | None, inputs: Sequence[Path]) -> Output | Staged:
    if path and path.suffix.lower() not in _TABLES:
        return stack.enter_context(Staged(path, inputs))
    user_text = ("supplier", "registered_tariff", "correct_tariff", "reason", "cause", "rates")
    return stack.enter_context(open_output(path, None, user_text, inputs=inputs))


def write_new_case(case: Path, portfolio: Path, draft: Callable[[], Draft]) -> Draft:
    if case.suffix.lower() not in (".yaml", ".yml"):
        raise InputError(f"Cannot write {case}: a new case's name must end in .yaml.")
    if case.exists():
        raise InputError(f"{case} already exists. Give the new case another name.")
    with Staged(case) as staged:
        drafted, name = draft(), _seen_from(case.resolve().parent, portfolio)
        with staged.reporting():
            staged.file.write(drafted.yaml(name).encode())
        staged.publish()
    return drafted


def check_claims_folder(folder: Path) -> None:
    """Old letters among new ones could be sent by mistake, and an edited case must not be lost."""
    if not folder.resolve().parent.is_dir():
        raise InputError(f"Cannot write {folder}: there is no folder {folder.parent}.")
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise InputError(f"{folder} already exists and is not an empty folder. Give the cases a new one.")


def worked_through(found: Claims, most: int | None) -> list[Dispute]:
    """The claims that ask for a change, in their order."""
    mpans = found.rows.filter("asks_change").drop_nulls("backdate_from")["mpan"].to_list()[:most]
    return found.disputes(mpans) if mpans else []


def write_claims(
    folder: Path,
    disputes: Sequence[Dispute],
    portfolio: Path,
    consumption: Sequence[Path],
    metered: Collection[str],
    choices: Mapping[str, Any],
) -> list[Path]:
    """Each case and its case file, and a letter for each recipient, which it returns. `choices` are those to keep."""
    folder.mkdir(exist_ok=True)
    name, readings = (
        _seen_from(folder.resolve(), portfolio),
        [_seen_from(folder.resolve(), each) for each in consumption],
    )
    for dispute in disputes:
        outcome = dispute._outcome
        fields = vars(outcome.case) | {"consumption": tuple(readings) if outcome.mpan in metered else ()}
        read_as = as_yaml(choices.get(DESCRIBED, ())) if fields["consumption"] else ""
        write_document(folder / f"{outcome.mpan}.yaml", Draft(fields, {}).yaml(name) + read_as)
        write_document(folder / f"{outcome.mpan}.html", dispute.case_file())
    letters = {folder / name: letter for name, letter in claims_letters(disputes)}
    for path, letter in letters.items():
        write_document(path, letter)
    return list(letters)


def write_papers(path: Path, disputes: Sequence[Dispute]) -> int:
    """The letters and the case files as one zip. It returns the number of letters."""
    letters = list(claims_letters(disputes))
    with staged_file(path) as file, ZipFile(file, "w", ZIP_DEFLATED) as archive:
        for name, letter in letters:
            archive.writestr(name, letter)
        for each in disputes:
            archive.writestr(f"case-file-{each._outcome.mpan}.html", each.case_file())
    return len(letters)


def claims_letters(disputes: Sequence[Dispute]) -> Iterator[tuple[str, str]]:
    """One for each recipient, with its file's name. No what-if is in a letter."""
    recipients: dict[tuple[str | None, str | None], list[Outcome]] = defaultdict(list)
    for outcome in (each._outcome for each in disputes):
        if not outcome.case.what_if and outcome.backdating != "not_allowed":
            who = outcome.current_supplier if outcome.route == "supplier" else outcome.distributor
            recipients[outcome.route, who].append(outcome)
    for number, ((route, who), outcomes) in enumerate(recipients.items(), 1):
        words = re.sub("[^a-z0-9]+", "-", f"{route} {who or ''}".lower())[:70].strip("-")
        yield f"letter-{number}-{words}.html", claims_letter(outcomes)


def not_ready(disputes: Sequence[Dispute]) -> list[str]:
    lacking = [name for each in disputes if not each._outcome.case.what_if for name in each._outcome.outstanding]
    advice = "Give the evidence and who asks with --details."
    return [f"Not every request is complete. {shortcomings(dict.fromkeys(lacking))} {advice}"] if lacking else []


def save_disputes(
    workspace: Workspace,
    disputes: Sequence[Dispute],
    portfolio: "Source",
    consumption: Sequence["Source"],
    options: ReadOptions,
    choices: Mapping[str, Any],
    metered: Collection[str] | None = None,
    amending: bool = True,
) -> list[Saved]:
    """Into the register. A what-if is no claim, and is left out."""
    claims = [claim_of(each._outcome) for each in disputes if not each._outcome.case.what_if]
    return save_claims(workspace, claims, portfolio, consumption, options, choices, metered, amending) if claims else []


def _seen_from(folder: Path, file: Path) -> str:
    nearby = file.resolve().anchor == folder.anchor
    return Path(os.path.relpath(file.resolve(), folder) if nearby else file.resolve()).as_posix()
