"""Checks a pack against the facts that the code reads or supplies, which core/facts declares."""

from collections.abc import Iterator

from allocator.allocation.statements import OPTION, UNSETTLED
from allocator.core.errors import PackError, suggestion
from allocator.core.facts import Declaration, declarations
from allocator.engine.additions import ADDITIONS
from allocator.engine.files import PackFiles
from allocator.engine.model import Job
from allocator.engine.pack import ALLOCATION, Pack
from allocator.engine.placed import message_of
from allocator.engine.proof.faults import Fault
from allocator.engine.vocabulary import Fact, Vocabulary


class CheckedPack(Pack):
    """Refuses a job whose facts the code would misread. A recorded pack is never checked, since it must open."""

    def _load(self, name: str) -> Job:
        job = super()._load(name)
        if faults := list(_breaches(self.files, name, job.vocabulary, lacking_allowed=True)):
            raise PackError(message_of(faults))
        return job


def contract_faults(files: PackFiles, job: str, vocabulary: Vocabulary) -> list[Fault]:
    # Only a pack from the first release has no list of what was added since.
    first_release = ADDITIONS not in files.contents
    return [*_breaches(files, job, vocabulary, first_release), *_unsupplied(files, job, vocabulary)]


def _breaches(files: PackFiles, job: str, vocabulary: Vocabulary, lacking_allowed: bool) -> Iterator[Fault]:
    """`lacking_allowed` excuses the absence of an optional fact."""
    declared = declarations(job)
    for name, wanted in declared.items():
        verb = "supplies" if wanted.origin == "looked_up" else "reads"
        if name in vocabulary:
            if mismatch := _mismatch(wanted, vocabulary[name]):
                place = _place(files, job, vocabulary[name].origin, name)
                yield Fault("contract", place, f"duos {verb} the fact {name}, which must {mismatch}.", "Put it back.")
        elif not (wanted.optional and lacking_allowed):
            problem = f"duos {verb} the fact {name}, which is not declared."
            fix = f"Put it back under '{wanted.origin}'. To call it something else, change its label or its headers."
            yield Fault("contract", _place(files, job, str(wanted.origin), name), problem, fix)


def _mismatch(wanted: Declaration, fact: Fact) -> str | None:
    if fact.type != wanted.type:
        return f"have the type {wanted.type}, not {fact.type}"
    if fact.origin != wanted.origin:
        return f"be declared under '{wanted.origin}', not '{fact.origin}'"
    lost = [value for value in wanted.values if value not in fact.values]
    return f"keep among its values: {', '.join(lost)}" if lost else None


def _unsupplied(files: PackFiles, job: str, vocabulary: Vocabulary) -> Iterator[Fault]:
    """A looked-up fact that no code supplies would be blank for ever."""
    supplied = [name for name, fact in declarations(job).items() if fact.origin == "looked_up"]
    known = {*supplied, *(fact.formerly for fact in declarations(job).values())}
    # A job of the pack's own is run by no code here.
    for name, fact in vocabulary.items() if supplied else ():
        of_option = name.startswith(OPTION) or (
            name.startswith(UNSETTLED) and OPTION + name.removeprefix(UNSETTLED) in vocabulary
        )
        if fact.origin == "looked_up" and not (name in known or fact.same or of_option):
            problem = f"nothing supplies {name}, so it is always blank.{suggestion(name, supplied)}".removesuffix(".")
            fix = "Declare it under 'input' to read it from a column, or under 'decided' to set it by rules."
            yield Fault("unsupplied", _place(files, job, "looked_up", name), problem, fix)


def _place(files: PackFiles, job: str, origin: str, name: str) -> str:
    """Where the fact is declared. Failing that, its section of the job's facts.yaml."""
    folder = "" if job == ALLOCATION else f"{job}/"
    documents = [files.document(path) for path in (f"{folder}facts.yaml", *files.under(f"{folder}facts"))]
    return next((each for each in documents if (origin, name) in each.lines), documents[0]).place((origin, name))
