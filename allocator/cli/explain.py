"""`duos explain`, and how an explanation is printed."""

import json
from pathlib import Path
from typing import Annotated

import typer

import allocator
from allocator.cli import options as o
from allocator.cli.console import emit, line_width, print_json, print_text, styled
from allocator.core.errors import InputError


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
    reading: o.ReadingOne,
    workspace: o.DataAndTrail,
) -> None:
    """Explain one decision briefly. A bare core with neither --file nor --set: the latest one recorded."""
    from allocator.api.output import write_document

    if to.out and file and to.out.resolve() == file.resolve():
        raise InputError(f"Cannot write {to.out}: it is the portfolio.")
    stated = cells(settings or [])
    explanation = allocator.explain(
        " ".join(mpan), file, stated, on=on, registration=registration, options=reading, workspace=workspace
    )
    # JSON has the whole explanation; the other formats of a file have the result's row.
    if to.as_table:
        print_explanation(explanation, full)
    elif to.kind != "json":
        emit([explanation.result], list(explanation.result), to)
    elif to.out:
        write_document(to.out, json.dumps(explanation.to_dict(), indent=2, default=str))
    else:
        print_json(explanation.to_dict())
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


def print_explanation(explanation: "allocator.Explanation", full: bool) -> None:
    from allocator.api.text.explanation import details, opening

    brief = opening(explanation, full)
    print(styled(brief.title, brief.verdict or "bold"))
    for gutter, words, each in brief.rows(line_width()):
        print(styled(gutter, "dim") + styled(words, each.level))
    if full:
        print_text(details(explanation))
