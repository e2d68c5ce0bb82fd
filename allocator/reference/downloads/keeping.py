"""The files downloaded so far, under home/downloads. It is only a cache: any of it may be deleted."""

import json
import re
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from http import HTTPStatus
from http.client import HTTPResponse
from pathlib import Path
from urllib.parse import unquote, urlsplit

from filelock import FileLock, Timeout

from allocator.core.file_names import harmless_name
from allocator.reference.downloads.client import Client, DownloadError, copy_body, shown
from allocator.reference.downloads.model import Offered, PublishedHash
from allocator.reference.store.adding import LOCK_WAIT_SECONDS
from allocator.reference.store.index import digest_of
from audit.durable import put_in_place

_LFS_POINTER = re.compile(rb"version https://git-lfs\S+\r?\n(?:.*\n)*?oid sha256:([0-9a-f]{64})\r?\nsize (\d+)\s*")
_WEB_PAGE = re.compile(rb"\s*<(?:!doctype html|html|head)", re.IGNORECASE)
_HEAD_BYTES = 1024
# The request header that asks "unless it is still this one", by the response header that says which it is.
_UNLESS = {"ETag": "If-None-Match", "Last-Modified": "If-Modified-Since"}


class Downloads:
    def __init__(self, home: Path, client: Client) -> None:
        self.root, self._client = home / "downloads", client
        # The files whose content came over the network in this job, and those of them that had no hash.
        self.fetched = self.unverified = 0

    @contextmanager
    def locked(self) -> Iterator[None]:
        for folder in (self.root.parent, self.root):
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        try:
            lock = FileLock(self.root / "lock").acquire(timeout=LOCK_WAIT_SECONDS)
        except Timeout:
            raise DownloadError(f"Another download into {self.root} is still running. Try again later.") from None
        with lock:
            yield

    def fetch(self, file: Offered, shelf: str) -> Path:
        """The whole file on this machine, checked against its published hash where it has one."""
        path = file.at if isinstance(file.at, Path) else self._kept(file, file.at, self.root / shelf)
        with path.open("rb") as content:
            pointer = _LFS_POINTER.fullmatch(content.read(_HEAD_BYTES))
        if not pointer:
            return path
        if not file.large_at:
            raise DownloadError(f"{file.path} is only a Git LFS pointer. Run git lfs pull in that copy.")
        hash = PublishedHash("sha256", pointer[1].decode())
        return self._kept(replace(file, hash=hash), file.large_at, self.root / shelf)

    def clear(self, shelf: str, keep: list[Path]) -> None:
        """Removes the rest of a shelf, but for anything as small as a Git LFS pointer."""
        for folder in set((self.root / shelf).glob("*")) - {path.parent for path in keep}:
            if any(path.stat().st_size > _HEAD_BYTES for path in folder.iterdir()):
                shutil.rmtree(folder, ignore_errors=True)

    def _kept(self, file: Offered, url: str, shelf: Path) -> Path:
        # Short, for the sake of Windows' limit on paths.
        folder = shelf / (file.hash.value if file.hash else digest_of(f"{url} {file.version}".encode()))[:16]
        folder.mkdir(parents=True, exist_ok=True)
        held = next((path for path in folder.iterdir() if not path.name.startswith(".")), None)
        if file.hash:
            target = folder / harmless_name(file.name, "download")
            if target.exists() and file.hash.fits(target):
                return target
            if held and file.hash.fits(held):
                # The name gives a table's release, and a table may be the same in two.
                return shutil.copyfile(held, target)
            return self._with_hash(url, file.hash, target)
        return held if held and file.version else self._unless_unchanged(url, file.name, folder, held)

    def _with_hash(self, url: str, hash: PublishedHash, target: Path) -> Path:
        """What was fetched before a cut is kept, even until the next run, since the hash will prove the join."""
        partial = target.with_name(".partial")

        def rest() -> dict[str, str]:
            return {"Range": f"bytes={size}-"} if (size := partial.stat().st_size) else {}

        def take(response: HTTPResponse) -> None:
            with partial.open("ab" if response.status == HTTPStatus.PARTIAL_CONTENT else "wb") as file:
                copy_body(response, file)

        for _ in range(2):
            partial.touch()
            try:
                self._client.get(url, rest, take)
            except DownloadError as error:
                if error.status != HTTPStatus.REQUESTED_RANGE_NOT_SATISFIABLE:
                    raise
            if hash.fits(partial):
                self.fetched += 1
                return _put(partial, target)
            partial.unlink()
        raise DownloadError(
            f"{shown(url)} does not match its published hash. It may have just been changed, or a proxy may have "
            "altered it."
        )

    def _unless_unchanged(self, url: str, name: str, folder: Path, held: Path | None) -> Path:
        partial, noted = folder / ".partial", folder / ".headers"
        conditions: dict[str, str] = {}
        with suppress(OSError, ValueError):
            digest, unless = json.loads(noted.read_text())
            conditions = unless if held and digest == digest_of(held.read_bytes()) else {}

        def take(response: HTTPResponse) -> Path:
            with partial.open("wb") as file:
                copy_body(response, file)
            content = partial.read_bytes()
            if _WEB_PAGE.match(content):
                raise DownloadError(
                    f"{shown(url)} is a web page, not a file. Give the address of the download itself. If you did, "
                    "the site or a proxy wants a browser: download the file there and import it."
                )
            given = name or response.headers.get_filename() or unquote(urlsplit(response.url).path)
            path = _put(partial, folder / harmless_name(given, "download"))
            unless = {ask: response.headers[said] for said, ask in _UNLESS.items() if said in response.headers}
            noted.write_text(json.dumps([digest_of(content), unless]))
            self.fetched += 1
            self.unverified += 1
            return path

        try:
            return self._client.get(url, lambda: conditions, take)
        except DownloadError as error:
            if held and error.status == HTTPStatus.NOT_MODIFIED:
                return held
            raise


def _put(partial: Path, target: Path) -> Path:
    """Whatever else the folder held is out of date or damaged."""
    for other in target.parent.iterdir():
        if not other.name.startswith("."):
            other.unlink()
    with partial.open("ab") as file:
        put_in_place(file, target)
    return target
