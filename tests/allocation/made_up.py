from datetime import date
from functools import cache

from allocator.allocation.allocator import Allocator
from allocator.engine.files import PackFiles
from allocator.engine.pack import Pack
from allocator.portfolio.rows import read_row
from allocator.reference.library import Library
from tests.mpans import with_check_digit

LV = {"measurement_class": "C", "voltage": "LV"}
HV = {"measurement_class": "C", "voltage": "HV"}
SHOP = {"measurement_class": "A", "profile_class": "03"}


def mpan(distributor=17, number=1):
    return with_check_digit(f"{distributor}99{number:08}")


@cache
def allocator_for(home=None):
    files = PackFiles.shipped()
    return Allocator(Pack(files), Library.open(files, home))


def decide(cells, on="2025-06-01", mode="check", distributor=17, home=None):
    allocator, day = allocator_for(home), date.fromisoformat(on)
    identity = {} if "msid" in cells else {"mpan": mpan(distributor)}
    return allocator.decide(read_row(identity | cells, allocator.vocabulary, day), day, mode)


def result(cells, **options):
    return decide(cells, **options).result


def codes(cells, **options):
    return set((result(cells, **options)["findings"] or "").split())


def listed_site(direction="import", band=None, digits=13):
    """An EHV site of SHEPD 2025 that is on one row only, with its id."""
    allocator = allocator_for()
    listed = allocator.sources.index(allocator.library.schedule("17", "_P", date(2025, 6, 1))).listed
    rows = ((id, found[0].row) for id, found in listed.items() if len(found) == 1 and len(id) == digits)
    return next((id, site) for id, site in rows if site.direction == direction and band in (None, site.band))
