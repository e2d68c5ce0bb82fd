"""The source names a fact by its constant in core/facts, so that mypy and `duos rules lint` can both check it."""

import ast
from pathlib import Path

from allocator.engine.files import PackFiles
from allocator.engine.pack import Pack

SOURCE = Path(__file__).parents[2] / "allocator"
# The engine is for any vocabulary, and knows only `on`.
EXEMPT = ("core/facts/", "engine/")
PACK = Pack(PackFiles.shipped())
FACTS = {name for job in PACK.job_names for name in PACK.job(job).vocabulary}


def called(node):
    return getattr(node, "attr", None) or getattr(node, "id", "")


def holds_facts(node):
    return called(node).lstrip("_") in ("facts", "vocabulary", "profiles")


def names_of_facts(node):
    """The parts of an expression that can only be facts' names. Elsewhere a plain word may be a result column."""
    match node:
        case ast.Constant(value=str(text)) if "." in text:
            return [node]
        case ast.Subscript() if holds_facts(node.value):
            return [node.slice]
        case ast.Compare(ops=[ast.In() | ast.NotIn()]) if holds_facts(node.comparators[0]):
            return [node.left]
        case ast.Call(func=ast.Attribute(attr="get" | "pop")) if holds_facts(node.func.value):
            return node.args[:1]
        case ast.Call() if called(node.func) == "known":
            return node.args
        case ast.Call() if called(node.func) == "Step":
            return [part for names in node.args[1:3] for part in getattr(names, "elts", ())]
    return []


def literals(source):
    names = (name for node in ast.walk(ast.parse(source)) for name in names_of_facts(node))
    return sorted(
        {(name.lineno, name.value) for name in names if isinstance(name, ast.Constant) and name.value in FACTS}
    )


def test_a_fact_is_told_from_a_column_that_is_spelt_the_same():
    source = 'row.facts["mpan"], each.known("band"), "row.state", Step("x", ("kind",), (), f), result["tariff"]'
    assert [name for _, name in literals(source)] == ["band", "kind", "mpan", "row.state"]


def test_the_source_names_no_fact_by_a_literal():
    paths = {path.relative_to(SOURCE).as_posix(): path for path in SOURCE.rglob("*.py")}
    found = [
        f"{name}:{line} {fact}"
        for name, path in sorted(paths.items())
        if not name.startswith(EXEMPT)
        for line, fact in literals(path.read_text("utf-8"))
    ]
    assert not found, "\n".join(found)
