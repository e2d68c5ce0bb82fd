"""Where a job's answer is written: a file, or standard output if there is no path."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, TYPE_CHECKING

from allocator.files.writing.staging import Staged

if TYPE_CHECKING:
    from allocator.files.writing.output import Output as Output


def open_table(
    path: Path | None, format: str | None, user_text: Collection[str], inputs: Collection[Path] = ()
) -> "Output":
    """Polars is imported only now, so that an answer on the terminal does without it."""
    from allocator.files.writing.output import open_output

    return open_output(path, format, user_text, inputs=inputs)


@contextmanager
def staged_file(path: Path) -> Iterator[IO[bytes]]:
    """It appears whole, once the block has ended without an error."""
    with Staged(path) as staged:
        with staged.reporting():
            yield staged.file
        staged.publish()


def write_document(path: Path, content: str | bytes) -> None:
    with staged_file(path) as file:
        file.write(content.encode() if isinstance(content, str) else content)
