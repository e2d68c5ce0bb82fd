"""How many of MDD's descriptions are read as a tariff, and whether any contradicts a schedule.

    python benchmarks/descriptions.py --home FOLDER [--on 2026-10-01] [--unread]

FOLDER is a data folder with Market Domain Data imported, and any workbooks to hold the readings against.
"""

import argparse
import re
from collections import Counter
from collections.abc import Iterator
from datetime import date
from pathlib import Path
from typing import NamedTuple

from allocator.allocation.tariff_index import index_of
from allocator.engine.files import PackFiles
from allocator.reference.library import Library
from allocator.reference.mdd.distributor import LlfcRecord

# These sort the descriptions without the reader's help, so that it does not mark its own work.
_ABOVE_HV = re.compile(
    r"^(EHV )?(33|132) ?kV|(^|: ?|GSP_. )EHV(?! ?(E ?)?:|_./|Con| -)|Generic|HV ?Sub|HVS[ _]|kVPoS|SSP|Microsoft",
    re.IGNORECASE,
)
_BAND = re.compile(r"(?i:band|no ?res|stor|k(VA|Wh)-\d)|Bd?[0-4]|NR")
_UNBANDED = re.compile(r"(?<!non)(?<!non.)(?<!n)dom|profile [12]|rel|off.?p|RHT|UMS|unmetered", re.IGNORECASE)


class Contradiction(NamedTuple):
    distributor: str
    code: str
    description: str
    printed: str
    source: str


def live_codes(library: Library, distributor: str, on: date) -> list[LlfcRecord]:
    """Those for LV and HV: on general loss factors, not marked DO NOT USE, and not described as a higher voltage."""
    usable = (each for each in library.mdd(distributor).llfcs(on) if not each.site_specific and not each.do_not_use)
    return [each for each in usable if each.tariff or not _ABOVE_HV.search(each.description.strip())]


def names_a_tariff(code: LlfcRecord) -> bool:
    """It is an export, gives a band, or has a word of a tariff that has no bands. Any that is read counts too."""
    written = _BAND.search(code.description) or _UNBANDED.search(code.description)
    return bool(code.tariff or code.direction == "export" or written)


def compared(library: Library) -> Iterator[Contradiction | None]:
    """One for each code of each schedule whose description is read: None where the two agree."""
    for schedule in library.all_schedules():
        edition, index = schedule.edition, index_of(schedule, library.catalogue)
        mdd = library.mdd(edition.distributor)
        for code in {code for row in schedule.tariffs for code in (*row.open_llfcs, *row.closed_llfcs)}:
            record, printed = mdd.llfc(code, edition.effective_to), index.by_llfc(code)
            if record and record.tariff:
                names = " or ".join(each.name for each in printed)
                differing = Contradiction(edition.distributor, code, record.description.strip(), names, edition.source)
                yield None if any(each.id == record.tariff for each in printed) else differing


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--home", type=Path, required=True)
    parser.add_argument("--on", type=date.fromisoformat, default=date(2026, 10, 1))
    parser.add_argument("--unread", action="store_true", help="list the commonest descriptions that are not read")
    given = parser.parse_args()
    library, totals = Library.open(PackFiles.shipped(), given.home), Counter[str]()

    def row(name: str, counts: Counter[str]) -> None:
        read, naming, live = counts["read"], counts["naming"], counts["live"]
        print(f"| {name} | {live:,} | {naming:,} | {read:,} | {read / live:.0%} | {read / max(naming, 1):.0%} |")

    print("| Distributor | Live codes | Name a tariff | Read | Of live | Of those that name one |")
    print("| --- | ---: | ---: | ---: | ---: | ---: |")
    for id in sorted(library.mdd_distributors):
        if codes := live_codes(library, id, given.on):
            naming = [each for each in codes if names_a_tariff(each)]
            counts = Counter(live=len(codes), naming=len(naming), read=sum(bool(each.tariff) for each in codes))
            totals += counts
            row(f"{id} {codes[0].participant}", counts)
            unread = Counter(each.description.strip() for each in naming if not each.tariff)
            if given.unread and unread:
                print("   ", "; ".join(text for text, _ in unread.most_common(30)))
    row("All", totals)
    results = list(compared(library))
    found = sorted(filter(None, results))
    print(f"\n{len(found):,} of {len(results):,} readings contradict a schedule.")
    for each in found:
        print("   ", *each, sep=" | ")


if __name__ == "__main__":
    main()
