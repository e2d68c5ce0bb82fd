"""The distributors and GSP groups that the rule pack knows."""

from functools import lru_cache

from allocator.engine.documents import Strict
from allocator.engine.files import PackFiles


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
