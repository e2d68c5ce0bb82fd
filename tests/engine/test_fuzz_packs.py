"""YAML documents and rule packs, damaged at random: they load, or the error names the file."""

import json
import random
import re

import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

from allocator.core.errors import PackError
from allocator.engine.documents import read_document
from allocator.engine.files import PackFiles
from allocator.engine.pack import Pack
from allocator.engine.program import Program

SHIPPED = PackFiles.shipped().contents
SYNTAX = [*"[]{}:,-?|>'\"#%@`\n\t\x00\x85é", ": ", "- ", "\n  ", "&a ", "*a", "!!x ", "<<: ", "---\n", "a", "\\ud800"]
TEXTS = st.text(st.characters(max_codepoint=0x2FF), max_size=8)
TREES = st.recursive(TEXTS, lambda inner: st.lists(inner, max_size=3) | st.dictionaries(TEXTS, inner, max_size=3))
STRANGERS = [
    *(None, "", "blank", "given", "undecided", "yes", "-1", "1e400", "nan", "0001-01-01", "9999-12-31", "{", "{on}"),
    *("x" * 5_000, [], {}, [[]], [None], [{"a": "b"}], {"not": []}, {"not": {"not": "1"}}, {"above": ["1"]}),
    *({"above": None}, {"same_as": ["on"]}, {"same_as": "on"}, {"same_as": "billing"}),
]


@given(TREES, st.booleans())
def test_a_document_reads_back_as_its_text(tree, flow):
    written = yaml.safe_dump(tree, default_flow_style=flow, default_style='"')
    assert read_document("a.yaml", written.encode()).data == tree


@settings(max_examples=500)
@given(st.lists(st.sampled_from(SYNTAX), max_size=12).map(lambda parts: "".join(parts).encode()) | st.binary())
def test_any_bytes_give_plain_data_or_an_error_naming_the_file(content):
    try:
        data = read_document("a.yaml", content).data
    except PackError as error:
        assert str(error).startswith("a.yaml:")
    else:
        assert json.loads(json.dumps(data)) == data


def slots(node):
    """Every (container, key) in a document."""
    for key in list(node) if isinstance(node, dict) else range(len(node)) if isinstance(node, list) else ():
        yield node, key
        yield from slots(node[key])


def mutated(chance, name):
    data = json.loads(json.dumps(read_document(name, SHIPPED[name]).data))
    every = list(slots(data))
    (node, key), (other, other_key) = chance.choice(every), chance.choice(every)
    action = chance.choice(["drop", "stranger", "stranger", "borrow", "borrow", "rename"])
    if action == "drop":
        del node[key]
    elif action == "rename" and isinstance(node, dict):
        node[str(other_key)] = node.pop(key)
    else:
        node[key] = chance.choice(STRANGERS) if action == "stranger" else json.loads(json.dumps(other[other_key]))
    return json.dumps(data, indent=1).encode()


def load(changed):
    return Program(Pack(PackFiles({**SHIPPED, **changed})).job())


@pytest.mark.parametrize(("start", "rounds"), [("decisions/", 120), ("facts.yaml", 30), ("parameters.yaml", 30)])
def test_a_mutated_pack_loads_or_is_refused_by_name(start, rounds):
    assert load({}).steps
    chance, refused = random.Random(start), 0
    for _ in range(rounds):
        name = chance.choice([name for name in SHIPPED if name.startswith(start)])
        try:
            load({name: mutated(chance, name)})
        except PackError as error:
            assert re.match(r"[\w/.-]+\.yaml:|These depend on one another", str(error))
            refused += 1
    assert 0 < refused < rounds
