"""Options that are declared once, as a group, and reach a command as one value."""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import Any


class OptionGroup:
    """Stands in a parameter's `Annotated`. The parameters of `build` are the options, and its result is the value."""

    def __init__(self, build: Callable[..., object], without: str | None = None) -> None:
        self.build = build
        self.options = [each for name, each in inspect.signature(build).parameters.items() if name != without]


def grouped(command: Callable[..., None]) -> Callable[..., None]:
    """Shows Typer each group's options in place of the command's parameter."""
    groups: dict[str, OptionGroup] = {}
    shown: list[inspect.Parameter] = []
    for name, parameter in inspect.signature(command).parameters.items():
        group = getattr(parameter.annotation, "__metadata__", [None])[0]
        if isinstance(group, OptionGroup):
            groups[name] = group
        shown += groups[name].options if name in groups else [parameter]

    @wraps(command)
    def run(**given: Any) -> None:
        for name, group in groups.items():
            given[name] = group.build(**{option.name: given.pop(option.name) for option in group.options})
        command(**given)

    signature = inspect.Signature([each.replace(kind=each.KEYWORD_ONLY) for each in shown])
    vars(run)["__signature__"], run.__annotations__ = signature, {each.name: each.annotation for each in shown}
    return run
