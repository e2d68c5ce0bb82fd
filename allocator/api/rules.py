"""The rule pack: list, show, lint, test, copy and compare."""

import json
import shutil
from collections.abc import Callable, Iterable
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from allocator.api.common import Day, Source, open_source
from allocator.api.workspace import Workspace
from allocator.core.days import read_day
from allocator.core.errors import InputError, PackError, suggestion
from allocator.core.interruption import temporary_folder, uninterrupted
from allocator.core.words import counted
from allocator.engine.placed import faults_in
from allocator.engine.proof.coverage import try_examples
from allocator.engine.proof.faults import Fault
from allocator.files.options import ReadOptions
from allocator.pack_tools import layout
from allocator.pack_tools.book import Book, Entry
from allocator.pack_tools.causes import PackOnDay
from allocator.pack_tools.layout import BookTable as BookTable
from allocator.pack_tools.layout import Heading as Heading
from allocator.pack_tools.layout import html, markdown, text_of
from allocator.pack_tools.linting import lint_pack
from allocator.pack_tools.searching import Found, search

if TYPE_CHECKING:
    from allocator.pack_tools.impact import Impact


@dataclass(frozen=True)
class PackCheck:
    """It has passed if there are no errors. `counts` says how much was covered."""

    errors: tuple[Fault, ...]
    warnings: tuple[Fault, ...]
    counts: dict[str, int]
    summary: str

    def rows(self) -> list[Entry]:
        levels = (("error", self.errors), ("warning", self.warnings))
        return [{"level": level, **asdict(fault)} for level, faults in levels for fault in faults]


@dataclass(frozen=True)
class BookPart:
    """A part of the rule book, as plain data and as laid out for reading."""

    data: object
    blocks: list[layout.Block]

    def document(self, suffix: str) -> str:
        render = {".html": html, ".md": markdown}.get(suffix.lower())
        return render(self.blocks) if render else json.dumps(self.data, indent=2)


def cells_of(grid: BookTable) -> list[list[str]]:
    return [list(map(text_of, row)) for row in grid.rows]


def rule_book(*, on: Day = None, workspace: Workspace | None = None) -> Entry:
    """The whole pack as plain data. With a day, parameters are given their values then."""
    return _book(on, workspace).whole()


def search_book(book: Entry, query: str) -> Found:
    """What answers some words, a citation as we print it, or a day, in what `rule_book` gave."""
    return search(book, query)


def list_rules(words: Iterable[str] = (), *, workspace: Workspace | None = None) -> list[Entry]:
    """Every rule, or those in which all these words appear."""
    rows = [
        {"id": rule["id"], "job": job["name"], "decision": decision["name"], "says": rule["says"]}
        | {name: "; ".join(rule[name]) for name in ("when", "then", "overrides")}
        | {"source": "; ".join(rule["sources"]), "basis": rule["basis"], "place": rule["place"]}
        for job in _book(None, workspace).jobs()
        for decision in job["decisions"]
        for rule in decision["rules"]
    ]
    wanted = [word.casefold() for word in words]
    return [row for row in rows if all(word in " ".join(row.values()).casefold() for word in wanted)]


def show_rules(name: str | None = None, *, on: Day = None, workspace: Workspace | None = None) -> BookPart:
    """The whole book, or one rule, decision, parameter, fact or statement, or all `parameters` or `facts`."""
    book = _book(on, workspace)
    if name is None:
        whole = book.whole()
        return BookPart(whole, list(layout.whole_book(whole)))
    parts = _parts(book.jobs())
    if name not in parts:
        parts |= {each["id"]: BookPart(each, list(layout.statement(each))) for each in book.statements()}
    if name not in parts:
        advice = suggestion(name, parts) or " 'duos rules list' lists the rules."
        raise InputError(f"No rule, decision, parameter, fact or statement is called '{name}'.{advice}")
    return parts[name]


def lint_rules(*, workspace: Workspace | None = None) -> PackCheck:
    """Proves that each combination of facts gets exactly one outcome, under every statement and on every day."""
    linted = lint_pack((workspace or Workspace()).pack)
    counts = {name: getattr(linted, name) for name in ("regions", "decisions", "rules", "statements")}
    covered = "Covered {regions:,} regions of {decisions} decisions ({rules} rules) under {statements} statements."
    verdict = (
        f"{counted(len(linted.faults), 'fault')}." if linted.faults else "Each has exactly one outcome. No faults."
    )
    return PackCheck(tuple(linted.faults), tuple(linted.warnings), counts, f"{covered.format(**counts)} {verdict}")


