"""A saved case, made ready to be worked on again."""

from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import polars as pl
import yaml

from allocator.api.common import Source
from allocator.api.dispute import DESCRIBED, PreparedCase, prepare
from allocator.api.read_as import as_yaml
from allocator.api.workspace import Workspace
from allocator.core.errors import InputError
from allocator.disputes.pricing import OtherRates
from allocator.disputes.register.model import (
    Claim,
)
from allocator.disputes.register.store import Register
from allocator.files.options import ReadOptions
from allocator.files.writing.output import open_output
from allocator.files.writing.staging import Staged

CaseSource = Path | str | Mapping[str, Any]
Readings = Source | Sequence[Source] | None


def prepared(
    workspace: Workspace,
    case: CaseSource,
    portfolio: Source | None,
    consumption: Readings,
    options: ReadOptions | None,
    choices: Mapping[str, Any],
) -> PreparedCase:
    others = OtherRates.among(choices)
    said = {name: value for name, value in choices.items() if name not in OtherRates._fields}
    return prepare(case, portfolio, consumption, None, others, options, workspace, **said)


def saved_rows(claim: Claim) -> pl.DataFrame:
    if not claim.rows:
        raise InputError("The case was saved without its portfolio. Give the portfolio again.")
    return pl.DataFrame(claim.rows, dict.fromkeys((name for row in claim.rows for name in row), pl.String))


def saved_readings(claim: Claim) -> list[Path] | None:
    """Readings are too many to keep, and a claim must not shrink unnoticed for want of them."""
    for each in claim.consumption:
        if each is None or not Path(each).exists():
            name = Path(each).name if each else "a frame"
            raise InputError(f"The case was priced on readings in {name}, which is gone. Give the consumption again.")
    return [Path(each) for each in claim.consumption if each] or None


def write_case(workspace: Workspace, name: str, path: Path) -> list[Path]:
    """As a case file that `duos dispute` takes, with its rows beside it."""
    held = Register(workspace.trail).find(name)
    claim, rows = held.claim, path.with_name(f"{path.stem}-portfolio.csv")
    if path.suffix.lower() not in (".yaml", ".yml"):
        raise InputError(f"Cannot write {path}: a case's name must end in .yaml.")
    paths = [path, *[rows] * bool(claim.rows)]
    for each in filter(Path.exists, paths):
        raise InputError(f"{each} already exists. Give the case another name.")
    files = {"portfolio": rows.name if claim.rows else None, "consumption": list(filter(None, claim.consumption))}
    lines = [f"# Edit it, then run: duos cases amend {held.id} FILE"]
    lines += ["# It was priced on readings that came in no file. Name them as consumption."] * (
        None in claim.consumption
    )
    flags = [f"--{name.replace('_', '-')}" for name in OtherRates._fields if claim.choices.get(name)]
    lines += [f"# Give duos dispute {' and '.join(flags)}, as it was priced with that."] * bool(flags)
    fields = yaml.safe_dump({**claim.fields, **files}, sort_keys=False, allow_unicode=True)
    lines.append(fields + as_yaml(claim.choices.get(DESCRIBED, ())))
    with ExitStack() as stack:
        staged = stack.enter_context(Staged(path))
        with staged.reporting():
            staged.file.write("\n".join(lines).encode())
        if claim.rows:
            output = stack.enter_context(open_output(rows, None, (frame := saved_rows(claim)).columns))
            output.write(frame)
            output.publish()
        staged.publish()
    return paths
