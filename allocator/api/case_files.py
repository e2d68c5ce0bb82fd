"""The files that a dispute writes: a new case, the case file, the draft request and the periods."""

import json
import os
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from pathlib import Path

from allocator.api.dispute import Dispute, PreparedCase
from allocator.core.errors import InputError
from allocator.disputes.starting import Draft
from allocator.files.writing.output import open_output
from allocator.files.writing.staging import Staged

_PAGES = (".html", ".htm")
_TABLES = (".csv", ".xlsx", ".parquet")


def investigate_into(
    prepare: Callable[[], PreparedCase], out: Path | None, letter: Path | None, print_csv: bool
) -> Dispute:
    _check_names(out, letter)
    prepared = prepare()
    with ExitStack() as stack:
        # Opened first, so that a file that cannot be written stops the job before anything is recorded.
        wanted = [(out, "case_file"), (letter, "request_letter")]
        writers = [_writer(stack, path, page, prepared.files) for path, page in wanted if path]
        writers += [_writer(stack, None, "", ())] if print_csv else []
        found = prepared.run()
        for publish in [write(found) for write in writers]:
            publish()
    return found


def _check_names(out: Path | None, letter: Path | None) -> None:
    if out and out.suffix.lower() not in (*_PAGES, ".json", *_TABLES):
        raise InputError(f"Cannot write {out}: the name must end in .html, .json, .csv, .xlsx or .parquet.")
    if letter and letter.suffix.lower() not in _PAGES:
        raise InputError(f"Cannot write {letter}: the name must end in .html.")
    if out and letter and out.resolve() == letter.resolve():
        raise InputError("--out and --letter name the same file.")


def _writer(
    stack: ExitStack, path: Path | None, page: str, inputs: Sequence[Path]
) -> Callable[[Dispute], Callable[[], None]]:
    """A function that writes the file out of sight, and returns the one that puts it in place."""
    if path is None or path.suffix.lower() in _TABLES:
        user_text = ("supplier", "registered_tariff", "correct_tariff", "reason", "cause", "rates")
        output = stack.enter_context(open_output(path, None, user_text, inputs=inputs))

        def table(found: Dispute) -> Callable[[], None]:
            output.write(found.periods)
            output.finish()
            return output.publish

        return table
    staged, as_page = stack.enter_context(Staged(path, inputs)), path.suffix.lower() in _PAGES

    def document(found: Dispute) -> Callable[[], None]:
        text = getattr(found, page)() if as_page else json.dumps(found.to_dict(), indent=2) + "\n"
        with staged.reporting():
            staged.file.write(text.encode())
        return staged.publish

    return document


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
