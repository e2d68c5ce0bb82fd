"""From each statement's paragraphs to the rules that implement them, and the reasons where none does."""

import re
from dataclasses import dataclass
from datetime import timedelta
from functools import lru_cache

from pydantic import RootModel

from allocator.allocation.statements import OPTION, Statement, Statements
from allocator.core.facts.allocation import LookedUp
from allocator.engine.documents import Document, Strict
from allocator.engine.model import Job
from allocator.engine.pack import Pack
from allocator.engine.proof.lint import winners
from allocator.engine.proof.survey import Setting

FILE = "paragraphs.yaml"
# Code supplies these two. Every other fact that starts with OPTION is fixed by the statement's file.
NOT_OPTIONS = (LookedUp.STATEMENT_NAME, LookedUp.STATEMENT_OWN)
_RANGE = re.compile(r"(.*?)([0-9]{1,3}) to \1([0-9]{1,3})")


class _Entry(Strict):
    allocation: list[str] = []
    also_implemented: dict[str, list[str]] = {}
    unimplemented: dict[str, str] = {}


@dataclass(frozen=True)
class ParagraphIndex:
    statement: Statement
    # By paragraph: the ids of rules, and the names of parameters.
    rules: dict[str, list[str]]
    # By allocation paragraph that no rule implements. None where the pack gives no reason.
    reasons: dict[str, str | None]
    place: str


@lru_cache(maxsize=2)
def indexes(pack: Pack) -> list[ParagraphIndex]:
    """The latest statement first. Finding which rules can apply under each takes a second or so."""
    document = pack.files.document(FILE) if FILE in pack.files.contents else Document(FILE, {}, {})
    entries = document.validate(RootModel[dict[str, _Entry]]).root
    found = []
    for statement in sorted(Statements(pack.files).all.values(), key=lambda each: (-each.first.toordinal(), each.name)):
        entry = entries.get(statement.id, _Entry())
        rules, reasons = _implemented(pack, statement, entry), _reasons(entries, statement)
        wanted = (paragraph for written in entry.allocation for paragraph in expanded(written))
        unimplemented = {paragraph: reasons.get(paragraph) for paragraph in wanted if paragraph not in rules}
        found.append(ParagraphIndex(statement, rules, unimplemented, document.place((statement.id,))))
    return found


def expanded(written: str) -> list[str]:
    """'2.9 to 2.11' is 2.9, 2.10 and 2.11."""
    if span := _RANGE.fullmatch(written):
        return [f"{span[1]}{number}" for number in range(int(span[2]), int(span[3]) + 1)]
    return [written]


def own_paragraph(source: str, statement: Statement) -> str | None:
    """This statement's number for a cited paragraph. An item, as in 2.62(a), counts as its paragraph."""
    id, _, cited = source.partition("#")
    paragraph = re.sub(r"\([a-z]+\)$", "", cited)
    return (paragraph or None) if id == statement.id else statement.paragraphs.get(id, {}).get(paragraph)


def setting_of(statement: Statement, job: Job) -> Setting:
    """For as long as it is in force or stands in, with its own options."""
    return statement_settings(statement, job)[0]


def statement_settings(statement: Statement, job: Job) -> list[Setting]:
    """That, and one more for each day on which its options change as a stand-in."""
    blanks = {name: None for name in job.vocabulary if name.startswith(OPTION) and name not in NOT_OPTIONS}
    also = statement.stands_in or statement
    first, last = min(statement.first, also.first), max(statement.last, also.last)
    changes = sorted(statement.stands_in.changes) if statement.stands_in else []
    ends = [*(day - timedelta(days=1) for day in changes), last]
    own = Setting(statement.name, {**blanks, **statement.facts(job)}, first, ends[0], home=statement.first)
    return [own] + [
        Setting(f"{statement.name} from {day}", {**blanks, **statement.as_on(day).facts(job)}, day, end, home=day)
        for day, end in zip(changes, ends[1:], strict=True)
    ]


def _implemented(pack: Pack, statement: Statement, entry: _Entry) -> dict[str, list[str]]:
    """Only by what can apply under the statement: an older one is not credited with a rule that came later."""
    cited: list[tuple[str | None, str]] = []
    for job in map(pack.job, pack.job_names):
        live = winners(job, setting_of(statement, job))
        for rule in (rule for rule in job.rules.values() if rule in live):
            cited += [(own_paragraph(source, statement), rule.id) for source in rule.sources]
            cited += [(paragraph, rule.id) for paragraph, ids in entry.also_implemented.items() if rule.id in ids]
        for parameter in job.parameters.values():
            if value := parameter.entry(statement.last):
                cited.append((own_paragraph(value.source, statement), parameter.name))
    paragraphs = sorted({paragraph for paragraph, _ in cited if paragraph}, key=_in_print_order)
    return {each: list(dict.fromkeys(name for paragraph, name in cited if paragraph == each)) for each in paragraphs}


def _reasons(entries: dict[str, _Entry], statement: Statement) -> dict[str | None, str]:
    """The statement's own reason outranks one that it inherits."""
    return {
        own_paragraph(f"{id}#{paragraph}", statement): reason
        for id in sorted(entries, key=lambda id: id == statement.id)
        for written, reason in entries[id].unimplemented.items()
        for paragraph in expanded(written)
    }


def _in_print_order(paragraph: str) -> list[tuple[int, int, str]]:
    return [(0, int(part), "") if part.isdecimal() else (1, 0, part) for part in re.split(r"[. ]", paragraph)]
