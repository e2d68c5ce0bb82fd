"""Where a command's results go."""

from collections.abc import Collection
from contextlib import ExitStack
from pathlib import Path

import polars as pl

from allocator.core.errors import InputError
from allocator.core.interruption import temporary_folder
from allocator.files.writing.shared_rows import SharedRows
from allocator.files.writing.staging import Staged
from allocator.files.writing.writers import CsvWriter, JsonWriter, ParquetWriter, Writer

FILE_FORMATS = ("csv", "xlsx", "parquet", "json")
PRINTED_FORMATS = ("csv", "json")


def open_output(
    path: Path | None, format: str | None = None, user_text: Collection[str] = (), *, inputs: Collection[Path] = ()
) -> "Output":
    """A file's suffix gives its format; `format` is for standard output, where there is no path.

    The `user_text` columns may hold what users typed. The output may not replace one of the `inputs`.
    """
    if path is None and (format or "csv") not in PRINTED_FORMATS:
        raise InputError(f"Results are printed as csv or json, not {format}. Name a file with --out.")
    kind = (format or "csv") if path is None else path.suffix.lower()[1:]
    if kind not in FILE_FORMATS:
        raise InputError(f"Cannot write {path}: the name must end in .csv, .xlsx, .parquet or .json.")
    return Output(Staged(path, inputs), kind, user_text)


class Output:
    """Nothing is seen until `publish`. Leaving the context without it leaves nothing behind."""

    def __init__(self, staged: Staged, kind: str, user_text: Collection[str]) -> None:
        self.rows = 0
        # What the user should be told, once the output is finished.
        self.notes: list[str] = []
        self._staged, self._finished, self._user_text = staged, False, set(user_text)
        with ExitStack() as cleanup, staged.reporting():
            cleanup.enter_context(staged)
            self._writer = self._open_writer(kind, cleanup)
            self._cleanup = cleanup.pop_all()

    def __enter__(self) -> "Output":
        return self

    def __exit__(self, *_: object) -> None:
        self._cleanup.close()

    def write(self, frame: pl.DataFrame | SharedRows, kept: pl.DataFrame | None = None) -> None:
        """Every frame has the same columns. `kept` has the user's own, which follow them."""
        if kept is not None and kept.width:
            self._user_text.update(kept.columns)
            frame = frame.hstack(kept.get_columns())
        with self._staged.reporting():
            if isinstance(frame, pl.DataFrame):
                self._writer.write(frame)
            elif isinstance(self._writer, CsvWriter):
                with self._staged.syncing():
                    self._writer.write_shared(frame)
            else:
                self._writer.write(frame.frame())
        self.rows += frame.height

    def finish(self) -> None:
        """Do all that could still fail for want of space. Call it before committing to anything else."""
        if not self._finished:
            with self._staged.reporting():
                self.notes += self._writer.finish()
                self._staged.file.flush()
            self._finished = True

    def publish(self) -> None:
        self.finish()
        self._staged.publish()

    def _open_writer(self, kind: str, cleanup: ExitStack) -> Writer:
        file, self._staged.is_csv = self._staged.file, kind == "csv"
        if kind in PRINTED_FORMATS:
            return CsvWriter(file, self._user_text) if kind == "csv" else JsonWriter(file)
        scratch = Path(cleanup.enter_context(temporary_folder()))
        if kind == "parquet":
            return ParquetWriter(file, scratch)
        from allocator.files.writing.workbook import WorkbookWriter

        writer = WorkbookWriter(file, scratch)
        cleanup.callback(writer.abandon)
        return writer
