"""Where a job's answer is written: a file, or standard output if there is no path."""

from collections.abc import Collection
from pathlib import Path
from typing import TYPE_CHECKING

from allocator.files.writing.staging import Staged

if TYPE_CHECKING:
    from allocator.files.writing.output import Output as Output


def open_table(
    path: Path | None, format: str | None, user_text: Collection[str], inputs: Collection[Path] = ()
) -> "Output":
    """Polars is imported only now, so that an answer on the terminal does without it."""
    from allocator.files.writing.output import open_output

    return open_output(path, format, user_text, inputs=inputs)


def write_document(path: Path, content: str | bytes) -> None:
    with Staged(path) as staged:
        with staged.reporting():
            staged.file.write(content.encode() if isinstance(content, str) else content)
        staged.publish()
