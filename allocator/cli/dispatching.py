"""Runs the command that was asked for. Each imports what it needs when it runs, so that help is instant."""

import os
import sys
from collections.abc import Callable
from functools import cache
from importlib import import_module
from typing import Annotated

import typer

from allocator import AuditError
from allocator.cli.console import print_safely, say
from allocator.cli.options import grouped
from allocator.core.errors import DuosError
from allocator.core.interruption import give_way

COULD_NOT_RUN = 2
# What a shell reports for any command whose reader has gone.
_PIPE_CLOSED = 141

# Each command with its module in this package, in the order in which help lists them.
_COMMANDS = {
    "allocate": "portfolios",
    "check": "portfolios",
    "explain": "explain",
    "bands": "bands",
    "timeline": "judgements",
    "charges": "charges",
    "dispute": "judgements",
    "claims": "claims",
    "inspect": "inspecting",
    "interest": "charges",
    "report": "report",
    "serve": "serve",
    "template": "portfolios",
    "update": "importing",
    "import_": "importing",
}
# The modules that are each a group of commands: its help, and its commands.
_GROUPS = {
    "rules": ("Read, prove, test, copy and compare rule packs.", "list_ show lint test copy diff"),
    "schedules": (
        "List, show, lint, compare and withdraw the schedules of charges held.",
        "list_ coverage show lint diff imports withdraw restore",
    ),
    "policy": ("Draft, check and keep a distributor's table of which LLFC it gives when.", "draft check keep forget"),
    "cases": (
        "The register of cases: save each claim, and follow it to its refund.",
        "save list_ show reopen amend mark undo",
    ),
    "audit": (
        "The audit trail: what was decided, from which facts, under which rules.",
        "list_ show verify replay export backup resume key sign",
    ),
}


def _add(group: typer.Typer, module: str, function: str) -> None:
    group.command(function.removesuffix("_"))(grouped(getattr(import_module(f"allocator.cli.{module}"), function)))


def _show_version(wanted: bool) -> None:
    if wanted:
        from allocator.api.version import version_lines

        print_safely(version_lines())
        raise typer.Exit


def _duos(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version, and the rule engine in use.")
    ] = False,
) -> None:
    """Allocate, check and explain Great Britain's distribution (DUoS) tariffs."""


@cache
def runner(name: str) -> Callable[..., object]:
    """Only the command that was named is imported and prepared, if there is one."""
    commands = [each for each in _COMMANDS if each.removesuffix("_") == name]
    groups = [each for each in _GROUPS if each == name]
    if not (commands or groups):
        commands, groups = list(_COMMANDS), list(_GROUPS)
    app = typer.Typer(
        name="duos",
        callback=_duos,
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        epilog="Exit status: 0 no errors found, 1 errors found, 2 could not run.",
    )
    for command in commands:
        _add(app, _COMMANDS[command], command)
    for module in groups:
        help, functions = _GROUPS[module]
        app.add_typer(group := typer.Typer(no_args_is_help=True, help=help), name=module)
        for function in functions.split():
            _add(group, module, function)
    return typer.main.get_command(app)


def dispatch() -> None:
    if len(sys.argv) > 2 and sys.argv[1].startswith("--") and sys.argv[1] not in ("--help", "--version", "--"):
        stop(f"Options come after the command: duos COMMAND {sys.argv[1]} ...")
    try:
        try:
            runner("".join(sys.argv[1:2]))(prog_name="duos")
        finally:
            # Else a closed pipe or a full disk would be met only as Python exits, too late to be answered.
            sys.stdout.flush()
    except (BrokenPipeError, SystemExit) as error:
        # Typer and Rich answer a closed pipe with status 1, which here means that errors were found.
        if isinstance(error, SystemExit) and not isinstance(error.__context__, BrokenPipeError):
            raise
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
        sys.exit(_PIPE_CLOSED)
    except (DuosError, AuditError) as error:
        stop(str(error))
    except OSError as error:
        stop(f"{error.filename}: {error.strerror}." if error.filename else str(error))


def stop(message: str) -> None:
    give_way()
    say(f"duos: {message}")
    sys.exit(COULD_NOT_RUN)