def run_rule_examples(*, strict: bool = False, workspace: Workspace | None = None) -> PackCheck:
    """Runs the examples. What they leave untried is a warning or, if `strict`, an error."""
    pack = (workspace or Workspace()).pack
    failures: list[Fault] = []
    untried: list[Fault] = []
    examples = 0
    for name in pack.job_names:
        try:
            trials = try_examples(pack.job(name))
        except PackError as error:
            failures += faults_in(error)
            continue
        failures += trials.failures
        untried += trials.untried
        examples += trials.examples
    gaps = f"Untried rules, limits and dates: {len(untried)}." if untried else "Every rule, limit and date was tried."
    summary = f"Ran {counted(examples, 'example')}: {counted(len(failures), 'failure')}."
    complete = untried or all(fault.code == "example" for fault in failures)
    counts = {"examples": examples, "failures": len(failures), "untried": len(untried)}
    verdict = PackCheck(tuple(failures), tuple(untried), counts, f"{summary} {gaps}" if complete else summary)
    return replace(verdict, errors=(*failures, *untried), warnings=()) if strict else verdict


def copy_rules(folder: Path | str, *, workspace: Workspace | None = None) -> int:
    """Writes the pack into a new or empty folder, for editing. Returns the number of files."""
    target, contents = Path(folder), (workspace or Workspace()).pack.files.contents
    if target.exists() and (not target.is_dir() or any(target.iterdir())):
        raise InputError(f"{target} already exists and is not an empty folder. Name a new one.")
    target.parent.mkdir(parents=True, exist_ok=True)
    with uninterrupted(), temporary_folder(target if target.exists() else target.parent) as scratch:
        for name, content in contents.items():
            path = Path(scratch, name)
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)
        target.mkdir(exist_ok=True)
        for path in Path(scratch).iterdir():
            shutil.move(path, target)
    return len(contents)


def diff_rules(
    portfolio: Source,
    *,
    old_rules: Path | str | None = None,
    old_on: Day = None,
    on: Day = None,
    options: ReadOptions | None = None,
    workspace: Workspace | None = None,
    progress: Callable[[int, int], None] = lambda done, total: None,
) -> "Impact":
    """The MPANs that move from an old pack or day to the workspace's pack on `on`. Nothing is recorded.

    With `old_on` alone, one pack is compared on two days. With neither `old_rules` nor `old_on`, the old pack is the
    shipped one.
    """
    from allocator.pack_tools.impact import impact

    workspace = workspace or Workspace()
    same_pack = old_rules is None and old_on is not None
    before = workspace if same_pack else Workspace(workspace.home, old_rules, record=False)
    old, new = PackOnDay(before.allocator(), read_day(old_on or on)), PackOnDay(workspace.allocator(), read_day(on))
    if old.on == new.on and before is workspace:
        raise InputError(f"Both days are {new.on}. Give two days, or two packs.")
    first = open_source(portfolio, old.allocator, options)
    read_alike = before.pack.files.contents["facts.yaml"] == workspace.pack.files.contents["facts.yaml"]
    found = impact(old, new, (first, first if read_alike else open_source(portfolio, new.allocator, options)), progress)
    if old.on == new.on and before.pack.files.digest == workspace.pack.files.digest:
        return replace(found, warnings=(*found.warnings, "The two packs are the same, and so is the day."))
    return found


def _book(on: Day, workspace: Workspace | None) -> Book:
    return Book((workspace or Workspace()).pack, None if on is None else read_day(on))


def _parts(jobs: list[Entry]) -> dict[str, BookPart]:
    """By name. Where names clash, a rule outranks a decision, and that a parameter or a fact."""
    parts = {}
    for section, grid in (("facts", layout.facts), ("parameters", layout.parameters)):
        entries = [entry | {"job": job["name"]} for job in jobs for entry in job[section]]
        for name in (section, *dict.fromkeys(entry["name"] for entry in entries)):
            chosen = [entry for entry in entries if name in (section, entry["name"])]
            parts[name] = BookPart(chosen, [grid(chosen)])
    decisions = [(job["name"], decision) for job in reversed(jobs) for decision in job["decisions"]]
    for job, decision in decisions:
        shown = BookPart(decision, list(layout.decision(decision, examples=True)))
        parts |= dict.fromkeys((decision["name"], f"{job}/{decision['name']}", decision["file"]), shown)
    for _, decision in decisions:
        for rule in decision["rules"]:
            entry = rule | {name: decision[name] for name in ("question", "applies_when")}
            parts[rule["id"]] = BookPart(entry, list(layout.rule(entry)))
    return parts
