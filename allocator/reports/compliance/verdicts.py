"""Sorts a result into right, wrong, for review or not checked. A status of ok is not enough to be right."""

from typing import Any, NamedTuple

from allocator.allocation.findings import Raised
from allocator.allocation.look_ups.sources import known

RIGHT, WRONG, REVIEW, UNCHECKED = "right", "wrong", "review", "unchecked"
VERDICTS = {RIGHT: "Right", WRONG: "Wrong", REVIEW: "To review", UNCHECKED: "Not checked"}

# Errors that say nothing of the tariff, each with its cause and cure. Any other error makes an MPAN wrong.
_UNDECIDED = {
    "MPAN_INVALID": ("The MPAN is not valid", "Correct it in the portfolio file."),
    "VALUE_INVALID": ("A cell cannot be read", "Correct it in the portfolio file."),
    "FACTS_CONFLICT": ("The facts contradict each other", "Find out which is true; the action list names them."),
    "FACT_MISSING": ("A fact that decides the tariff is blank", "Add it to the file; the action list names it."),
    "NO_RULES": ("No rules are held for the distributor and day", "Add that charging statement to the rule pack."),
}
REASONS = _UNDECIDED | {
    "NOT_YET_EFFECTIVE": ("The MPAN's rows all start after the day", "Report on a later day."),
    "NO_LLFC": ("The file gives no registered LLFC", "Add the LLFC from the registration record."),
    "NO_SCHEDULE": ("No schedule of charges is held", "Import the distributor's workbook for the year."),
    "NOT_MATCHED": ("The LLFC could not be held against the schedule", "Ask the distributor which tariff it charges."),
}
# What a right MPAN's check left out.
LIMITS = {
    "FACT_ASSUMED": ("A blank fact was taken from the LLFC itself", "State direction, voltage, use and the flags."),
    "BAND_ASSUMED": ("The band was taken from the LLFC itself", "Add the banding figure, capacity or consumption."),
    "COMBINATION_NOT_CHECKED": (
        "The settlement combination was not checked",
        "It takes profile class, MTC, SSC and Market Domain Data. A migrated MPAN's cannot be checked yet.",
    ),
    "SCHEDULE_DRAFT": ("The schedule is not marked as final", "Import the final one."),
}
# A forwarded report cannot say "you".
OWNERS = {"you": "portfolio holder"}


class Judged(NamedTuple):
    verdict: str
    # A key of REASONS, if it was not checked.
    reason: str | None
    # Keys of LIMITS, if it is right.
    limits: str | None
    # Each finding as level:code.
    raised: str | None
    # Who acts first, and everyone who must.
    owner: str | None
    owners: str | None
    action: str | None


def judge(findings: tuple[Raised, ...], llfc: Any, llfc_status: Any, band_source: Any, indicative: Any) -> Judged:
    codes = [each.code for each in findings]
    faults = [each for each in findings if each.level == "error" and each.code not in _UNDECIDED]
    # Findings come worst first.
    to_do = list(dict.fromkeys([*faults, *(each for each in findings if each.level != "info")]))
    reason = limits = None
    if faults:
        verdict = WRONG
    elif to_do and to_do[0].level == "error":
        verdict, reason = UNCHECKED, to_do[0].code
    elif to_do:
        verdict = REVIEW
    elif llfc_status == "kept":
        verdict = RIGHT
        untested = ["BAND_ASSUMED"] if band_source == "registered" and not known(indicative) else []
        limits = " ".join(code for code in LIMITS if code in (*codes, *untested)) or None
    else:
        gaps = (*codes, *(() if llfc else ("NO_LLFC",)), "NOT_MATCHED")
        verdict, reason = UNCHECKED, next(code for code in REASONS if code in gaps)
    owners = list(dict.fromkeys(OWNERS.get(each.owner, each.owner) for each in to_do))
    return Judged(
        verdict,
        reason,
        limits,
        " ".join(dict.fromkeys(f"{each.level}:{each.code}" for each in findings)) or None,
        owners[0] if owners else None,
        ", ".join(owners) or None,
        " ".join(dict.fromkeys(each.text for each in to_do)) or None,
    )
