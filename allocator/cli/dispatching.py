"""Runs the command that was asked for. Each imports what it needs when it runs, so that help is instant."""

import os
import sys
from collections.abc import Callable
from copy import copy
from functools import cache
from typing import Annotated

import typer

from allocator import AuditError
from allocator.cli import (
    audit,
    bands,
    cases,
    charges,
    explain,
    importing,
    inspecting,
    judgements,
    policy,
    portfolios,
    report,
    rules,
    schedules,
    serve,
)
from allocator.cli.claims import claims
from allocator.cli.console import print_safely, say
from allocator.cli.options import grouped
from allocator.core.errors import DuosError
from allocator.core.interruption import give_way

COULD_NOT_RUN = 2
# What a shell reports for any command whose reader has gone.
_PIPE_CLOSED = 141

app = typer.Typer(
    name="duos",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    epilog="Exit status: 0 no errors found, 1 errors found, 2 could not run.",
)


def _add(group: typer.Typer, *commands: Callable[..., None]) -> None:
    """Help lists them in the order in which they are added."""
    for command in commands:
        group.command(command.__name__.removesuffix("_"))(grouped(command))


def _group(name: str, help: str) -> typer.Typer:
    group = typer.Typer(no_args_is_help=True, help=help)
    app.add_typer(group, name=name)
    return group


_add(app, portfolios.allocate, portfolios.check, explain.explain, bands.bands, judgements.timeline, charges.charges)
_add(app, judgements.dispute, claims, inspecting.inspect)
_add(app, charges.interest, report.report, serve.serve, portfolios.template, importing.update, importing.import_)
_rules = _group("rules", "Read, prove, test, copy and compare rule packs.")
_add(_rules, rules.list_, rules.show, rules.lint, rules.test, rules.copy, rules.diff)
_schedules = _group("schedules", "List, show, lint, compare and withdraw the schedules of charges held.")
_add(_schedules, schedules.list_, schedules.coverage, schedules.show, schedules.lint, schedules.diff)
_add(_schedules, schedules.imports, schedules.withdraw, schedules.restore)
_policy = _group("policy", "Draft, check and keep a distributor's table of which LLFC it gives when.")
_add(_policy, policy.draft, policy.check, policy.keep, policy.forget)
_cases = _group("cases", "The register of cases: save each claim, and follow it to its refund.")
_add(_cases, cases.save, cases.list_, cases.show, cases.reopen, cases.amend, cases.mark, cases.undo)
_audit = _group("audit", "The audit trail: what was decided, from which facts, under which rules.")
_add(_audit, audit.list_, audit.show, audit.verify, audit.replay, audit.export)
_add(_audit, audit.backup, audit.resume, audit.key, audit.sign)


def _show_version(wanted: bool) -> None:
    if wanted:
        from allocator.api.version import version_lines

        print_safely(version_lines())
        raise typer.Exit


@app.callback()
def _duos(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version, and the rule engine in use.")
    ] = False,
) -> None:
    """Allocate, check and explain Great Britain's distribution (DUoS) tariffs."""


@cache
def _runner(name: str) -> Callable[..., object]:
    """Typer is given only the command that was named, if there is one, since it would prepare them all."""
    part = copy(app)
    part.registered_commands = [each for each in app.registered_commands if each.name == name]
    part.registered_groups = [each for each in app.registered_groups if each.name == name]
    return typer.main.get_command(part if part.registered_commands or part.registered_groups else app)


def dispatch() -> None:
    if len(sys.argv) > 2 and sys.argv[1].startswith("--") and sys.argv[1] not in ("--help", "--version", "--"):
        stop(f"Options come after the command: duos COMMAND {sys.argv[1]} ...")
    try:
        try:
            _runner("".join(sys.argv[1:2]))(prog_name="duos")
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
