"""What was said of each of a case's meter files. It stays with the case, so that it is priced the same again."""

import codecs
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import yaml
from pydantic import ValidationError

from allocator.api.chosen_files import IGNORE, ChosenFile, by_header
from allocator.api.input_files import headers_of
from allocator.api.workspace import Workspace
from allocator.consumption.columns import COLUMNS
from allocator.consumption.files import as_told
from allocator.consumption.model import ReadingOptions
from allocator.core import cells
from allocator.core.errors import InputError
from allocator.disputes.case import READ_AS
from allocator.engine.documents import Document
from allocator.files.options import OptionsByFile, ReadOptions, sheet_of
from allocator.files.saved import settings_of
from allocator.files.tables.mapping import for_file, is_named

Described = Mapping[str, Any]
_ITSELF = ("id", "name", "kind")


def as_read(
    sources: Iterable[object], kept: Sequence[Described], said: ReadingOptions, options: ReadOptions, space: Workspace
) -> list[Described]:
    """Each file of which anything is said, as a ChosenFile. What is said now outranks what was `kept` for it."""
    earlier, found = {each["name"].casefold(): each for each in kept}, dict[str, Described]()
    for path in (each for each in sources if isinstance(each, Path)):
        metering, file = as_told(path, said, replace(options, sheet=options.other_sheet))
        file = replace(file, sheet=sheet_of(file, path.name))
        now = {**earlier.get(path.name.casefold(), {}), **settings_of(file), **metering.said}
        now |= {"encoding": codecs.lookup(file.encoding).name} if file.encoding else {}
        if mapped := _mapped(path, replace(file, sheet=now.get("sheet"), encoding=now.get("encoding")), space):
            taken = {*mapped.values()} - {IGNORE}
            now["columns"] = {header: ours for header, ours in now.get("columns", {}).items() if ours not in taken}
            now["columns"] |= mapped
        now |= {"id": "", "name": path.name, "kind": "consumption"}
        if found.setdefault(path.name, now) != now:
            raise InputError(f"Two meter files are called {path.name}, and are read in different ways. Rename one.")
    return [each for each in found.values() if _said(each)]


def _mapped(path: Path, options: ReadOptions, workspace: Workspace) -> dict[str, str]:
    """The job's mapping may also speak of the portfolio's columns, which are left out."""
    given = for_file(options.columns, path.name)
    mapping = {name: header for name, header in given.items() if name in COLUMNS or name.startswith(IGNORE)}
    return by_header(mapping, headers_of(path, "consumption", options, workspace), COLUMNS) if mapping else {}


def _said(described: Described) -> dict[str, Any]:
    return {name: value for name, value in described.items() if name not in _ITSELF}


def options_with(described: Sequence[Described], options: ReadOptions, workspace: Workspace) -> ReadOptions:
    """`described` comes from `as_read`, and so holds all that the options said of the files."""
    own = {each["name"]: ChosenFile.model_validate(each).own_options(workspace) for each in described}
    said: dict[str, Any] = vars(options) | {"own": own, "columns": {}, "of_meter_file": None}
    return OptionsByFile(**said) if own else options


def as_yaml(described: Sequence[Described]) -> str:
    """For the end of a case file."""
    files = {each["name"]: _said(each) for each in described if _said(each)}
    return yaml.safe_dump({READ_AS: files}, sort_keys=False, allow_unicode=True) if files else ""


def in_case_file(document: Document, paths: Sequence[str]) -> list[Described]:
    """`paths` are the case's consumption, as it gives them."""
    files, found = document.data[READ_AS] or {}, list[Described]()
    if not isinstance(files, Mapping) or not all(isinstance(each, Mapping) for each in files.values()):
        raise document.fault((READ_AS,), f"{READ_AS} holds entries such as usage.csv: {{unit: MWh}}.")
    for name, said in files.items():
        if not any(is_named(path, name) for path in paths):
            raise document.fault((READ_AS, name), f"{name} is not the name of one of the case's consumption files.")
        try:
            rising = {"rising": cells.flag(str(said["rising"]))} if "rising" in said else {}
            chosen = ChosenFile.model_validate({**said, **rising, "id": "", "name": name, "kind": "consumption"})
        except ValidationError as fault:
            first = fault.errors()[0]
            raise document.fault((READ_AS, name), f"{name}, {first['loc'][0]}: {first['msg']}.") from None
        except ValueError as reason:
            raise document.fault((READ_AS, name), f"{name}: rising {reason}.") from None
        found.append(chosen.model_dump(exclude_defaults=True))
    return found
