"""The `duos` command. Each command imports what it needs when it runs, so that help is instant."""

import gc
import os
import signal
import sys
from typing import Annotated

import typer

from allocator.cli import (
    allocate,
    audit,
    charges,
    dispute,
    explain,
    importing,
    interest,
    report,
    rules,
    schedules,
    serve,
    template,
    timeline,
)
from allocator.cli.console import say
from allocator.cli.tuning import tune
from allocator.core.errors import DuosError
from allocator.core.version import __version__
from audit.errors import AuditError

COULD_NOT_RUN = 2
# What a shell reports for any command whose reader has gone.
_PIPE_CLOSED = 141
_signals: list[int] = []

app = typer.Typer(
    name="duos",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    epilog="Exit status: 0 no errors found, 1 errors found, 2 could not run.",
)
app.command()(allocate.allocate)
app.command()(allocate.check)
app.command()(explain.explain)
app.command()(timeline.timeline)
app.command()(charges.charges)
app.command()(dispute.dispute)
app.command()(interest.interest)
app.command()(report.report)
app.command()(serve.serve)
app.command()(template.template)
app.command("import")(importing.import_)
app.add_typer(rules.app, name="rules")
app.add_typer(schedules.app, name="schedules")
app.add_typer(audit.app, name="audit")


def _show_version(wanted: bool) -> None:
    if wanted:
        print(__version__)
        raise typer.Exit


@app.callback()
def _duos(
    version: Annotated[bool, typer.Option("--version", callback=_show_version, help="Show the version.")] = False,
) -> None:
    """Allocate, check and explain Great Britain's distribution (DUoS) tariffs."""


def run() -> None:
    """The command as a process of its own."""
    tune("".join(sys.argv[1:2]))
    # Unwinding removes half-written output, which dying at once would leave.
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, _unwind)
    try:
        dispatch()
    except BaseException as error:
        # Polars turns a signal that arrives inside one of its calls into an error of its own.
        if _signals:
            sys.exit(128 + _signals[0])
        if isinstance(error, SystemExit) or os.environ.get("DUOS_TRACEBACK"):
            raise
        if isinstance(error, MemoryError):
            _stop("There is not enough memory.")
        # Python's own status for this is 1, which a script would take for a finished run.
        _stop(f"A fault in duos stopped the job: {error!r}. Set DUOS_TRACEBACK=1 to see where.")
    finally:
        # Else the interpreter walks every object several times on its way out, for up to a tenth of the run.
        gc.freeze()


def _unwind(number: int, _: object) -> None:
    _signals.append(number)
    raise KeyboardInterrupt


def dispatch() -> None:
    if len(sys.argv) > 2 and sys.argv[1].startswith("--") and sys.argv[1] not in ("--help", "--version", "--"):
        _stop(f"Options come after the command: duos COMMAND {sys.argv[1]} ...")
    try:
        app()
    except (BrokenPipeError, SystemExit) as error:
        # Typer and Rich answer a closed pipe with status 1, which here means that errors were found.
        if isinstance(error, SystemExit) and not isinstance(error.__context__, BrokenPipeError):
            raise
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
        sys.exit(_PIPE_CLOSED)
    except (DuosError, AuditError) as error:
        _stop(str(error))
    except OSError as error:
        _stop(f"{error.filename}: {error.strerror}." if error.filename else str(error))


def _stop(message: str) -> None:
    say(f"duos: {message}")
    sys.exit(COULD_NOT_RUN)
