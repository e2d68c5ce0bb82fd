"""A decision file as it is written, and the table of rules that it may share with others."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from allocator.core.errors import suggestion
from allocator.engine.documents import Document, Strict
from allocator.engine.model import Level
from allocator.engine.parameters import Basis

Names = Annotated[tuple[str, ...], BeforeValidator(lambda value: [value] if isinstance(value, str) else value)]


class WrittenFinding(Strict):
    code: str = Field(pattern=r"^[A-Z][A-Z0-9_]*$")
    level: Level
    owner: Literal["supplier", "distributor", "customer", "you", "nobody"]
    problem: str
    remedy: str
    asks: tuple[str, ...] = ()


class WrittenRule(Strict):
    id: str = Field(pattern=r"^\S{1,80}$")
    says: str = Field(min_length=1)
    source: Names = Field(min_length=1)
    basis: Basis = "statement"
    overrides: Names = ()
    when: dict[str, Any] = {}
    then: dict[str, Any] | None = None
    needs: Names = ()
    finding: WrittenFinding | None = None


class WrittenExample(Strict):
    name: str
    on: str | None = None
    given: dict[str, Any] = {}
    expect: dict[str, Any] = {}
    raises: Names = ()


class _Use(Strict):
    table: str
    # Goes before each of the table's ids, with a full stop.
    ids: str
    # For each name that the table takes, this decision's fact.
    facts: dict[str, str]


class _TableFile(Strict):
    # What each name stands for.
    takes: dict[str, str]
    rules: list[WrittenRule] = Field(min_length=1)
    examples: list[WrittenExample] = []


class DecisionFile(Strict):
    question: str
    decides: Names = ()
    collects: Literal["findings"] | None = None
    applies_when: dict[str, Any] = {}
    uses: _Use | None = None
    rules: list[WrittenRule] = []
    examples_on: str = "2025-06-01"
    examples_given: dict[str, Any] = {}
    examples: list[WrittenExample] = []


def parts_of(document: Document, tables: Mapping[str, Document]) -> list[tuple[Document, DecisionFile]]:
    """The table that the file uses, if any, in the file's own facts and ids; then the file."""
    file = document.validate(DecisionFile)
    if (use := file.uses) is None:
        return [(document, file)]
    if use.table not in tables:
        raise document.fault(("uses", "table"), f"'{use.table}' is not in tables/.{suggestion(use.table, tables)}")
    table = tables[use.table].validate(_TableFile)
    if use.facts.keys() != table.takes.keys() or len(set(use.facts.values())) < len(use.facts):
        raise document.fault(("uses", "facts"), f"give a different fact for each of: {', '.join(table.takes)}.")

    def fact(name: Any) -> Any:
        return use.facts.get(str(name), name)

    def copied(value: Any) -> Any:
        return value | {"same_as": fact(value["same_as"])} if isinstance(value, dict) and "same_as" in value else value

    def renamed(key: str, value: Any) -> Any:
        if key == "id":
            return f"{use.ids}.{value}"
        if key in ("overrides", "raises"):
            return tuple(renamed("id", id) for id in value)
        if key == "needs":
            return tuple(map(fact, value))
        return {fact(name): copied(each) for name, each in value.items()} if isinstance(value, dict) else value

    applied = {
        part: [each.model_copy(update={key: renamed(key, value) for key, value in each}) for each in written]
        for part, written in (("rules", table.rules), ("examples", table.examples))
    }
    return [(tables[use.table], file.model_copy(update=applied)), (document, file)]
