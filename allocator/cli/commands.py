"""Every command, in the order that help lists them."""

from importlib import import_module

import typer

# Each is a function, or a Typer of subcommands, in a module of this package.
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


def add_commands(app: typer.Typer) -> None:
    for name, place in _COMMANDS.items():
        module, attribute = place.split(".")
        command = getattr(import_module(f"allocator.cli.{module}"), attribute)
        if isinstance(command, typer.Typer):
            app.add_typer(command, name=name)
        else:
            app.command(name)(command)
