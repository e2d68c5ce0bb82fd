"""The commands for a distributor's LLFC policy: draft, check, keep and forget."""

from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from allocator.cli import options as o
from allocator.cli.console import emit, print_table, say, warn, write_frame
from allocator.core.errors import InputError

if TYPE_CHECKING:
    from allocator.api.policy import PolicyCheck

_PROBLEM_COLUMNS = ("level", "distributor", "tariff", "row", "problem")
_EXCEPTIONS_NAMED = 10


def draft(
    register: Annotated[
        Path | None, typer.Argument(metavar="[REGISTER]", help="Existing MPANs, with their LLFCs and other facts.")
    ] = None,
    distributor: Annotated[str | None, typer.Option(help="The distributor's id. Needed with no register.")] = None,
    gsp_group: Annotated[str | None, typer.Option(help="Only this GSP group.")] = None,
    exceptions: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write the MPANs that break the pattern to this file.")
    ] = None,
    on: o.On = None,
    *,
    to: o.Destination,
    reading: o.Reading,
    workspace: o.Data,
) -> None:
    """Draft a policy from a register of existing MPANs, or list the codes to choose from."""
    from allocator.api.policy import draft_policy

    if exceptions and (not register or (to.out and exceptions.resolve() == to.out.resolve())):
        raise InputError("--exceptions needs a register, and a file of its own.")
    inputs = [register, *reading.files] if register else []
    with to.open_unless_table(("description",), inputs) as output:
        found = draft_policy(
            register, distributor=distributor, gsp_group=gsp_group, on=on, options=reading, workspace=workspace
        )
        if exceptions:
            write_frame(found.exceptions, o.OutputChoice(out=exceptions), (), *inputs)
        if output:
            output.write(found.table)
            output.publish()
        else:
            print_table(found.table.iter_rows(named=True), found.table.columns)
    warn([*found.warnings, *(output.notes if output else ())])
    say(*found.notes)
    if found.exceptions.height and not exceptions:
        named = found.exceptions.head(_EXCEPTIONS_NAMED).iter_rows()
        say(*(f"  {mpan} has {own}, where row {row} gives {usual}." for mpan, _, own, usual, row in named))
        say("--exceptions FILE writes them all.")


def check(
    file: Annotated[Path | None, typer.Argument(metavar="[FILE]", help="The policy. Default: the kept one.")] = None,
    on: o.On = None,
    *,
    to: o.Destination,
    workspace: o.Data,
) -> None:
    """Check a policy against the schedules, and for gaps and overlaps."""
    from allocator.api.policy import check_policy

    if file and to.out and file.resolve() == to.out.resolve():
        raise InputError(f"{to.out} is the policy itself. Give --out another file.")
    found = check_policy(file, on=on, workspace=workspace)
    _report(found, to)
    raise typer.Exit(o.ERRORS_FOUND if found.failed else 0)


def keep(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="The policy.")], on: o.On = None, *, workspace: o.Data
) -> None:
    """Check a policy and keep it in the data folder, so that every command and the service use it."""
    from allocator.api.policy import keep_policy

    found = keep_policy(file, on, workspace)
    _report(found, o.OutputChoice())
    say("It was not kept. Correct its errors." if found.failed else f"It is now kept in {workspace.home}.")
    raise typer.Exit(o.ERRORS_FOUND if found.failed else 0)


def forget(*, workspace: o.Data) -> None:
    """Stop using the kept policy. The audit trail still holds it for the decisions that it made."""
    from allocator.api.policy import forget_policy

    forget_policy(workspace)
    say("No LLFC policy is kept now.")


def _report(found: "PolicyCheck", to: o.OutputChoice) -> None:
    if found.problems or not to.as_table:
        emit([asdict(each) for each in found.problems], _PROBLEM_COLUMNS, to)
    say(found.summary)
