"""Chooses what the short form says. It reads only the explanation, so a recorded one is told the same way."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from allocator.allocation.cost_words import band_priced, cost_sentences, more_or_less
from allocator.allocation.explanation.brief import Brief, BriefLine
from allocator.allocation.explanation.model import ExplainedFinding, Explanation, Question
from allocator.allocation.findings.tally import VERDICTS, tested
from allocator.allocation.whole_cost import ERROR_COLUMNS
from allocator.core.money import gbp
from allocator.core.words import listed

# When space runs out, lines are dropped from the highest need to the lowest. Those of need 0 always stay.
Needed = tuple[int, BriefLine]

# An allocation, or a record from before there were verdicts, has only a status.
_WITHOUT_VERDICT = {"error": "Error", "review": "To review", "ok": "Decided"}
_ASKS = {
    "needed": "To decide it, give",
    "checks": "To check it further, give",
    "llfc": "To settle the LLFC, give",
    "pounds": "To price it, give",
}
_MEANINGS = {"nearest_schedule": ", by another year's schedule", "mdd": ", as Market Domain Data describes it"}
_COUNTED = "(fixed and capacity charges, without VAT)"
_START_DISPUTE = "duos dispute CASE --start MPAN --file FILE"
# That finding's remedy quotes the fact that this question asks for.
_NARROWS = ("llfc", "LLFC_AMBIGUOUS")
_NOT_CHECKED = "COMBINATION_NOT_CHECKED"
_MOST_ASKED = 2
_MOST_CANDIDATES = 8
_LONGEST_TEXT, _LONGEST_MPAN = 300, 40


def brief_of(explanation: Explanation) -> Brief:
    verdict, title = explanation.result.get("verdict"), _title(explanation)
    topics = (_answer, _money, _found, _reasons, _checked, _assumed, _next_steps, _notes)
    lines = [
        (need, replace(line, text=_clipped(line.text, _LONGEST_TEXT)))
        for topic in topics
        for need, line in topic(explanation)
    ]
    lines = list({line: (need, line) for need, line in reversed(lines)}.values())[::-1]
    left_out: list[BriefLine] = []
    while True:
        brief = Brief(verdict, title, (*(line for _, line in lines), _more(explanation, left_out)))
        if brief.fits or not lines:
            return brief
        left_out.append(lines.pop(max(range(len(lines)), key=lambda at: (lines[at][0], at)))[1])


def summary_of(explanation: Explanation) -> Brief:
    """The head of the full form, whose sections have the findings and reasons. Nothing is left out for space."""
    topics = (_answer, _money, _checked, _assumed, _next_steps)
    lines = [line for topic in topics for _, line in topic(explanation)]
    lines += [BriefLine("Note", note) for note in explanation.notes]
    lines += [BriefLine("Decision", id) for id in (explanation.result.get("decision_id"),) if id]
    whole = (replace(line, text=_plain(line.text)) for line in dict.fromkeys(lines))
    return Brief(explanation.result.get("verdict"), _title(explanation), tuple(whole))


def _title(explanation: Explanation) -> str:
    verdict, on = explanation.result.get("verdict"), explanation.on
    word = VERDICTS.get(verdict, verdict) if verdict else _WITHOUT_VERDICT[explanation.result["status"]]
    return f"{word}: {_clipped(explanation.mpan, _LONGEST_MPAN) or 'a blank MPAN'} on {on.day} {on:%B %Y}"


def _plain(text: str) -> str:
    return "".join(each if each.isprintable() else ascii(each)[1:-1] for each in " ".join(text.split()))


def _clipped(text: str, most: int) -> str:
    """Users' text can be of any length, and hold anything."""
    plain = _plain(text)
    return plain if len(plain) <= most else f"{plain[: most - 3]}..."


