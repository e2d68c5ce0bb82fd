"""Writes the pages that come from the rule pack: `python docs/generate.py`. A test fails while they are out of date."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from allocator.allocation.result import RESULT_COLUMNS
from allocator.allocation.statements import Statements
from allocator.allocation.yearly import INCLUDES
from allocator.engine.decision_files import QUOTED_FACT
from allocator.engine.files import PackFiles
from allocator.engine.model import LEVELS, Rule
from allocator.engine.pack import Pack
from allocator.engine.vocabulary import Fact

NOTICE = "<!-- Written by docs/generate.py from the rule pack. Edit those, not this. -->"

# A column that shows a decided fact takes its values from the vocabulary.
RESULTS = {
    "mpan": "The core or MSID; as typed where it is invalid.",
    "distributor": "The distributor's id.",
    "gsp_group": "The GSP group: as stated, else from Annex 2, the registered LLFC or the distributor's own area.",
    "billing": "The billing approach.",
    "methodology": "The charging methodology.",
    "tariff": "The correct tariff, as the schedule in force prints it.",
    "charged_tariff": "That tariff, or the default while an invalid combination lasts.",
    "registered_tariff": "What the registered LLFC stands for, even where nothing else can be decided.",
    "residual": "How the site stands to the residual charge.",
    "band": "The residual band.",
    "band_source": "Where the band comes from, in order of precedence.",
    "indicative_band": "The band that the current capacity or consumption points to.",
    "registered_llfc": "The LLFC in the file or, for a migrated MPAN or a blank LLFC, the DUoS Tariff ID.",
    "llfc": "The LLFC that the MPAN should have. Blank unless `llfc_status` is `kept` or `unique`.",
    "llfc_status": "How far the LLFC is settled.",
    "llfc_candidates": "The LLFCs that fit, where there are several.",
    "status": "The worst finding: `error`, `review` or `ok`. `ok` does not mean right: see `verdict`.",
    "findings": "The codes of [the findings](findings.md), worst first.",
    "message": "The findings in words, each with its remedy.",
    "owner": "Who must act on the worst finding: `supplier`, `distributor`, `customer`, or `you` for the file.",
    "ldno_tariff": "With `boundary`: the Annex 4 tariff, from the host's schedule, else the network's own.",
    "tnuos_band": "The TNUoS site charging band.",
    "loss_factors": "The correct LLFC's line loss factors by period, where Annex 5 prints them.",
    "exemption": "How an EHV export stands to the pre-2005 exemption.",
    "charged_to": "Who is charged for an MPAN on a private network.",
    "supplier": "As in the file.",
    "yearly_difference_gbp": (
        f"A year on the correct tariff less a year on the one now paid, so negative is an overcharge: {INCLUDES}, "
        "on the row's own capacity. Blank where nothing is wrong, or a rate or the capacity is lacking."
    ),
    "yearly_review_gbp": "The same for a move to the indicative band, where only the registration speaks for this one.",
    "decision_id": "What `duos audit show` takes. Blank with `--no-audit`.",
    "verdict": (
        "What `check` makes of the registration. `right` needs an LLFC whose meaning is known, and at least one test "
        "in `checked`. A row that cannot be decided is `unchecked`. Blank for `allocate`."
    ),
    "checked": (
        "Which of `kind`, `band`, `residual` and `combination` were tested against a fact that did not come from the "
        "LLFC. Profile class 00 tests nothing."
    ),
    "registered_source": "Where the registered LLFC's meaning came from: `schedule` or `mdd`.",
    "would_check": "For an unchecked row, the one thing to supply: a column's name, `schedule` or `correction`.",
    "yearly_units_gbp": (
        "As `yearly_difference_gbp`, for DUoS unit charges: exact from a year of `--consumption`, estimated from "
        "`annual_kwh`, and otherwise blank, unless the two tariffs have the same unit rates. See [costs](costs.md)."
    ),
    "yearly_tnuos_gbp": (
        "The same for NESO's transmission residual, which is no part of DUoS and needs no schedule. A site counts once."
    ),
    "yearly_review_units_gbp": "As `yearly_review_gbp`, for DUoS unit charges.",
    "yearly_review_tnuos_gbp": "As `yearly_review_gbp`, for the transmission residual.",
    "yearly_estimated": "The names of the row's columns whose pounds are estimates. Its other pounds are exact.",
    "yearly_note": "How they were estimated, why any are blank, and a warning if one charge falls but the total rises.",
}


def table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [headings, ["---"] * len(headings), *rows]
    return "\n".join("| " + " | ".join(cell.replace("|", "\\|") for cell in line) + " |" for line in lines)


def values(fact: Fact) -> str:
    if fact.values:
        return " ".join(f"`{value}`" for value in fact.values)
    return {"flag": "yes, no", "number": fact.unit or "number"}.get(fact.type, fact.type)


def columns(pack: Pack) -> Iterator[str]:
    vocabulary = pack.job().vocabulary
    yield "# Columns"
    yield "## Portfolio"
    yield (
        "A row is one MPAN's state from `effective_from` until its next row. Only `mpan` or `msid` is required. "
        "A blank that is *not known* gives `FACT_MISSING` only where it could change the result. "
        "Blank `direction`, `voltage`, "
        "`domestic`, `substation`, `related`, `transitional`, `no_reactive_charge` and `unmetered_category` are taken "
        "from the registered LLFC, with `FACT_ASSUMED`, and so is the billing approach where the row has no class or "
        "connection type. [Files](files.md) has the formats and spellings."
    )
    inputs = (fact for fact in vocabulary.values() if fact.origin == "input")
    blanks = {"unknown": "not known", "none": "none"}
    rows = ((f"`{f.name}`", values(f), blanks[f.blank], f.means, ", ".join(f.headers)) for f in inputs)
    yield table(("Column", "Values", "Blank", "Meaning", "Also headed"), rows)
    yield "## Result of `allocate` and `check`"
    decided = {name: values(fact) for name, fact in vocabulary.items() if fact.origin == "decided"}
    yield table(("Column", "Values", "Meaning"), ((f"`{n}`", decided.get(n, ""), RESULTS[n]) for n in RESULT_COLUMNS))


def findings(pack: Pack) -> Iterator[str]:
    statements = Statements(pack.files)
    yield "# Findings"
    yield (
        "An `error` makes the command exit with 1. `review` needs a person's judgement. `info` says what was assumed "
        "or not checked, and leaves the status `ok`. `allocate` does not raise those marked *check*."
    )
    found = [
        (rule.finding, rule, any(test.fact == "checking" for test in decision.applies_when))
        for decision in pack.job().decisions.values()
        for rule in decision.rules
        if rule.finding
    ]
    for level in LEVELS:
        yield f"## {level.capitalize()}"
        rows = (
            (
                f"`{finding.code}`{' *check*' * only_check}",
                rule.says,
                QUOTED_FACT.sub(r"`\1`", finding.remedy),
                finding.owner,
                cited(statements, rule),
            )
            for finding, rule, only_check in sorted(found, key=lambda each: each[0].code)
            if finding.level == level
        )
        yield table(("Code", "Rule", "Remedy", "Who", "Source"), rows)


def readings(pack: Pack) -> Iterator[str]:
    statements, jobs = Statements(pack.files), [pack.job(name) for name in pack.job_names]
    yield "# Our readings and conventions, and what is unverified"
    yield (
        "An explanation marks each of these where it relies on one. To take another view, change the rule in "
        "[a copy of the pack](rules.md)."
    )
    yield "## Where a statement contradicts itself"
    notes = (
        (each.name, f"`{option}`", note) for each in statements.all.values() for option, note in each.notes.items()
    )
    yield table(("Statement", "Option", "What we do"), notes)
    yield "## Unverified"
    yield (
        "DCUSA Schedule 32 governs banding, and we have not seen its text. So a band is never worked out from a "
        "history of capacity or consumption, and no rule that rests on it may raise an error."
    )
    conventions = (
        "## Conventions\n\nNo statement says these. They are how `duos` reads a file, fills a gap or reaches a verdict."
    )
    headings = {"unverified": "", "reading": "## Readings of unclear or silent paragraphs", "convention": conventions}
    for basis, heading in headings.items():
        if heading:
            yield heading
        rows = [
            (f"`{rule.id}`", rule.says, cited(statements, rule))
            for job in jobs
            for rule in job.rules.values()
            if rule.basis == basis
        ]
        rows += [
            (f"`{parameter.name}`", f"{parameter.means} We take {entry.text}.", statements.cite(entry.source))
            for job in jobs
            for parameter in job.parameters.values()
            for entry in parameter.values
            if entry.basis == basis
        ]
        yield table(("Rule or parameter", "Says", "Source"), rows)


def cited(statements: Statements, rule: Rule) -> str:
    return "; ".join(map(statements.cite, rule.sources))


def pages() -> dict[str, str]:
    pack = Pack(PackFiles.shipped())
    return {f"{page.__name__}.md": "\n\n".join((NOTICE, *page(pack))) + "\n" for page in (columns, findings, readings)}


if __name__ == "__main__":
    for name, text in pages().items():
        (Path(__file__).parent / name).write_text(text, encoding="utf-8")
