"""What a source offers: the collection, a mirror of it, a folder on this machine, or NESO's portal."""

import os
from collections.abc import Iterator
from html.parser import HTMLParser
from pathlib import Path
from typing import Annotated
from urllib.parse import quote, unquote, urldefrag, urljoin, urlsplit

from pydantic import BaseModel, StringConstraints, ValidationError

from allocator.core.errors import InputError
from allocator.reference.downloads.client import Client, DownloadError, is_url, shown
from allocator.reference.downloads.model import Offered, PublishedHash
from allocator.reference.downloads.sources import DownloadSources, Layout, Portal, Repository

# The collection's files are four folders down.
_DEEPEST = 4
_LINK_MODE = "120000"


class _Entry(BaseModel):
    path: str
    type: str
    sha: Annotated[str, StringConstraints(pattern="^[0-9a-f]{40}$")]
    mode: str = ""
    size: int | None = None


class _Tree(BaseModel):
    tree: list[_Entry]
    truncated: bool = False


class _Resource(BaseModel):
    url: str
    hash: str | None = None
    last_modified: str | None = None


class _ResourceShown(BaseModel):
    result: _Resource


def list_source(source: str | Path | None, sources: DownloadSources, client: Client) -> list[Offered]:
    """With no source, the collection itself."""
    if source is None:
        return _Trees(sources.collection, sources.layout, client).files()
    if not is_url(source):
        return list(_local_files(Path(source), sources.layout))
    base = str(source).rstrip("/")
    mirror = _Trees(Repository(api=base, branch=sources.collection.branch, files=base), sources.layout, client)
    return mirror.files() if mirror.answers() else list(_linked_files(f"{base}/", "", sources.layout, client))


def portal_file(portal: Portal, client: Client) -> Offered:
    url = f"{portal.api}/resource_show?id={quote(portal.resource)}"
    try:
        resource = _ResourceShown.model_validate_json(client.read(url, "application/json")).result
    except ValidationError:
        raise _not_a_listing(url) from None
    if urlsplit(resource.url).scheme not in ("https", urlsplit(url).scheme):
        raise DownloadError(f"{shown(url)} gives the file's address as {shown(resource.url)}, which is not secure.")
    name = unquote(urlsplit(resource.url).path).rpartition("/")[2]
    return Offered(name, resource.url, PublishedHash.from_text(resource.hash or ""), version=resource.last_modified)


class _Trees:
    """GitHub's listing of a repository. It usually takes one request, of the sixty an hour that are allowed."""

    def __init__(self, repository: Repository, layout: Layout, client: Client) -> None:
        self._repository, self._layout, self._client = repository, layout, client
        self._read: dict[str, bytes] = {}

    def answers(self) -> bool:
        try:
            return self._content(self._url(self._repository.branch, True)).lstrip().startswith(b"{")
        except DownloadError as error:
            if error.status is None:
                raise
            return False

    def files(self) -> list[Offered]:
        return list(self._under(self._repository.branch, ""))

    def _under(self, tree: str, folder: str) -> Iterator[Offered]:
        listed = self._tree(tree, recursive=True)
        if in_parts := listed.truncated:
            listed = self._tree(tree, recursive=False)
        if listed.truncated:
            raise DownloadError(f"The listing of /{folder} is cut short even alone, so files could be missed.")
        files, large = self._repository.files, self._repository.large_files
        for entry in listed.tree:
            path = folder + entry.path
            if entry.type == "blob" and entry.mode != _LINK_MODE:
                hash, large_at = PublishedHash("git", entry.sha), large and f"{large}/{quote(path)}"
                yield Offered(path, f"{files}/{quote(path)}", hash, entry.size, large_at)
            elif in_parts and entry.type == "tree" and _worth_listing(path, self._layout):
                yield from self._under(entry.sha, f"{path}/")

    def _tree(self, tree: str, recursive: bool) -> _Tree:
        url = self._url(tree, recursive)
        try:
            return _Tree.model_validate_json(self._content(url))
        except ValidationError:
            raise _not_a_listing(url) from None

    def _url(self, tree: str, recursive: bool) -> str:
        # Any value of `recursive` turns it on, even 0.
        return f"{self._repository.api}/git/trees/{quote(tree)}{'?recursive=1' * recursive}"

    def _content(self, url: str) -> bytes:
        if url not in self._read:
            self._read[url] = self._client.read(url, "application/vnd.github+json")
        return self._read[url]


class _Links(HTMLParser):
    def __init__(self, page: bytes) -> None:
        super().__init__()
        self.targets: list[str] = []
        self.feed(page.decode(errors="replace"))

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.targets += [value for name, value in attrs if (tag, name) == ("a", "href") and value]


def _linked_files(url: str, folder: str, layout: Layout, client: Client) -> Iterator[Offered]:
    """From a web server's own index pages. Only links to what is directly in the folder are followed."""
    links = (urldefrag(urljoin(url, link)).url for link in _Links(client.read(url, "text/html")).targets)
    for link in dict.fromkeys(links):
        inside = unquote(link).removeprefix(unquote(url))
        name = inside.removesuffix("/")
        if not name or "/" in name or "?" in link:
            continue
        if name == inside:
            yield Offered(folder + name, link)
        elif _worth_listing(folder + name, layout):
            yield from _linked_files(link, folder + inside, layout, client)


def _local_files(root: Path, layout: Layout) -> Iterator[Offered]:
    if not os.path.isdir(root):  # noqa: PTH112 (Path.is_dir raises on a name that is too long)
        raise InputError(f"--source takes a web address or a folder, and {root} is neither. Unpack a zip first.")

    def unlisted(error: OSError) -> None:
        raise InputError(f"The folder {error.filename} cannot be listed: {error.strerror}.")

    for place, folders, names in os.walk(root, onerror=unlisted):
        within = Path(place).relative_to(root)
        folders[:] = [name for name in folders if _worth_listing((within / name).as_posix(), layout)]
        for name in names:
            if not name.startswith((".", "~$")):
                yield Offered((within / name).as_posix(), Path(place, name))


def _worth_listing(folder: str, layout: Layout) -> bool:
    return folder.count("/") < _DEEPEST and bool(layout.folder.fullmatch(folder.rpartition("/")[2]))


def _not_a_listing(url: str) -> DownloadError:
    return DownloadError(f"{shown(url)} did not answer with a listing. A proxy may have sent a page of its own.")
