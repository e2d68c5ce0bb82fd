"""A copy of the whole data folder, made while it is in use and checked before it is given its name."""

import filecmp
import os
from collections.abc import Callable, Iterator
from contextlib import closing
from pathlib import Path

from allocator.core.errors import InputError
from allocator.core.home import TRAIL, UPLOADS
from allocator.core.interruption import temporary_folder, uninterrupted
from allocator.evidence.listing import Plain
from allocator.evidence.verifying import verify_trail
from allocator.reference.store.index import Folder, StoreError
from audit import Trail
from audit.copying import copy_file
from audit.durable import make_private_folder, sync_folder

_ATTEMPTS = 5


def back_up(trail: Trail, target: Path, progress: Callable[[int, int], None] | None) -> Plain:
    """A copy of damaged data is kept, since it may be the last. Its problems are named."""
    home, place = trail.folder.parent, Path(os.path.realpath(target))
    try:
        if place.is_relative_to(home.resolve()):
            raise InputError(f"Cannot back up to {target}: it is inside the data folder.")
        if place.exists() and (not place.is_dir() or any(place.iterdir())):
            raise InputError(f"Cannot back up to {target}: it exists. Give each backup a new name.")
        if not trail.exists() and not any(_files_of(home)):
            raise InputError(f"The data folder {home} holds nothing to back up.")
        make_private_folder(place.parent)
        with temporary_folder(place.parent) as scratch:
            copy = Path(scratch, "copy")
            found = _checked_copy(trail, copy, progress)
            with uninterrupted():
                if place.exists():
                    place.rmdir()
                copy.rename(place)
            sync_folder(place.parent)
    except OSError as error:
        which = f" ({error.filename})" if error.filename else ""
        raise InputError(f"Cannot back up to {target}: {error.strerror or error}{which}.") from None
    return found | {"folder": str(target)}


def _checked_copy(trail: Trail, copy: Path, progress: Callable[[int, int], None] | None) -> Plain:
    home = trail.folder.parent
    make_private_folder(copy)
    if trail.exists():
        trail.copy_to(copy / TRAIL)
    # An import writes its blobs and then the index, so the index as it is now names only blobs that will be found.
    index = Folder(home).index
    _copy_steadily(index, Folder(copy).index)
    for path in _files_of(home):
        if path != index:
            _copy_steadily(path, copy / path.relative_to(home))
    with closing(Trail(copy / TRAIL)) as copied:
        found = verify_trail(copied, progress=progress)
    problems: list[Plain] = [
        *found["problems"],
        *({"run": None, "message": fault} for fault in _faults_in_imports(Folder(copy))),
    ]
    sizes = [path.stat().st_size for path in copy.rglob("*") if path.is_file()]
    return {
        "ok": not problems,
        "files": len(sizes),
        "bytes": sum(sizes),
        **{name: found[name] for name in ("head", "runs", "decisions", "warnings")},
        "problems": [each | {"message": each["message"].replace(str(copy), str(home))} for each in problems],
    }


def _files_of(folder: Path, above: tuple[Path, ...] = ()) -> Iterator[Path]:
    """All but the trail, uploads in hand, locks and drafts. Links are followed, though not round in a circle."""
    try:
        paths = [] if folder.resolve() in above else sorted(folder.iterdir())
    except FileNotFoundError:
        return
    for path in paths:
        draft = path.name.startswith(".duos-") or path.name in ("partial", ".partial")
        if draft or path.name == "lock" or path.suffix == ".lock" or (not above and path.name in (TRAIL, UPLOADS)):
            continue
        if path.is_dir():
            yield from _files_of(path, (*above, folder.resolve()))
        elif path.is_file():
            yield path


def _copy_steadily(source: Path, target: Path) -> None:
    """Read back and compared, which also shows that the file did not change meanwhile. One that goes is left out."""
    for _ in range(_ATTEMPTS):
        try:
            if not source.exists():
                return
            copy_file(source, target)
            filecmp.clear_cache()
            if filecmp.cmp(source, target, shallow=False):
                return
        except FileNotFoundError:
            pass
        target.unlink(missing_ok=True)
    raise InputError(f"Cannot back up {source}: it keeps changing, or the copy does not read back as written.")


def _faults_in_imports(store: Folder) -> Iterator[str]:
    try:
        index = store.read_index()
    except StoreError as fault:
        yield str(fault)
        return
    named = {each.blob for each in index.schedules} | {part for each in index.mdd for part in each.parts.values()}
    for digest in sorted(named):
        try:
            store.read_blob(digest)
        except StoreError as fault:
            yield str(fault)
