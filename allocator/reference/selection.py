"""Which schedules a user means by a distributor, a GSP group and a day."""

import re
from datetime import date

from allocator.core.days import charging_year_name
from allocator.core.errors import InputError
from allocator.reference.distributors import Companies
from allocator.reference.library import Library
from allocator.reference.schedule import Edition, Schedule


def distributor_id(text: str | None, library: Library) -> str | None:
    """From its id, its name or its market participant id."""
    if text is None or re.fullmatch(r"[1-9][0-9]", text := str(text).strip()):
        return text
    if id := Companies(library.distributors, library.mdd_distributors).named(text):
        return id
    raise InputError(f"{text!r} is not a known distributor. Give the two digits that start its MPANs, such as 22.")


def group_id(text: str | None, library: Library) -> str | None:
    group = None if text is None else "_" + text.strip().lstrip("_").upper()
    if group is not None and group not in library.distributors.gsp_groups:
        raise InputError(f"{text!r} is not a GSP group. Use one of {', '.join(library.distributors.gsp_groups)}.")
    return group


def matches(edition: Edition, distributor: str | None, gsp_group: str | None, on: date | None) -> bool:
    """None matches any."""
    in_force = on is None or edition.effective_from <= on <= edition.effective_to
    return in_force and distributor in (None, edition.distributor) and gsp_group in (None, edition.gsp_group)


def schedule_in_force(library: Library, distributor: str, gsp_group: str | None, on: date) -> Schedule:
    """With no group: a DNO's own, else the only one held."""
    id, group = distributor_id(distributor, library) or "", group_id(gsp_group, library)
    known = library.distributors.distributors.get(id)
    group = group or (known.home if known else None)
    found = [each for each in library.schedules(id, on) if matches(each.edition, id, group, on)]
    if len(found) == 1:
        return found[0]
    groups = ", ".join(each.edition.gsp_group for each in library.schedules(id, on))
    if found:
        raise InputError(f"Distributor {id} has a schedule for each of {groups}. Choose one with --gsp-group.")
    editions = [each.edition for each in library.all_schedules(id) if matches(each.edition, id, group, None)]
    years = ", ".join(sorted({charging_year_name(edition.effective_from) for edition in editions}))
    raise InputError(
        f"No schedule is held for distributor {id}{f' in {group}' if group else ''} on {on}."
        + (f" Years held: {years}." if years else "")
        + (f" Groups held for that day: {groups}." if groups else "")
        + f" {library.schedule_remedy(id, on, group)}"
    )
