"""What the report calls each column."""

from allocator.reports.compliance.costs import ESTIMATED, TNUOS, UNITS
from allocator.reports.compliance.ledger import AT_STAKE, DIFFERENCE, KEPT, SHARED

HEADINGS = {
    "mpan": "MPAN",
    "mpans": "MPANs",
    "unchecked": "Not checked",
    "review": "To review",
    "overcharged_gbp": "Overcharged a year",
    "undercharged_gbp": "Undercharged a year",
    "unpriced": "Wrong, not priced",
    DIFFERENCE: "Correct minus paid, a year",
    AT_STAKE: "If the review changes the band, a year",
    SHARED: "Shares a connection",
    "owner": "Who must act",
    "owners": "Who must act",
    "party": "Name",
    "action": "What is wrong, and what to do",
    "registered_llfc": "Registered LLFC",
    "llfc": "Correct LLFC",
    "tariff": "Correct tariff",
    "charged_tariff": "Charged tariff",
    "since": "On the default since",
    "since_note": "How sure",
    "would_check": "To check it, supply",
    "remedy": "What would settle it",
    "wanted": "Schedule not held",
    "gsp_group": "GSP group",
    "change": "Since the earlier run",
    UNITS: "Unit charges, a year",
    TNUOS: "Transmission residual, a year",
    "yearly_review_units_gbp": "Unit charges if the review changes the band",
    "yearly_review_tnuos_gbp": "Transmission residual if the review changes the band",
    ESTIMATED: "Estimates",
    "yearly_note": "About the pounds",
    **{
        f"{part}_{measure}": words.format(name)
        for part, name in (("units", "Units"), ("duos", "DUoS"), ("tnuos", "Transmission"))
        for measure, words in (
            ("overcharged_gbp", "{} overcharged a year"),
            ("undercharged_gbp", "{} undercharged a year"),
            ("unpriced", "Wrong, {} not fully priced"),
        )
    },
    "earlier_duos_gbp": "DUoS a year, last time",
    "earlier_tnuos_gbp": "Transmission residual a year, last time",
    "standing_gbp": "Fixed and capacity",
    "units_gbp": "Unit charges",
    "duos_gbp": "DUoS in all",
    "tnuos_gbp": "Transmission residual",
    "partial": "Not fully priced",
    "not_tested": "Not tested",
    "case_id": "Case",
    **{f"{name}_gbp": name.capitalize() for name in ("claimed", "agreed", "recovered", "outstanding")},
}


def heading(column: str) -> str:
    if column.startswith(KEPT):
        return column.removeprefix(KEPT)
    return HEADINGS.get(column) or column.replace("_", " ").capitalize()
