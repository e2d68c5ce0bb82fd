"""What is held: the charging data and its imports, the rule book, and the columns that its rules read."""

from collections import defaultdict
from datetime import date
from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field

from allocator.allocation.findings.codes import FindingCodes
from allocator.api.importing import Imported
from allocator.api.models.deriving import described, model_of
from allocator.api.schedules import Listing
from allocator.api.text.plain import PlainWords
from allocator.api.workspace import Workspace
from allocator.portfolio.fields import input_facts


class Held(BaseModel):
    distributor: str
    name: str | None
    gsp_group: str
    effective_from: date
    effective_to: date
    status: str
    origin: Literal["imported", "rule pack"]
    source: str


class MddTable(BaseModel):
    table: str
    version: int | None
    rows: int
    extract: bool
    source: str
    imported_at: str


class Holdings(BaseModel):
    schedules: list[Held]
    mdd: list[MddTable]


class Publisher(BaseModel):
    distributor: str
    name: str | None
    gsp_group: str | None = Field(description="Of its own area. An independent network has none.")
    collected: list[int] | None = Field(description="The first and last charging year that an update should find.")
    page: str | None = Field(description="Where it publishes its workbooks.")


class HeldImport(BaseModel):
    id: str
    state: Literal["in use", "superseded", "withdrawn"]
    holds: str
    source: str
    imported_at: str


class ChangedImports(BaseModel):
    rows: list[HeldImport] = Field(description="Every import whose state has changed.")
    summary: str


class ImportedFile(BaseModel):
    file: str
    state: str = Field(description="added, supersedes, older, unchanged, skipped or refused.")
    distributor: str | None
    gsp_group: str | None
    effective_from: date | None
    table: str | None
    warnings: int
    detail: str | None


class ImportWarning(BaseModel):
    file: str
    kind: str
    place: str | None
    problem: str


ListingModel = model_of(
    Listing,
    rows=described(list[dict[str, str | None]], "Figures are text, with the publisher's digits."),
    warnings="Doubts about the figures.",
    errors=None,
    units=Annotated[dict[str, str], Field(default={}, description="Of each column that holds a rate.")],
)
ImportedModel = model_of(
    Imported,
    summary=str,
    files=list[ImportedFile],
    warnings=described(list[ImportWarning], "The first 500 of the publishers' mistakes."),
)


class RuleFinding(BaseModel):
    code: str
    level: str
    owner: str
    problem: str
    remedy: str


class Rule(BaseModel):
    id: str
    says: str
    when: list[str]
    then: list[str]
    finding: RuleFinding | None
    overrides: list[str]
    overridden_by: list[str]
    sources: list[str]
    basis: str = Field(description="statement, reading (ours), convention (ours) or unverified.")
    place: str = Field(description="The file and line within the pack.")
    when_in_words: list[str]
    then_in_words: list[str]


class Decision(BaseModel):
    name: str
    question: str
    decides: list[str]
    applies_when: list[str]
    rules: list[Rule]
    applies_when_in_words: list[str]


class Parameter(BaseModel):
    name: str
    value: str | None
    unit: str
    first: date = Field(alias="from")
    to: date | None
    source: str
    basis: str
    means: str


class Chapter(BaseModel):
    name: str = Field(description="The job: allocation, charges, disputes and so on.")
    decisions: list[Decision]
    parameters: list[Parameter]


class Paragraph(BaseModel):
    paragraph: str
    rules: list[str] = []
    reason: str | None = Field(default=None, description="Why no rule implements it.")


class Statement(BaseModel):
    id: str
    name: str
    title: str
    first: date = Field(alias="from")
    to: date
    paragraphs: list[Paragraph]
    unimplemented: list[Paragraph]


class RuleBook(BaseModel):
    pack: str = Field(description="The pack's SHA-256.")
    jobs: list[Chapter]
    statements: list[Statement]


class FoundInBook(BaseModel):
    rules: list[str]
    parameters: list[list[str]] = Field(description="Each is a name, and the day from which the value holds.")
    paragraphs: list[list[str]] = Field(description="Each is a statement's id, and its paragraph.")
    statements: list[str] = Field(description="Those that were named, or are in force on the day.")
    day: date | None
    is_citation: bool


class Column(BaseModel):
    model_config = ConfigDict(from_attributes=True)

    name: str
    type: Literal["choice", "flag", "number", "date", "text"]
    means: str
    values: list[str]
    unit: str
    label: str
    labels: dict[str, str]


def portfolio_columns(workspace: Workspace) -> list[Column]:
    return [Column.model_validate(fact) for fact in input_facts(workspace.pack.job().vocabulary).values()]


class FindingKind(BaseModel):
    code: str
    title: str
    levels: list[str] = Field(description="Those at which the rules raise it: error, review or info.")


def finding_kinds(workspace: Workspace) -> list[FindingKind]:
    pack, levels = workspace.pack, defaultdict(set)
    for job in map(pack.job, pack.job_names):
        for finding in (rule.finding for rule in job.rules.values() if rule.finding):
            levels[finding.code].add(finding.level)
    codes = FindingCodes(pack.files)
    return [FindingKind(code=code, title=codes.title(code), levels=sorted(levels[code])) for code in sorted(levels)]


def plain_words(workspace: Workspace) -> PlainWords:
    labels = {column.name: column.label or column.name for column in portfolio_columns(workspace)}
    return PlainWords(labels, {kind.code: kind.title for kind in finding_kinds(workspace)})