def _answer(explanation: Explanation) -> Iterator[Needed]:
    result = explanation.result
    tariff, llfc, code, meaning = (result.get(n) for n in ("tariff", "llfc", "registered_llfc", "registered_tariff"))
    candidates = (result.get("llfc_candidates") or "").split()
    kept = bool(tariff and code and (llfc == code or (llfc is None and meaning == tariff and not candidates)))
    registered = f"LLFC {code}{_MEANINGS.get(result.get('registered_source') or '', '')}"
    if kept:
        yield 0, BriefLine("Tariff", f"{tariff}, as registered ({registered})")
    elif tariff:
        choice = f"one of {len(candidates)} LLFCs" if candidates[_MOST_CANDIDATES:] else f"LLFC {listed(candidates)}"
        codes = f" (LLFC {llfc})" if llfc else f" ({choice})" * bool(candidates)
        yield 0, BriefLine("Should be" if result.get("verdict") == "wrong" else "Tariff", tariff + codes)
    else:
        undecided = f"{explanation.kind}, with the band not decided" if explanation.kind else "Not decided"
        yield 0, BriefLine("Tariff", undecided)
    if code and not kept:
        stands_for = f"{meaning} ({registered})" if meaning else f"LLFC {code}, whose tariff is not known"
        yield 0, BriefLine("Registered", stands_for)
    if (charged := result.get("charged_tariff")) and charged != tariff:
        yield 0, BriefLine("Charged as", f"{charged}, until it is put right")
    band, source = result.get("band"), result.get("band_source")
    if band and (source == "indicative" or f"Band {band}" not in (tariff or "")):
        yield 0, BriefLine("Band", f"Band {band}{', indicative only' * (source == 'indicative')}")


def _money(explanation: Explanation) -> Iterator[Needed]:
    result, pricing, yearly = explanation.result, explanation.pricing, explanation.yearly_gbp
    difference, in_doubt = result.get("yearly_difference_gbp"), result.get("yearly_review_gbp")
    wrong = result.get("verdict") == "wrong"
    if difference:
        yield 0, BriefLine("Money", f"{_mischarged(difference).capitalize()} {_COUNTED}.")
    elif in_doubt and pricing.doubtful:
        yield 0, BriefLine("Money", f"If our reading is right, {_mischarged(in_doubt)} {_COUNTED}.")
    elif in_doubt:
        other = f"Band {band}" if (band := band_priced(result)) else "The other band"
        yield 0, BriefLine("Money", f"{other} would cost {more_or_less(in_doubt)} {_COUNTED}.")
    elif wrong and pricing.on_default and result["charged_tariff"] == result["tariff"]:
        yield 0, BriefLine("Money", "No difference, as the default tariff that is charged meanwhile is the right one.")
    elif wrong and difference is not None:
        yield 0, BriefLine("Money", "No difference in the fixed and capacity charges.")
    elif wrong and result.get("tariff") and result.get("llfc_status") != "kept":
        without = f" without {pricing.lacking}" * bool(pricing.lacking)
        if not result.get("yearly_note"):
            yield 0, BriefLine("Money", f"The difference is not priced{without}.")
    elif yearly is not None:
        cost = f"This tariff costs {gbp(yearly)} a year {_COUNTED}."
        yield 0, BriefLine("Money", cost if yearly else "No fixed or capacity charges are due.")
    elif result.get("tariff") and pricing.lacking and not result.get("yearly_note"):
        yield 0, BriefLine("Money", f"Not priced without {pricing.lacking}.")
    if more := cost_sentences(result):
        yield from ((min(at, 1), BriefLine("Money", sentence)) for at, sentence in enumerate(more))
    elif pricing.transmission_gbp and not wrong:
        own = f"The site's transmission residual, apart from DUoS, is {gbp(pricing.transmission_gbp)} a year."
        yield 5, BriefLine("Money", own)
    # A record from before unit charges were priced says nothing else of them.
    if pricing.other_unit_rates and not result.get("yearly_note"):
        yield 1, BriefLine("Money", "The unit rates differ. They are not counted, and may matter more.")


def _mischarged(yearly: Decimal) -> str:
    return f"{'overcharged' if yearly < 0 else 'undercharged'} by {gbp(abs(yearly))} a year"


def _findings_to_show(explanation: Explanation) -> list[ExplainedFinding]:
    """What is assumed has a topic of its own."""
    return [each for each in explanation.findings if (each.code, each.level) != ("FACT_ASSUMED", "info")]


def _need(found: ExplainedFinding, position: int) -> int:
    return 1 if position == 0 else {"error": 2, "review": 3}.get(found.level, 7)


def _found(explanation: Explanation) -> Iterator[Needed]:
    for position, found in enumerate(_findings_to_show(explanation)):
        source = "; ".join(filter(None, (found.code, found.rule.paragraphs)))
        yield _need(found, position), BriefLine("Found", found.problem or found.text, source, found.level)
    if not explanation.findings and (message := explanation.result.get("message")):
        yield 1, BriefLine("Found", message, explanation.result.get("findings") or "")


