"""`duos explain`."""

from pathlib import Path
from typing import Annotated

import typer

from allocator.cli import options as o
from allocator.cli.groups import grouped
from allocator.core.errors import InputError


@grouped
def explain(
    mpan: Annotated[
        list[str], typer.Argument(metavar="MPAN", help="The core, the full MPAN as a bill prints it, or an MSID.")
    ],
    file: Annotated[Path | None, typer.Option("--file", metavar="FILE", help="A portfolio that holds it.")] = None,
    settings: Annotated[
        list[str] | None, typer.Option("--set", metavar="COLUMN=VALUE", help="State or change a fact.")
    ] = None,
    registration: Annotated[bool, typer.Option("--registration", help="It is a new registration.")] = False,
    full: Annotated[bool, typer.Option("--full", help="Every fact, rule and published figure.")] = False,
    on: o.On = None,
    *,
    to: o.Destination,
    reading: o.Reading,
    workspace: o.DataAndTrail,
) -> None:
    """Explain one decision briefly. A bare core with neither --file nor --set: the latest one recorded."""
    from allocator.api.explain import explain as explained
    from allocator.cli.explanation import show_explanation

    if to.out and file and to.out.resolve() == file.resolve():
        raise InputError(f"Cannot write {to.out}: it is the portfolio.")
    explanation = explained(
        " ".join(mpan),
        file,
        cells(settings or []),
        on=on,
        registration=registration,
        options=reading,
        workspace=workspace,
    )
    show_explanation(explanation, to, full)
    raise typer.Exit(o.ERRORS_FOUND if explanation.result["status"] == "error" else 0)


def cells(settings: list[str]) -> dict[str, str]:
    given: dict[str, str] = {}
    for setting in settings:
        name, equals, value = (part.strip() for part in setting.partition("="))
        if not name or not equals:
            raise InputError(f"--set takes COLUMN=VALUE, such as mic_kva=120, not '{setting}'.")
        if given.setdefault(name, value) != value:
            raise InputError(f"--set gives {name} two values.")
    return given
