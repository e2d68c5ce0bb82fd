"""Chooses what the short form says. It reads only the explanation, so a recorded one is told the same way."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from allocator.allocation.explanation.brief import Brief, Line
from allocator.allocation.explanation.model import Explanation, Found
from allocator.allocation.tally import VERDICTS, tested
from allocator.money import gbp
from allocator.words import listed

# When space runs out, lines are dropped from the highest need to the lowest. Those of need 0 always stay.
Needed = tuple[int, Line]

# An allocation, or a record from before there were verdicts, has only a status.
_WITHOUT_VERDICT = {"error": "Error", "review": "To review", "ok": "Decided"}
_ASKS = {
    "needed": "To decide it, give",
    "checks": "To check it further, give",
    "llfc": "To settle the LLFC, give",
    "pounds": "To price it, give",
}
_COUNTED = "fixed and capacity charges, without VAT"
_MOST_ASKED = 2
_MOST_CANDIDATES = 8
_LONGEST_TEXT, _LONGEST_NAME, _LONGEST_MPAN = 300, 130, 40


def brief_of(explanation: Explanation) -> Brief:
    verdict, title = explanation.result.get("verdict"), _title(explanation)
    topics = (_answer, _money, _found, _reasons, _checked, _assumed, _next_steps, _notes)
    lines = [
        (need, replace(line, text=_clipped(line.text, _LONGEST_TEXT if need else _LONGEST_NAME)))
        for topic in topics
        for need, line in topic(explanation)
    ]
    lines = list({line: (need, line) for need, line in reversed(lines)}.values())[::-1]
    left_out: list[Line] = []
    while True:
        brief = Brief(verdict, title, (*(line for _, line in lines), _more(explanation, left_out)))
        if brief.fits or not lines:
            return brief
        left_out.append(lines.pop(max(range(len(lines)), key=lambda at: (lines[at][0], at)))[1])


def summary_of(explanation: Explanation) -> Brief:
    """The head of the full form, whose sections have the findings and reasons. Nothing is left out for space."""
    topics = (_answer, _money, _checked, _assumed, _next_steps)
    lines = [line for topic in topics for _, line in topic(explanation)]
    lines += [Line("Note", note) for note in explanation.notes]
    lines += [Line("Decision", id) for id in (explanation.result.get("decision_id"),) if id]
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
    if kept:
        yield 0, Line("Tariff", f"{tariff}, as registered (LLFC {code})")
    elif tariff:
        choice = f"one of {len(candidates)} LLFCs" if candidates[_MOST_CANDIDATES:] else f"LLFC {listed(candidates)}"
        codes = f" (LLFC {llfc})" if llfc else f" ({choice})" * bool(candidates)
        yield 0, Line("Should be" if result.get("verdict") == "wrong" else "Tariff", tariff + codes)
    else:
        yield 0, Line("Tariff", "Not decided")
    if code and not kept:
        yield 0, Line("Registered", f"{meaning} (LLFC {code})" if meaning else f"LLFC {code}, whose tariff is not known")
    if (charged := result.get("charged_tariff")) and charged != tariff:
        yield 0, Line("Charged as", f"{charged}, until it is put right")
    band, source = result.get("band"), result.get("band_source")
    if band and (source == "indicative" or f"Band {band}" not in (tariff or "")):
        yield 0, Line("Band", f"Band {band}{', indicative only' * (source == 'indicative')}")


def _money(explanation: Explanation) -> Iterator[Needed]:
    result = explanation.result
    difference, in_doubt = result.get("yearly_difference_gbp"), result.get("yearly_review_gbp")
    wrong = result.get("verdict") == "wrong"
    if difference:
        paid = "Overcharged" if difference < 0 else "Undercharged"
        yield 0, Line("Money", f"{paid} by {gbp(abs(difference))} a year ({_COUNTED}).")
    elif in_doubt:
        yield 0, Line("Money", f"Band {result['indicative_band']} would cost {more_or_less(in_doubt)} ({_COUNTED}).")
    elif wrong and difference is not None:
        yield 0, Line("Money", "The fixed and capacity charges are the same either way.")
    elif explanation.yearly_gbp is not None:
        yield 0, Line("Money", f"This tariff costs {gbp(explanation.yearly_gbp)} a year ({_COUNTED}).")
        if wrong and not result.get("llfc_status") == "kept":
            yield 1, Line("Money", "The difference from what is paid is not priced.")
    elif result.get("tariff"):
        yield 0, Line("Money", "Not priced.")
    if explanation.other_unit_rates and (wrong or difference):
        yield 1, Line("Money", "Unit rates differ too. They are not counted, and may outweigh this.")


def more_or_less(yearly: Decimal) -> str:
    return f"{gbp(abs(yearly))} a year {'less' if yearly < 0 else 'more'}"


def _told(explanation: Explanation) -> list[Found]:
    """What is assumed has a topic of its own."""
    return [each for each in explanation.findings if (each.code, each.level) != ("FACT_ASSUMED", "info")]


def _need(found: Found, position: int) -> int:
    return 1 if position == 0 else {"error": 2, "review": 3}.get(found.level, 7)


def _found(explanation: Explanation) -> Iterator[Needed]:
    for position, found in enumerate(_told(explanation)):
        source = "; ".join(filter(None, (found.code, found.rule.paragraphs)))
        yield _need(found, position), Line("Found", found.problem or found.text, source, found.level)
    if not explanation.findings and (message := explanation.result.get("message")):
        yield 1, Line("Found", message, explanation.result.get("findings") or "")


def _reasons(explanation: Explanation) -> Iterator[Needed]:
    for step in explanation.steps:
        if step.rank:
            rule = step.rules[0]
            figures = f": {'; '.join(rule.limits)}" * bool(rule.limits)
            need = 2 if step.rank == 1 else 4 if step.rank == 2 else 8
            yield need, Line("Why", f"{rule.says.removesuffix('.')}{figures}.", rule.paragraphs)
    statement = explanation.statement
    if statement and any(step.rank for step in explanation.steps):
        nearest = ", as the distributor's own statement for that day is not held" * (not statement.in_force)
        yield 1, Line("Why", f"Paragraphs are from {statement.name}{nearest}.")


def _checked(explanation: Explanation) -> Iterator[Needed]:
    result = explanation.result
    if not (result.get("verdict") and result.get("tariff")):
        return
    if checked := result.get("checked"):
        untested = result.get("band_source") == "registered" and "band" not in checked.split()
        yield 1, Line("Checked", f"The {tested(checked)}{', but not the band' * untested}.")
    elif result["verdict"] == "unchecked":
        yield 1, Line("Checked", "Nothing, so this does not show that the bill is right.")


def _assumed(explanation: Explanation) -> Iterator[Needed]:
    leads = {True: f"From LLFC {explanation.result.get('registered_llfc')}", False: "With nothing to go by"}
    for from_llfc, lead in leads.items():
        if words := [each.words for each in explanation.assumptions if each.from_llfc == from_llfc]:
            yield 1, Line("Assumed", f"{lead}: {'; '.join(words)}.")


def _next_steps(explanation: Explanation) -> Iterator[Needed]:
    steps = list(_remedies(explanation))
    asks = _ASKS | ({"checks": "To check it, give"} if explanation.result.get("verdict") == "unchecked" else {})
    for why, lead in asks.items():
        questions = [each for each in explanation.questions if each.why == why][:_MOST_ASKED]
        if questions:
            words = listed((f"the {each.label or each.fact}" for each in questions), "or" if why == "checks" else "and")
            typed = " ".join(f"--set {each.fact}=..." for each in questions)
            steps.append((1 if why == "needed" or not steps else 5, Line("Next", f"{lead} {words}.", command=typed)))
    yield from steps
    if not steps and explanation.result.get("verdict") == "right":
        yield 1, Line("Next", "Nothing to do.")


def _remedies(explanation: Explanation) -> Iterator[Needed]:
    """A missing fact is asked for by name instead."""
    named = {"FACT_MISSING"} if any(each.why == "needed" for each in explanation.questions) else set()
    for position, found in enumerate(_told(explanation)):
        if found.remedy and found.code not in named and (found.level != "info" or found.owner == "you"):
            yield _need(found, position), Line("Next", found.remedy)


def _notes(explanation: Explanation) -> Iterator[Needed]:
    for note in explanation.notes:
        yield 1, Line("Note", note)
    for note in explanation.statement.notes if explanation.statement else ():
        yield 6, Line("Note", note)


def _more(explanation: Explanation, left_out: list[Line]) -> Line:
    hidden = sum(line.topic == "Found" for line in left_out)
    findings = f"{hidden} more finding{'s' * (hidden != 1)}, and " * bool(hidden)
    id = explanation.result.get("decision_id")
    return Line("More", f"{f'Decision {id}. ' * bool(id)}For {findings}every rule and rate:", command="--full")
