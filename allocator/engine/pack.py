"""A rule pack: the allocation job at its top, and a folder of the same layout for each further job."""

from dataclasses import replace
from functools import cache, cached_property, lru_cache

from pydantic import RootModel

from allocator.core.errors import PackError
from allocator.engine.files import PackFiles
from allocator.engine.model import Decision, Job
from allocator.engine.parameters import read_parameters
from allocator.engine.placed import faults_in, message_of, placed
from allocator.engine.proof.faults import Fault
from allocator.engine.vocabulary import read_vocabulary

ALLOCATION = "allocation"


class Pack:
    """Each job is loaded and checked on first use."""

    def __init__(self, files: PackFiles) -> None:
        self.files = files
        self._jobs: dict[str, Job] = {}

    @classmethod
    def of(cls, files: PackFiles) -> "Pack":
        """Kept by content, so that a process loads a pack once and still sees every edit to it."""
        return cls._kept(tuple(files.contents.items()))

    @classmethod
    @lru_cache(maxsize=6)
    def _kept(cls, contents: tuple[tuple[str, bytes], ...]) -> "Pack":
        files, shipped = PackFiles(dict(contents)), PackFiles.shipped()
        # The shipped files have worked out their digest already.
        return cls(shipped if files.contents == shipped.contents else files)

    @cached_property
    def job_names(self) -> list[str]:
        folders = (name.removesuffix("/facts.yaml") for name in self.files.contents if name.endswith("/facts.yaml"))
        return [ALLOCATION, *sorted(folders)]

    @cached_property
    def other_sources(self) -> dict[str, str]:
        """The titles of sources that are not statements."""
        return self.files.document("sources.yaml").validate(RootModel[dict[str, str]]).root

    def job(self, name: str = ALLOCATION) -> Job:
        if name not in self._jobs:
            self._jobs[name] = self._load(name)
        return self._jobs[name]

    def _named(self, folder: str) -> dict[str, str]:
        return {path.removeprefix(f"{folder}/").rpartition(".")[0]: path for path in self.files.under(folder)}

    def _load(self, name: str) -> Job:
        """Most packs change little. What they leave as it was shipped is taken from the shipped job."""
        folder = _folder_of(name)
        own = [folder + part for part in ("facts", "tables/", "parameters.yaml")]
        if self._as_shipped("sources.yaml", *own) and self._named("statements") == _shipped()._named("statements"):
            job = _shipped_job(name)
            if self._as_shipped(
                *(each.labels_from.partition("#")[0] for each in job.vocabulary.values() if each.labels_from)
            ):
                return job if self._as_shipped(f"{folder}decisions/") else self._with_decisions(job)
        return self._read(name)

    def _as_shipped(self, *starts: str) -> bool:
        ours, theirs = (
            {path: content for path, content in files.contents.items() if path.startswith(starts)}
            for files in (self.files, PackFiles.shipped())
        )
        return ours == theirs

    @cached_property
    def _sources(self) -> set[str]:
        return {*self._named("statements"), *self.other_sources}

    def _read(self, name: str) -> Job:
        from allocator.engine.decision_files import source_fault

        folder, sources = _folder_of(name), self._sources
        further = [self.files.document(path) for path in self.files.under(f"{folder}facts")]
        vocabulary = read_vocabulary(self.files.document(f"{folder}facts.yaml"), further, self.files.document)
        parameters = {}
        if not folder or f"{folder}parameters.yaml" in self.files.contents:
            parameters = read_parameters(self.files.document(f"{folder}parameters.yaml"))
        for entry in (entry for parameter in parameters.values() for entry in parameter.values):
            if problem := source_fault(entry.source, sources):
                raise PackError(placed(entry.place, problem, about_source=True))
        return self._with_decisions(Job(name, vocabulary, parameters, {}))

    def _with_decisions(self, job: Job) -> Job:
        """Any decisions that the job already has are shipped ones, and serve where their files are unchanged."""
        from allocator.engine.decision_files import read_decision

        folder, shipped = _folder_of(job.name), PackFiles.shipped().contents
        tables = {table: self.files.document(path) for table, path in self._named(f"{folder}tables").items()}
        held = {each.file: each for each in job.decisions.values()}
        decisions: list[Decision] = []
        faults: list[Fault] = []
        for path in self.files.under(f"{folder}decisions"):
            try:
                decisions.append(
                    held[path]
                    if path in held and self.files.contents[path] == shipped[path]
                    else read_decision(self.files.document(path), tables, job.vocabulary, job.parameters, self._sources)
                )
            except PackError as fault:
                # A table's fault is met by each decision that uses it.
                faults += [each for each in faults_in(fault) if each not in faults]
        if faults:
            raise PackError(message_of(faults))
        _refuse_repeats(decisions)
        decided = {fact for decision in decisions for fact in decision.decides}
        for fact in job.vocabulary.values():
            if fact.origin == "decided" and fact.name not in decided:
                raise PackError(placed(f"{folder}facts.yaml", f"no file in {folder}decisions/ decides {fact.name}."))
        return replace(job, decisions={decision.name: decision for decision in decisions})


def _folder_of(job: str) -> str:
    return "" if job == ALLOCATION else f"{job}/"


def _shipped() -> Pack:
    return Pack(PackFiles.shipped())


@cache
def _shipped_job(name: str) -> Job:
    return PackFiles.shipped().made(f"{name}.job", lambda: _shipped()._read(name))


def _refuse_repeats(decisions: list[Decision]) -> None:
    seen: dict[str, str] = {}
    for decision in decisions:
        claims = [(f"the decision {decision.name} is defined", decision.file)]
        claims += [(f"{fact} is decided", decision.file) for fact in decision.decides]
        claims += [(f"the id {rule.id} is used", rule.place) for rule in decision.rules]
        for claim, place in claims:
            if claim in seen:
                raise PackError(placed(place, f"{claim} in {seen[claim]} too."))
            seen[claim] = place
