"""The files that a dispute writes: a new case, the case file, the draft request and the periods."""

import json
import os
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from itertools import zip_longest
from pathlib import Path

from allocator.api.dispute import Dispute, PreparedCase
from allocator.core.errors import InputError
from allocator.disputes.starting import Draft
from allocator.files.writing.output import Output, open_output
from allocator.files.writing.staging import Staged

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
        drafted, folder = draft(), case.resolve().parent
        nearby = portfolio.resolve().anchor == folder.anchor
        name = Path(os.path.relpath(portfolio.resolve(), folder) if nearby else portfolio.resolve()).as_posix()
        with staged.reporting():
            staged.file.write(drafted.yaml(name).encode())
        staged.publish()
    return drafted
