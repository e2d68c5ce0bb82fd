"""Where a job's answer is written: a file, or standard output if there is no path."""

from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, TYPE_CHECKING

from allocator.core.interruption import temporary_folder
from allocator.files.writing.staging import Staged

if TYPE_CHECKING:
    import polars as pl

    from allocator.files.writing.output import Output as Output


def open_table(
    path: Path | None, format: str | None, user_text: Collection[str], inputs: Collection[Path] = ()
) -> "Output":
    """Polars is imported only now, so that an answer on the terminal does without it."""
    from allocator.files.writing.output import open_output

    return open_output(path, format, user_text, inputs=inputs)


def write_table(parts: "Iterable[pl.DataFrame]", path: Path, user_text: Collection[str]) -> int:
    """It returns the number of rows."""
    rows = 0
    with open_table(path, None, user_text) as output:
        for part in parts:
            output.write(part)
            rows += part.height
        output.publish()
    return rows


def table_bytes(frame: "pl.DataFrame", name: str, user_text: Collection[str]) -> bytes:
    """As a file of this name would hold it."""
    with temporary_folder() as folder:
        write_table([frame], Path(folder, name), user_text)
        return Path(folder, name).read_bytes()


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
