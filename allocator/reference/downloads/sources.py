"""Where published data is, as the rule pack's downloads.yaml gives it, and what to tell a user who lacks some."""

import re
from datetime import date
from functools import lru_cache

from pydantic import ValidationInfo, field_validator

from allocator.core.days import april_year, charging_year_name
from allocator.engine.documents import Strict
from allocator.engine.files import PackFiles
from allocator.reference.distributors import read_distributors

DOWNLOADS = "downloads.yaml"
_GROUPS = {"workbook": {"year", "distributor"}, "mdd": {"version", "table"}}


class Repository(Strict):
    api: str
    branch: str
    files: str
    large_files: str | None = None


class Layout(Strict):
    workbook: re.Pattern[str]
    mdd: re.Pattern[str]
    residual: re.Pattern[str]
    folder: re.Pattern[str]
    revised: re.Pattern[str]

    @field_validator("*")
    @classmethod
    def _in_any_case(cls, pattern: re.Pattern[str], info: ValidationInfo) -> re.Pattern[str]:
        if missing := _GROUPS.get(info.field_name or "", set()) - pattern.groupindex.keys():
            raise ValueError(f"it needs a group named {min(missing)}")
        return re.compile(pattern.pattern, re.IGNORECASE | re.ASCII)


class Portal(Strict):
    api: str
    resource: str


class Publisher(Strict):
    collected: tuple[int, int] | None = None
    page: str | None = None


class DownloadSources(Strict):
    collection: Repository
    layout: Layout
    residual: Portal
    publishers: dict[str, Publisher] = {}

    def publisher(self, distributor: str) -> Publisher:
        return self.publishers.get(distributor, Publisher())


@lru_cache(maxsize=4)
def read_sources(files: PackFiles) -> DownloadSources:
    """A pack that an earlier release recorded has no such file."""
    return (files if DOWNLOADS in files.contents else PackFiles.shipped()).document(DOWNLOADS).validate(DownloadSources)


def schedule_remedy(files: PackFiles, distributor: str, on: date, gsp_group: str | None = None) -> str:
    """How to get the schedule for a day: the exact command, or the publisher's page where the collection lacks it."""
    year, collected = april_year(on), read_sources(files).publisher(distributor).collected
    known = read_distributors(files).distributors.get(distributor)
    # A DNO publishes its networks in other areas apart, and they are not collected.
    if gsp_group and known and known.home not in (None, gsp_group):
        return from_publisher(files, distributor, f"its embedded networks in {gsp_group}, {charging_year_name(on)},")
    by_hand = from_publisher(files, distributor, charging_year_name(on))
    if not collected or year < collected[0]:
        return by_hand
    command = f"Run duos update --distributor {distributor} --year {year}"
    if year <= collected[1]:
        # An independent network's zip may lack a group.
        return f"{command} to download it." + (
            f" If that lacks the group: {by_hand}" if known and not known.home else ""
        )
    return f"{command} in case it has been collected. If not: {by_hand}"


def from_publisher(files: PackFiles, distributor: str, years: str) -> str:
    known = read_distributors(files).distributors.get(distributor)
    website = f"the website of {known.name if known else f'distributor {distributor}'}"
    page = read_sources(files).publisher(distributor).page or website
    return f'Get the "Schedule of charges and other tables" for {years} from {page} and give it to duos import.'
