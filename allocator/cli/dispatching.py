"""Runs the command that was asked for. Each imports what it needs when it runs, so that help is instant."""

import os
import sys
from importlib import import_module
from typing import Annotated

import typer

from allocator import AuditError
from allocator.cli.console import say
from allocator.core.errors import DuosError
from allocator.core.interruption import give_way
from allocator.core.version import __version__

COULD_NOT_RUN = 2
# What a shell reports for any command whose reader has gone.
_PIPE_CLOSED = 141
# In the order that help lists them. Each is a function, or a Typer of subcommands, in a module of this package.
_COMMANDS = {
    "allocate": "allocate.allocate",
    "check": "allocate.check",
    "explain": "explain.explain",
    "timeline": "timeline.timeline",
    "charges": "charges.charges",
    "dispute": "dispute.dispute",
    "interest": "interest.interest",
    "report": "report.report",
    "serve": "serve.serve",
    "template": "template.template",
    "import": "importing.import_",
    "rules": "rules.app",
    "schedules": "schedules.app",
    "audit": "audit.app",
}

app = typer.Typer(
    name="duos",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    epilog="Exit status: 0 no errors found, 1 errors found, 2 could not run.",
)
for name, place in _COMMANDS.items():
    module, attribute = place.split(".")
    command = getattr(import_module(f"allocator.cli.{module}"), attribute)
    if isinstance(command, typer.Typer):
        app.add_typer(command, name=name)
    else:
        app.command(name)(command)


def _show_version(wanted: bool) -> None:
    if wanted:
        print(__version__)
        raise typer.Exit


@app.callback()
def _duos(
    version: Annotated[bool, typer.Option("--version", callback=_show_version, help="Show the version.")] = False,
) -> None:
    """Allocate, check and explain Great Britain's distribution (DUoS) tariffs."""


_run = typer.main.get_command(app)


def dispatch() -> None:
    if len(sys.argv) > 2 and sys.argv[1].startswith("--") and sys.argv[1] not in ("--help", "--version", "--"):
        stop(f"Options come after the command: duos COMMAND {sys.argv[1]} ...")
    try:
        _run()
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