def _reasons(explanation: Explanation) -> Iterator[Needed]:
    for step in explanation.steps:
        if step.rank:
            rule = step.rules[0]
            figures = f": {'; '.join(rule.limits)}" * bool(rule.limits)
            yield 2 * step.rank, BriefLine("Why", f"{rule.says.removesuffix('.')}{figures}.", rule.paragraphs)
    statement = explanation.statement
    if statement and any(step.rank for step in explanation.steps):
        nearest = ", as the distributor's own statement for that day is not held" * (not statement.in_force)
        yield 1, BriefLine("Why", f"Paragraphs are from {statement.name}{nearest}.")


def _checked(explanation: Explanation) -> Iterator[Needed]:
    result = explanation.result
    if not (result.get("verdict") and result.get("tariff")):
        return
    if checked := result.get("checked"):
        untested = result.get("band_source") == "registered" and "band" not in checked.split()
        yield 1, BriefLine("Checked", f"The {tested(checked)}{', but not the band' * untested}.")
    elif result["verdict"] == "unchecked":
        yield 1, BriefLine("Checked", "Nothing, so this does not show that the bill is right.")


def _assumed(explanation: Explanation) -> Iterator[Needed]:
    leads = {True: f"From LLFC {explanation.result.get('registered_llfc')}", False: "With nothing to go by"}
    for from_llfc, lead in leads.items():
        if words := [each.words for each in explanation.assumptions if each.from_llfc == from_llfc]:
            yield 1, BriefLine("Assumed", f"{lead}: {'; '.join(words)}.")


def _next_steps(explanation: Explanation) -> Iterator[Needed]:
    result = explanation.result
    asks = _ASKS | ({"checks": "To check it, give"} if result.get("verdict") == "unchecked" else {})
    questions = [each for each in explanation.questions if each.why in asks]
    steps = []
    for need, found in _remedies(explanation):
        # A remedy that names a column has asked for it already.
        named = [each for each in questions if each.fact in found.asks or (each.why, found.code) == _NARROWS]
        questions = [each for each in questions if each not in named]
        steps.append((need, BriefLine("Next", found.remedy, command=_settings(named))))
    for why, lead in asks.items():
        if asked := [each for each in questions if each.why == why][:_MOST_ASKED]:
            words = listed((f"the {each.label or each.fact}" for each in asked), "and")
            line = BriefLine("Next", f"{lead} {words}.", command=_settings(asked))
            steps.append((1 if why == "needed" or not steps else 5, line))
    yield from steps
    fixed, units, transmission = (result.get(name) or 0 for name in ERROR_COLUMNS)
    if fixed + units + max(transmission, 0) < 0:
        yield 6, BriefLine("Next", "To claim for the past, start a dispute.", command=_START_DISPUTE)
    if not steps and result.get("verdict") == "right":
        yield 1, BriefLine("Next", "Nothing to do.")


def _settings(questions: list[Question]) -> str:
    return " ".join(f"--set {each.fact}=..." for each in questions)


def _remedies(explanation: Explanation) -> Iterator[tuple[int, ExplainedFinding]]:
    """A missing fact is asked for by its label instead. A note's remedy matters only while there is no answer."""
    asked = {"FACT_MISSING"} if any(each.why == "needed" for each in explanation.questions) else set()
    unsettled = explanation.result.get("verdict") in (None, "unchecked")
    for position, found in enumerate(_findings_to_show(explanation)):
        wanted = found.level != "info" or (found.owner == "you" and unsettled and found.code != _NOT_CHECKED)
        if wanted and found.remedy and found.code not in asked:
            yield _need(found, position), found


def _notes(explanation: Explanation) -> Iterator[Needed]:
    for position, note in enumerate(explanation.notes):
        yield min(position, 1), BriefLine("Note", note)
    for note in explanation.statement.notes if explanation.statement else ():
        yield 6, BriefLine("Note", note)


def _more(explanation: Explanation, left_out: list[BriefLine]) -> BriefLine:
    hidden = sum(line.topic == "Found" for line in left_out)
    findings = f"{hidden} more finding{'s' * (hidden != 1)}, and " * bool(hidden)
    id = explanation.result.get("decision_id")
    return BriefLine("More", f"{f'Decision {id}. ' * bool(id)}For {findings}every rule and rate.", command="--full")
