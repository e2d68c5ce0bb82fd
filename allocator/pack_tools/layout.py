"""Sets the book out as headings, paragraphs and tables, in Markdown or one HTML file. A pack's text is never markup."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from importlib.resources import files

from jinja2 import Environment, StrictUndefined

from allocator.pack_tools.book import Entry

_BASES = {"convention": "", "statement": "", "reading": " (our reading)", "unverified": " (unverified)"}
_HOW_TO_READ = (
    "Each decision answers one question. A rule applies when all its conditions hold, and wins unless another rule "
    "that applies overrides it, directly or through others. Exactly one rule wins, except among findings, where any "
    "number may. The order of the rules means nothing."
)
# An underscore inside a word is no markup, and names are full of them.
_MARKUP = re.compile(r"[\\`*\[\]<>|#&~!$]|(?<![0-9A-Za-z])_|_(?![0-9A-Za-z])")


@dataclass(frozen=True)
class Heading:
    level: int
    text: str


@dataclass(frozen=True)
class Names:
    """Rules or parameters, which a page can link to. With `defines`, this is the place that it links to."""

    names: Sequence[str]
    defines: bool = False


Cell = str | Names


@dataclass(frozen=True)
class BookTable:
    columns: tuple[str, ...]
    rows: Sequence[tuple[Cell, ...]]
    # Too wide for a terminal, which should put each row's cells one under another.
    as_cards: bool = False


Block = Heading | BookTable | str


def whole_book(book: Entry) -> Iterator[Block]:
    yield Heading(1, "DUoS rule book")
    yield f"Rule pack {book['pack'][:16]}. {_HOW_TO_READ}"
    for job in book["jobs"]:
        yield Heading(2, f"The {job['name']} rules")
        for each in job["decisions"]:
            yield from decision(each)
        if job["parameters"]:
            yield Heading(3, f"Parameters of the {job['name']} rules")
            yield parameters(job["parameters"])
        yield Heading(3, f"Facts of the {job['name']} rules")
        yield facts(job["facts"])
    yield Heading(2, "Index to the statements")
    for each in book["statements"]:
        yield from statement(each)


def decision(entry: Entry, examples: bool = False) -> Iterator[Block]:
    yield Heading(3, entry["question"])
    conditions = "; ".join(entry["applies_when_in_words"])
    asked = f"Asked only with {conditions}." if conditions else "Always asked."
    yield f"{entry['file']}. {asked}"
    rows: list[tuple[Cell, ...]] = [
        (Names([r["id"]], defines=True), r["says"], _when(r), _then(r), Names(r["overrides"]), _sources(r))
        for r in entry["rules"]
    ]
    yield BookTable(("Rule", "Says", "When", "Then", "Overrides", "Source"), rows, as_cards=True)
    if examples and entry["examples"]:
        rows = [
            (e["name"], e["on"], _pairs(e["given"]), _pairs(e["expect"]) or Names(e["raises"]))
            for e in entry["examples"]
        ]
        yield BookTable(("Example", "On", "Given", "Expected"), rows)


def rule(entry: Entry) -> Iterator[Block]:
    cells: dict[str, Cell] = {
        "Rule": entry["id"],
        "Says": entry["says"],
        "Question": entry["question"],
        "Asked when": "\nand ".join(entry["applies_when_in_words"]) or "always",
        "When": _when(entry),
        "Then": _then(entry),
        "Overrides": ", ".join(entry["overrides"]),
        "Overridden by": ", ".join(entry["overridden_by"]),
        "Source": _sources(entry),
        "In the pack's names": f"when {'; '.join(entry['when']) or 'always'}\nthen {'; '.join(entry['then'])}",
        "Written at": entry["place"],
    }
    yield BookTable(tuple(cells), [tuple(cells.values())], as_cards=True)


def parameters(entries: list[Entry]) -> BookTable:
    rows: list[tuple[Cell, ...]] = []
    for before, entry in zip([{}, *entries], entries, strict=False):
        first = before.get("name") != entry["name"]
        value = "none" if entry["value"] is None else f"{entry['value']} {entry['unit']}".removesuffix(" date")
        name, source = Names([entry["name"]] * first, defines=True), entry["source"] + _BASES[entry["basis"]]
        rows.append((name, value, entry["from"], entry["to"] or "", source, entry["means"] * first))
    return BookTable(("Parameter", "Value", "From", "To", "Source", "Means"), rows)


def facts(entries: list[Entry]) -> BookTable:
    rows = [(e["name"], e["label"], e["origin"].replace("_", " "), _takes(e), e["blank"], e["means"]) for e in entries]
    return BookTable(("Fact", "Label", "Origin", "Takes", "A blank means", "Means"), rows, as_cards=True)


def statement(entry: Entry) -> Iterator[Block]:
    yield Heading(3, entry["name"])
    yield f"{entry['title']}. In force from {entry['from']} to {entry['to']}."
    yield BookTable(("Job", "Options"), [(job, _pairs(options)) for job, options in entry["options"].items()])
    yield from (f"On {option}: {note}" for option, note in entry["notes"].items())
    yield BookTable(("Paragraph", "Implemented by"), [(p["paragraph"], Names(p["rules"])) for p in entry["paragraphs"]])
    if entry["unimplemented"]:
        rows = [(each["paragraph"], each["reason"] or "No reason is given.") for each in entry["unimplemented"]]
        yield BookTable(("Paragraph", "Why no rule implements it"), rows)


def _takes(fact: Entry) -> str:
    labels = fact["labels"]
    values = [value if labels.get(value, value) == value else f"{value} ({labels[value]})" for value in fact["values"]]
    joint = ", " if values == fact["values"] else "\n"
    return joint.join(values) or fact["unit"] or {"flag": "yes, no"}.get(fact["type"]) or str(fact["type"])


def _when(entry: Entry) -> str:
    return "\nand ".join(entry["when_in_words"]) or "always"


def _then(entry: Entry) -> str:
    finding = entry["finding"]
    advice = [f"{finding['problem']} {finding['remedy']}", f"To act: {finding['owner']}"] if finding else []
    return "\n".join([*entry["then_in_words"], *advice])


def _sources(entry: Entry) -> str:
    return "\n".join(entry["sources"]) + _BASES[entry["basis"]]


def _pairs(values: dict[str, str]) -> str:
    return "\n".join(f"{name}: {value}" for name, value in values.items())


def text_of(cell: Cell) -> str:
    return ", ".join(cell.names) if isinstance(cell, Names) else cell


def markdown(blocks: Iterable[Block]) -> str:
    return "\n\n".join(map(_markdown, blocks)) + "\n"


def html(blocks: Iterable[Block]) -> str:
    environment = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True)
    template = environment.from_string(files(__package__).joinpath("book.html").read_text("utf-8"))
    every = list(blocks)
    cells = (cell for block in every if isinstance(block, BookTable) for row in block.rows for cell in row)
    defined = {name for cell in cells if isinstance(cell, Names) and cell.defines for name in cell.names}
    headings = [(position, block) for position, block in enumerate(every) if isinstance(block, Heading)]
    return template.render(blocks=every, headings=headings, defined=defined)


def _markdown(block: Block) -> str:
    if isinstance(block, Heading):
        return f"{'#' * block.level} {_escaped(block.text)}"
    if isinstance(block, str):
        return _escaped(block)
    rows = [block.columns, ("---",) * len(block.columns), *block.rows]
    return "\n".join(f"| {' | '.join(_escaped(text_of(cell)) for cell in row)} |" for row in rows)


def _escaped(text: str) -> str:
    return "<br>".join(_MARKUP.sub(r"\\\g<0>", text).splitlines())
