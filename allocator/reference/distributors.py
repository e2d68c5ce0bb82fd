"""The distributors and GSP groups that the rule pack knows, and the names by which they go."""

import re
from collections.abc import Mapping
from functools import lru_cache

from allocator.engine.documents import Strict
from allocator.engine.files import PackFiles

_LETTER = r"([A-HJ-NP])(?![A-Za-z0-9])"
_GROUP = re.compile(rf"(?i:(?:GSP(?:[ _]?group)?|group|area)[ _:(-]+){_LETTER}|_ ?{_LETTER}")
# A capital standing alone: after "in", in brackets, or at the end. Elsewhere it may be an initial or a word.
_BARE_GROUP = re.compile(r"(?:\b[Ii]n |\()([A-HJ-NP])(?=$|[\s),])|[\s–-]([A-HJ-NP])\s*$")
_FILLER = {"the", "plc", "ltd", "limited", "and"}
_TITLE_WORDS = re.compile(r"(?i)^\W*(?:schedule of charges(?: and other tables)?|annex [0-9]\w?)(?: for)?")


class GspGroup(Strict):
    name: str
    nation: str


class Distributor(Strict):
    name: str
    participant: str
    home: str | None = None
    known_as: tuple[str, ...] = ()


class Distributors(Strict):
    gsp_groups: dict[str, GspGroup]
    distributors: dict[str, Distributor]
    owners: tuple[str, ...] = ()

    def host(self, gsp_group: str | None) -> str | None:
        """The id of the DNO whose area a group is."""
        return next((id for id, entry in self.distributors.items() if gsp_group and entry.home == gsp_group), None)


@lru_cache(maxsize=4)
def read_distributors(files: PackFiles) -> Distributors:
    return files.document("distributors.yaml").validate(Distributors)


def marked_groups(text: str) -> set[str]:
    """The groups given by letter: "_A", "GSP A", "GSP _A"."""
    return {f"_{long or short}" for long, short in _GROUP.findall(text)}


class Companies:
    """Which distributor and GSP group a title names. `participants` adds MDD's names for distributor ids."""

    def __init__(self, distributors: Distributors, participants: Mapping[str, str]) -> None:
        self.distributors = distributors
        self._names = {_key(name): id for id, name in participants.items() if _key(name)}
        self._owners = {"", *map(_key, distributors.owners)}
        self._areas = {_key(group.name): id for id, group in distributors.gsp_groups.items()}
        for id, entry in distributors.distributors.items():
            for name in (entry.name, entry.participant, *entry.known_as):
                self._names[_key(name)] = id
                if entry.home:
                    self._areas[_key(name)] = entry.home
                    # "South West" in "National Grid Electricity Distribution (South West)".
                    self._areas |= {_key(area): entry.home for area in re.findall(r"\((.+)\)", name)}

    def home(self, distributor: str) -> str | None:
        entry = self.distributors.distributors.get(distributor)
        return entry.home if entry else None

    def named(self, name: str) -> str | None:
        return self._names.get(_key(name))

    def company(self, title: str) -> str | None:
        return self._split(title)[0]

    def groups(self, title: str) -> set[str]:
        """The groups that a title marks, else those that it gives by the name of the area or its DNO, or bare."""
        named = {group for _, _, group in _phrases(self._split(title)[1], self._areas)}
        return marked_groups(title) or named | {f"_{within or last}" for within, last in _BARE_GROUP.findall(title)}

    def _split(self, title: str) -> tuple[str | None, list[str]]:
        """The company, and the other words. A DNO's name counts only at the start: later, it names a host."""
        words = _words(_GROUP.sub(" ", _TITLE_WORDS.sub("", title)))
        named = _phrases(words, self._names)
        independent = [(start, end, id) for start, end, id in named if not self.home(id)]
        leading = [phrase for phrase in named if "".join(words[: phrase[0]]) in self._owners]
        for start, end, id in independent or leading:
            return id, words[:start] + words[end:]
        return None, words


def _words(text: str) -> list[str]:
    return [word for word in re.findall(r"[a-z0-9]+", text.lower()) if word not in _FILLER][:60]


def _key(name: str) -> str:
    """Without spaces, since "North East" and "Northeast" are both printed."""
    return "".join(_words(name))


def _phrases(words: list[str], meanings: Mapping[str, str]) -> list[tuple[int, int, str]]:
    """From left to right, the longest known phrases, so that "South Eastern" is never read as "Eastern"."""
    found = []
    start = 0
    while start < len(words):
        end = next((end for end in range(len(words), start, -1) if "".join(words[start:end]) in meanings), None)
        if end:
            found.append((start, end, meanings["".join(words[start:end])]))
        start = end or start + 1
    return found
