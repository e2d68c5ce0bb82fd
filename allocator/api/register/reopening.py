"""A saved case, made ready to be worked on again."""

import json
from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import polars as pl
import yaml

from allocator.api.chosen_files import ChosenFile
from allocator.api.common import Source
from allocator.api.dispute import Dispute, prepare
from allocator.api.workspace import Workspace
from allocator.core.errors import InputError
from allocator.disputes.pricing import OtherRates
from allocator.disputes.register.model import (
    Claim,
)
from allocator.disputes.register.store import Register
from allocator.files.options import OptionsByFile, ReadOptions
from allocator.files.writing.output import open_output
from allocator.files.writing.staging import Staged

# Among a claim's choices: what the user said of each consumption file, as a ChosenFile.
DESCRIBED = "files"

CaseSource = Path | str | Mapping[str, Any]
Readings = Source | Sequence[Source] | None


def investigated(
    workspace: Workspace,
    case: CaseSource,
    portfolio: Source | None,
    consumption: Readings,
    options: ReadOptions | None,
    choices: Mapping[str, Any],
) -> Dispute:
    metering = {name: value for name, value in choices.items() if name not in (*OtherRates._fields, DESCRIBED)}
    if described := described_files(choices):
        own = {each.name: each.own_options(workspace) for each in described}
        said = dict(vars(options or ReadOptions()))
        said["own"] = own | dict(said.get("own", {}))
        options = OptionsByFile(**said)
    others = OtherRates(*(bool(choices.get(name)) for name in OtherRates._fields))
    return prepare(case, portfolio, consumption, None, others, options, workspace, **metering).run()


def described_files(choices: Mapping[str, Any]) -> list[ChosenFile]:
    return [ChosenFile.model_validate(each) for each in choices.get(DESCRIBED, ())]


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
    lines += [f"# It was priced with {json.dumps(claim.choices)}."] * bool(claim.choices)
    lines.append(yaml.safe_dump({**claim.fields, **files}, sort_keys=False, allow_unicode=True))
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
