"""An LLFC policy, checked or drafted, as the service gives it."""

import base64
from dataclasses import asdict
from datetime import date
from pathlib import Path

import polars as pl
from pydantic import BaseModel, Field

from allocator.api.output import open_table
from allocator.api.policy import PolicyCheck, draft_policy
from allocator.api.workspace import Workspace
from allocator.core.interruption import temporary_folder
from allocator.files.options import ReadOptions

_MOST_SHOWN = 500


class Cells(BaseModel):
    columns: list[str]
    rows: list[list[str | None]] = Field(description=f"The first {_MOST_SHOWN}.")
    total: int
    workbook: str = Field(description="Every row, as XLSX in base64.")


class PolicyFault(BaseModel):
    level: str = Field(description="error, for a code that cannot be given; gap; or unchecked, with no schedule.")
    distributor: str
    tariff: str | None
    row: int | None
    problem: str


class CheckedPolicy(BaseModel):
    summary: str
    failed: bool = Field(description="A policy with an error is not kept.")
    problems: list[PolicyFault]


class KeptPolicy(BaseModel):
    kept: bool
    table: Cells | None = None
    check: CheckedPolicy | None = None
    problem: str | None = Field(default=None, description="Why the kept policy cannot be read.")


class DraftedPolicy(BaseModel):
    table: Cells
    exceptions: Cells = Field(description="The register's MPANs that break the pattern.")
    notes: list[str]
    warnings: list[str]


def cells_of(table: pl.DataFrame) -> Cells:
    with temporary_folder() as folder:
        path = Path(folder) / "table.xlsx"
        with open_table(path, None, ()) as output:
            output.write(table)
            output.publish()
        workbook = base64.b64encode(path.read_bytes()).decode()
    rows = [list(row) for row in table.head(_MOST_SHOWN).cast(pl.String).iter_rows()]
    return Cells(columns=table.columns, rows=rows, total=table.height, workbook=workbook)


def checked_policy(found: PolicyCheck) -> CheckedPolicy:
    problems = [PolicyFault(**asdict(each)) for each in found.problems]
    return CheckedPolicy(summary=found.summary, failed=found.failed, problems=problems)


def drafted_policy(
    register: Path | None, options: ReadOptions, distributor: str | None, on: date | None, workspace: Workspace
) -> DraftedPolicy:
    found = draft_policy(register, distributor=distributor, on=on, options=options, workspace=workspace)
    table, exceptions = cells_of(found.table), cells_of(found.exceptions)
    return DraftedPolicy(table=table, exceptions=exceptions, notes=list(found.notes), warnings=list(found.warnings))
