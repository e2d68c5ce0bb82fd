"""An empty portfolio for users to fill in."""

from pathlib import Path

from allocator.api.output import write_document
from allocator.api.workspace import Workspace
from allocator.core.errors import InputError
from allocator.portfolio.template import template_csv, template_workbook

_FORMATS = {".xlsx": template_workbook, ".csv": template_csv}


def template_bytes(suffix: str = ".xlsx", *, workspace: Workspace | None = None) -> bytes:
    """The content of a template, with the columns of the workspace's rule pack."""
    if suffix.lower() not in _FORMATS:
        raise InputError("A template's name must end in .xlsx or .csv.")
    return _FORMATS[suffix.lower()]((workspace or Workspace()).pack.job().vocabulary)


def write_template(path: Path | str, *, replace: bool = False, workspace: Workspace | None = None) -> None:
    path = Path(path)
    content = template_bytes(path.suffix, workspace=workspace)
    # A template that exists has probably been filled in.
    if path.is_file() and not replace:
        raise InputError(f"{path} already exists. Give another name, or add --force to replace it.")
    write_document(path, content)
