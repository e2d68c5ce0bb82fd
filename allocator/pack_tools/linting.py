"""Everything that can be checked of a pack without running its examples."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import combinations, product

from allocator.allocation.allocator import Allocator
from allocator.allocation.result import CLASS_COLUMNS, mode_facts
from allocator.allocation.statements import OPTION, Statement, Statements
from allocator.core.days import today
from allocator.core.errors import PackError, suggestion
from allocator.engine.files import PackFiles
from allocator.engine.model import Job
from allocator.engine.pack import ALLOCATION, Pack
from allocator.engine.proof.faults import Fault, from_message
from allocator.engine.proof.lint import prove
from allocator.pack_tools.paragraphs import indexes
from allocator.pack_tools.settings import settings_of
from allocator.reference.library import Library
from allocator.reference.schedule import SECTIONS

_JOBS = (ALLOCATION, "charges", "disputes")
# What reading a portfolio supplies besides its columns.
_OF_ROWS = ("row.state", "row.problem", "row.history_unreadable", "site.mpans", "site.mic_kva", "site.annual_kwh")


@dataclass
class Linted:
    faults: list[Fault] = field(default_factory=list)
    warnings: list[Fault] = field(default_factory=list)
    regions: int = 0
    decisions: int = 0
    rules: int = 0
    statements: int = 0

    @contextmanager
    def catching(self) -> Iterator[None]:
        """A file that will not load is one more fault, and the rest is still checked."""
        try:
            yield
        except PackError as error:
            self.faults += [fault for fault in from_message(str(error)) if fault not in self.faults]


def lint_pack(pack: Pack) -> Linted:
    linted = Linted()
    for name in pack.job_names:
        with linted.catching():
            job, statements = pack.job(name), Statements(pack.files)
            proof = prove(job, settings_of(job, statements))
            linted.faults += [*proof.faults, *_vague_sources(job, statements)]
            linted.warnings += proof.warnings
            linted.regions += proof.regions
            linted.decisions += len(job.decisions)
            linted.rules += len(job.rules)
            linted.statements = len(statements.all)
            linted.faults += _unsupplied(pack, job)
    with linted.catching():
        linted.faults += from_message("\n".join(Library.open(pack.files, None).wording_faults()), "wording")
    with linted.catching():
        for schedule, section in product(Library.open(pack.files, None).all_schedules(), SECTIONS):
            with linted.catching():
                getattr(schedule, section)
    with linted.catching():
        linted.faults += _statement_faults(pack, Library.open(pack.files, None))
    with linted.catching():
        linted.faults += [*_unnamed_kinds(pack.job(), Library.open(pack.files, None)), *_undeclared(pack)]
    with linted.catching():
        linted.warnings += _unexplained(pack)
    return linted


def _vague_sources(job: Job, statements: Statements) -> Iterator[Fault]:
    """Our own reading may rest on a whole statement, such as on its silence."""
    rules = (rule for rule in job.rules.values() if rule.basis == "statement")
    cited = [(rule.place, source) for rule in rules for source in rule.sources]
    cited += [(entry.place, entry.source) for parameter in job.parameters.values() for entry in parameter.values]
    for place, source in cited:
        if (name := source.rstrip("# ")) in statements.all:
            yield Fault(
                "missing-source",
                place,
                f"{name} is cited with no paragraph",
                f"Write {name}#paragraph, or mark it 'basis: reading'.",
            )


def _unsupplied(pack: Pack, job: Job) -> Iterator[Fault]:
    """A looked-up fact that no code supplies would be blank for ever."""
    if job.name == ALLOCATION:
        steps = Allocator(pack, Library.open(pack.files, None)).program.steps
        supplied = {*_OF_ROWS, *mode_facts("check", today()), *(name for step in steps for name in step.writes)}
    elif job.name in (shipped := Pack(PackFiles.shipped())).job_names:
        # The code of this release was written for the vocabulary that ships with it.
        supplied = {name for name, fact in shipped.job(job.name).vocabulary.items() if fact.origin == "looked_up"}
    else:
        return
    document = pack.files.document("facts.yaml" if job.name == ALLOCATION else f"{job.name}/facts.yaml")
    for name, fact in job.vocabulary.items():
        if fact.origin == "looked_up" and not (name in supplied or fact.same or name.startswith(OPTION)):
            problem = f"nothing supplies {name}, so it is always blank.{suggestion(name, supplied)}".removesuffix(".")
            fix = "Declare it under 'input' to read it from a column, or under 'decided' to set it by rules."
            yield Fault("unsupplied", document.place(("looked_up", name)), problem, fix)


def _undeclared(pack: Pack) -> Iterator[Fault]:
    """A fact that the code reads by name would be taken for blank if a pack renamed it."""
    allocator = Allocator(pack, Library.open(pack.files, None))
    steps = allocator.program.steps
    present = {*allocator.vocabulary, *(name for step in steps for name in step.writes)}
    read = {*CLASS_COLUMNS.values(), *(name for step in steps for name in step.depends_on)}
    for name in sorted(read - present):
        yield Fault("invalid", "facts.yaml:1", f"duos reads the fact {name}, which is not declared", "Put it back.")


def _unnamed_kinds(job: Job, library: Library) -> Iterator[Fault]:
    for kind in job.vocabulary["kind"].values if "kind" in job.vocabulary else ():
        if kind not in library.catalogue.kinds:
            yield Fault("invalid", "tariffs.yaml:1", f"the kind {kind} of facts.yaml is missing", "Add it here.")


def _statement_faults(pack: Pack, library: Library) -> Iterator[Fault]:
    statements = Statements(pack.files).all
    documents = dict(zip(statements, map(pack.files.document, pack.files.under("statements")), strict=False))
    groups = library.distributors.gsp_groups
    for id, statement in statements.items():
        options = [option for each in statement.options.values() for option in each]
        nation = [statement.stands_in.nation] if statement.stands_in and statement.stands_in.nation else []
        for key, names, known, what in (
            ("options", statement.options, {*_JOBS, *pack.job_names}, "a job"),
            ("gsp_groups", statement.gsp_groups, groups, "a GSP group"),
            ("stands_in", nation, {group.nation for group in groups.values()}, "a nation"),
            ("paragraphs", statement.paragraphs, statements, "a statement of this pack"),
        ):
            for name in (name for name in names if name not in known):
                problem = f"'{name}' is not {what}.{suggestion(name, known)}"
                yield Fault("statement", documents[id].place((key, name)), problem)
        for name in (name for name in statement.notes if name not in options and suggestion(name, options)):
            problem = f"there is a note on '{name}', but no such option.{suggestion(name, options)}"
            yield Fault("statement", documents[id].place(("notes", name)), problem)
    for one, other in combinations(statements.values(), 2):
        if _rivals(one, other):
            problem = f"{one.id} and {other.id} both come into force for distributor {one.distributor} on {one.first}"
            yield Fault("statement", documents[other.id].place(("from",)), problem, "Change the dates or the groups.")


def _rivals(one: Statement, other: Statement) -> bool:
    """A later statement replaces an earlier one, so only a tie is in doubt."""
    apart = one.gsp_groups and other.gsp_groups and set(one.gsp_groups).isdisjoint(other.gsp_groups)
    return (one.distributor, one.first) == (other.distributor, other.first) and not apart


def _unexplained(pack: Pack) -> Iterator[Fault]:
    for index in indexes(pack, Statements(pack.files)):
        if bare := [paragraph for paragraph, reason in index.reasons.items() if reason is None]:
            problem = f"no rule implements {index.statement.name}, {', '.join(bare)}, and no reason is given"
            yield Fault("unimplemented", index.place, problem, "Cite each in a rule, or give a reason here.")
