"""Everything that can be checked of a pack without running its examples."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import date
from functools import cache
from itertools import combinations, product

from allocator.allocation.allocator import Allocator
from allocator.allocation.findings.codes import FILE as CODES_FILE
from allocator.allocation.findings.codes import FindingCodes
from allocator.allocation.statements import OPTION, Statements
from allocator.core.days import EARLIEST
from allocator.core.errors import PackError, suggestion
from allocator.core.facts.allocation import Decided
from allocator.engine.additions import ADDITIONS
from allocator.engine.model import Job
from allocator.engine.pack import ALLOCATION, Pack
from allocator.engine.placed import faults_in
from allocator.engine.proof.faults import Fault
from allocator.engine.proof.lint import prove
from allocator.engine.proof.survey import Setting
from allocator.pack_tools.contract import contract_faults
from allocator.pack_tools.paragraphs import indexes, statement_settings
from allocator.reference.library import Library
from allocator.reference.schedule import SECTIONS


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
            self.faults += [fault for fault in faults_in(error) if fault not in self.faults]


def lint_pack(pack: Pack) -> Linted:
    # A checked pack would stop at the first kind of fault.
    pack, linted = Pack(pack.files), Linted()
    for name in pack.job_names:
        with linted.catching():
            job, statements = pack.job(name), Statements(pack.files)
            linted.faults += contract_faults(pack.files, name, job.vocabulary)
            proof = prove(job, settings_of(job, statements))
            linted.faults += [*proof.faults, *_vague_sources(job, statements)]
            linted.warnings += proof.warnings
            linted.regions += proof.regions
            linted.decisions += len(job.decisions)
            linted.rules += len(job.rules)
            linted.statements = len(statements.all)
    library = cache(lambda: Library.open(pack.files, None))
    with linted.catching():
        linted.faults += [Fault("wording", *each) for each in library().wording_faults()]
    with linted.catching():
        for schedule, section in product(library().all_schedules(), SECTIONS):
            with linted.catching():
                getattr(schedule, section)
    with linted.catching():
        linted.faults += _statement_faults(pack, library())
    with linted.catching():
        linted.faults += _unnamed_kinds(pack.job(), library())
        # A circle that runs through a look-up shows only when the look-ups and the rules are put in order.
        if all(fault.code != "contract" for fault in linted.faults):
            Allocator(pack, library())
    for check in (_unexplained, _unlisted_codes):
        with linted.catching():
            linted.warnings += check(pack)
    return linted


def _vague_sources(job: Job, statements: Statements) -> Iterator[Fault]:
    """Our own reading may rest on a whole statement, such as on its silence."""
    rules = (rule for rule in job.rules.values() if rule.basis == "statement")
    cited = [(rule.place, source) for rule in rules for source in rule.sources]
    cited += [(entry.place, entry.source) for parameter in job.parameters.values() for entry in parameter.values]
    for place, source in cited:
        if (name := source.rstrip("# ")) in statements.all:
            fix = f"Write {name}#paragraph, or mark it 'basis: reading'."
            yield Fault("missing-source", place, f"{name} is cited with no paragraph", fix)


def _unlisted_codes(pack: Pack) -> Iterator[Fault]:
    """A code that is misspelt on either side would lose its title, and its bearing on the verdict."""
    listed = FindingCodes(pack.files).listed
    jobs = map(pack.job, pack.job_names)
    raised = {rule.finding.code: rule for job in jobs for rule in job.rules.values() if rule.finding}
    for rule in pack.job().rules.values():
        if rule.finding and (code := rule.finding.code) not in listed:
            problem = f"{code} is not in {CODES_FILE}.{suggestion(code, listed.keys() - raised.keys())}"
            yield Fault("finding-code", rule.place, problem, "List it there, with its title.")
    # A pack from the first release borrows the list, which has codes that were added later.
    for code in (code for code in listed if code not in raised and ADDITIONS in pack.files.contents):
        place = pack.files.document(CODES_FILE).place((code,))
        yield Fault("finding-code", place, f"no rule raises {code}", "Take it out, or correct its spelling.")


def _unnamed_kinds(job: Job, library: Library) -> Iterator[Fault]:
    for kind in job.vocabulary[Decided.KIND].values if Decided.KIND in job.vocabulary else ():
        if kind not in library.catalogue.kinds:
            yield Fault("invalid", "tariffs.yaml:1", f"the kind {kind} of facts.yaml is missing", "Add it here.")


def _statement_faults(pack: Pack, library: Library) -> Iterator[Fault]:
    statements = Statements(pack.files).all
    documents = dict(zip(statements, map(pack.files.document, pack.files.under("statements")), strict=False))
    groups = library.distributors.gsp_groups
    in_use = {option for statement in statements.values() for each in statement.options.values() for option in each}
    for id, statement in statements.items():
        options = [option for each in statement.options.values() for option in each]
        nation = [statement.stands_in.nation] if statement.stands_in and statement.stands_in.nation else []
        for key, names, known, what in (
            ("options", statement.options, {"charges", "disputes", *pack.job_names}, "a job"),
            ("gsp_groups", statement.gsp_groups, groups, "a GSP group"),
            ("stands_in", nation, {group.nation for group in groups.values()}, "a nation"),
            ("paragraphs", statement.paragraphs, statements, "a statement of this pack"),
        ):
            for name in (name for name in names if name not in known):
                problem = f"'{name}' is not {what}.{suggestion(name, known)}"
                yield Fault("statement", documents[id].place((key, name)), problem)
        # A note may outlive an option that was taken out, as some notes advise.
        for name in (name for name in statement.notes if name not in in_use and suggestion(name, options)):
            problem = f"there is a note on '{name}', but no such option.{suggestion(name, options)}"
            yield Fault("statement", documents[id].place(("notes", name)), problem)
    for one, other in combinations(statements.values(), 2):
        # A later statement replaces an earlier one, so only a tie is in doubt.
        apart = one.gsp_groups and other.gsp_groups and set(one.gsp_groups).isdisjoint(other.gsp_groups)
        if (one.distributor, one.first) == (other.distributor, other.first) and not apart:
            problem = f"{one.id} and {other.id} both come into force for distributor {one.distributor} on {one.first}"
            yield Fault("statement", documents[other.id].place(("from",)), problem, "Change the dates or the groups.")


def _unexplained(pack: Pack) -> Iterator[Fault]:
    for index in indexes(pack):
        if bare := [paragraph for paragraph, reason in index.reasons.items() if reason is None]:
            problem = f"no rule implements {index.statement.name}, {', '.join(bare)}, and no reason is given"
            yield Fault("unimplemented", index.place, problem, "Cite each in a rule, or give a reason here.")


def settings_of(job: Job, statements: Statements) -> list[Setting]:
    settings = [each for statement in statements.all.values() for each in statement_settings(statement, job)]
    # Allocation answers a row that no statement covers. The other jobs start from an allocation.
    if job.name == ALLOCATION or not settings:
        blanks = {name: None for name in job.vocabulary if name.startswith(OPTION)}
        settings.append(Setting("no statement", blanks, EARLIEST, date.max, needs_parameters=False))
    return settings
