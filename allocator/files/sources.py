"""A file on disk: whether it can be read, what kind it is, and its hash."""

import hashlib
import shutil
import tempfile
import threading
from concurrent.futures import Future
from pathlib import Path
from typing import Literal

from allocator.core.errors import InputError
from allocator.core.interruption import tidied_draft, uninterrupted
from allocator.core.limits import MAX_FILE_BYTES
from allocator.files.archives import is_zip
from allocator.files.delimited.decoding import wide_encoding

Kind = Literal["text", "xlsx", "parquet", "json"]

_NOT_TABLES: dict[bytes | tuple[bytes, ...], str] = {
    b"\xd0\xcf\x11\xe0": "is an old (.xls) or password-protected workbook. Save it as XLSX, with no password",
    b"%PDF": "is a PDF, not a table. Ask for the data as CSV or XLSX",
    (b"\x1f\x8b", b"\x28\xb5\x2f\xfd", b"7z\xbc\xaf"): "is compressed. Unpack it first",
}


class SourceFile:
    def __init__(self, path: Path) -> None:
        self.name = path.name.encode(errors="replace").decode() or str(path)
        self.path = path
        try:
            if path.is_fifo():
                self._keep_a_copy()
            elif path.exists() and not path.is_file():
                raise InputError(f"{path} is {'a folder, ' if path.is_dir() else ''}not a file.")
            self._stamp = self._stamp_now()
            with self.path.open("rb") as file:
                start = file.read(4096)
        except FileNotFoundError:
            raise InputError(f"{path} does not exist.") from None
        except (OSError, ValueError) as error:
            raise InputError(f"{path} cannot be read: {getattr(error, 'strerror', None) or error}.") from None
        if self._stamp[0] > MAX_FILE_BYTES:
            raise InputError(f"{self.name} is over the limit of {MAX_FILE_BYTES:,} bytes.")
        self.kind = self._kind(start)
        self._digest: Future[str] | None = None

    def start_hashing(self) -> Future[str]:
        """Hashing releases the interpreter, so it overlaps with reading."""
        if self._digest is None:
            self._digest = Future()
            threading.Thread(target=self._hash, args=(self._digest,), daemon=True).start()
        return self._digest

    def check_unchanged(self) -> None:
        if self._stamp_now() != self._stamp:
            raise InputError(f"{self.name} changed while it was being read. Try again once it has been saved.")

    def _keep_a_copy(self) -> None:
        """A pipe can be read only once."""
        with uninterrupted():
            self._copy = tempfile.NamedTemporaryFile(prefix="duos-")  # noqa: SIM115 - it lasts as long as this object
            tidied_draft(self, Path(self._copy.name), self._copy.close)
        with self.path.open("rb") as pipe:
            shutil.copyfileobj(pipe, self._copy)
        self._copy.flush()
        self.path = Path(self._copy.name)

    def _stamp_now(self) -> tuple[int, int]:
        status = self.path.stat()
        return status.st_size, status.st_mtime_ns

    def _hash(self, result: Future[str]) -> None:
        try:
            digest = hashlib.sha256()
            with self.path.open("rb") as file:
                while chunk := file.read(4_000_000):
                    digest.update(chunk)
            result.set_result(digest.hexdigest())
        except OSError as error:
            result.set_exception(InputError(f"{self.name} cannot be read: {error.strerror}."))

    def _kind(self, start: bytes) -> Kind:
        """By content, because files get renamed."""
        for magic, reason in _NOT_TABLES.items():
            if start.startswith(magic):
                raise InputError(f"{self.name} {reason}.")
        if is_zip(start):
            return "xlsx"
        if start.startswith(b"PAR1"):
            return "parquet"
        text = start.decode(wide_encoding(start) or "utf-8", "replace").lstrip("\ufeff \t\r\n")
        if text.lower().startswith(("<html", "<!doctype", "<?xml", "<table")):
            raise InputError(f"{self.name} is a web page or XML. Open it in a spreadsheet and save it as XLSX or CSV.")
        opens_json = text.startswith("{") or (text.startswith("[") and text[1:].lstrip().startswith(("{", "]", "[")))
        return "json" if opens_json or (text and self.path.suffix.lower() in (".json", ".jsonl")) else "text"
