"""A faulty pack is refused at load, with the file, the line and what was probably meant."""

from datetime import date

import pytest

from allocator.core.errors import PackError
from allocator.engine.documents import MAX_BYTES, read_document
from allocator.engine.durable import MAX_RULES, MAX_TESTS, MAX_TESTS_IN_RULE
from allocator.engine.files import PackFiles
from allocator.engine.program import Program
from tests.engine.packs import FACTS, PARAMETERS, SIZE, decision_text, job_of

ON = date(2025, 6, 1)


def refusal(*arguments, **files):
    with pytest.raises(PackError) as refused:
        Program(job_of(*arguments, **files))
    return str(refused.value)


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        ("{weight: {above", "{wieght: {above", 12, "'wieght' is not a fact. Did you mean 'weight'?"),
        ("size: large", "size: larg", 13, "'larg' is not a value of size. Did you mean 'large'?"),
        ("size: large", "sise: large", 13, "does not decide 'sise'. Did you mean 'size'?"),
        ("above: heavy", "above: heavvy", 12, "'heavvy' is not a parameter. Did you mean 'heavy'?"),
        ("above: heavy", "abov: heavy", 12, "Did you mean 'above'?"),
        ("above: heavy", "above: 1e99", 12, "weight takes a number"),
        ("weight: {above: heavy}", "weight: nan", 12, "weight takes a number"),
        ("weight: {above: heavy}", "age: {above: heavy}", 12, "heavy is in kg, which does not measure age"),
        ("weight: {above: heavy}", "colour: {above: red}", 12, "only numbers and dates have limits"),
        ("weight: {above: heavy}", "urgent: maybe", 12, "takes yes or no"),
        ("weight: {above: heavy}", "sent: 2025-02-30", 12, "takes a date"),
        ("weight: {above: heavy}", "colour: ", 12, "write 'blank'"),
        ("weight: {above: heavy}", "colour: []", 12, "needs a value"),
        ("weight: {above: heavy}", "colour: [[red]]", 12, "takes a single value"),
        ("weight: {above: heavy}", "colour: red, colour: blue", 12, "'colour' is given twice"),
        ("then: {size: large}", "thne: {size: large}", 13, "unknown key 'thne'. Did you mean 'then'?"),
        ("then: {size: large}", "then: {size: {same_as: weight}}", 13, "weight is a number"),
        ("then: {size: large}", "then: {size: large}\n    needs: weight", 9, "either 'then' or 'needs'"),
        ("then: {size: large}", "then: {size: large}\n    overrides: size.smal", 14, "Did you mean 'size.small'?"),
        ("then: {size: large}", "then: {size: large}\n    overrides: size.large", 14, "overriding itself"),
        ("id: size.large", "id: size.small", 9, "two rules have the id"),
        ("large.\n    source: book#1", "large.", 9, "'source' is missing"),
        ("large.\n    source: book#1", "large.\n    source: bok#1", 11, "Did you mean 'book'?"),
        ("decides: [size]", "decides: [colour]", 2, "'decided' part"),
        ("    says: A heavy", "\tsays: A heavy", 10, "not valid YAML"),
        ("size: large}\n", "size: large}\nexamples:\n  - {name: A, given: {wait: 1, colour: rde}}", 15, "not a fact"),
        ("size: large}\n", "size: large}\nexamples:\n  - {name: A, on: June}", 15, "'June' is not a date"),
    ],
)
def test_a_fault_in_a_decision(old, new, line, words):
    assert old in SIZE
    message = refusal(SIZE.replace(old, new))
    assert message.startswith(f"decisions/size.yaml:{line}: ")
    assert words in message


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("value: 12", "value: twelve", "parameters.yaml:6: heavy takes a number"),
        ("2025-01-01", "2025-13-01", "parameters.yaml:6: '2025-13-01' is not a date"),
        ("12, source: book#1", "12", "parameters.yaml:6: 'source' is missing"),
        ("12, source: book#1", "12, source: boko", "parameters.yaml:6: 'boko' is not a statement or a known source"),
        ("  unit: kg\n", "", "parameters.yaml:1: 'unit' is missing"),
    ],
)
def test_a_fault_in_the_parameters(old, new, words):
    assert words in refusal(parameters=PARAMETERS.replace(old, new))


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("format: 1", "format: 2", "facts.yaml:1: "),
        ("since: sent", "since: snet", "facts.yaml:14: 'snet' is not a date fact. Did you mean 'sent'?"),
        ("values: [round, square], ", "", "facts.yaml:4: shape: a choice"),
        ("decided:\n", "decided:\n  spare: {type: flag, means: Spare.}\n", "no file in decisions/ decides spare"),
        ("  on: {type: date, means: The day.}\n", "", "facts.yaml:10: looked_up must declare 'on'"),
    ],
)
def test_a_fault_in_the_vocabulary(old, new, words):
    assert words in refusal(facts=FACTS.replace(old, new))


def test_every_faulty_file_is_named_at_once():
    message = refusal(SIZE.replace("weight", "wieght"), other="question: [")
    assert [line.partition(":")[0] for line in message.splitlines()] == ["decisions/other.yaml", "decisions/size.yaml"]


def test_two_files_cannot_decide_one_fact():
    assert "size is decided in decisions/again.yaml too" in refusal(again=SIZE.replace("id: size", "id: again"))


def test_decisions_cannot_wait_on_each_other():
    size = decision_text({"a": {"when": {"price": "given"}, "then": {"size": "small"}}})
    price = decision_text({"b": {"when": {"size": "small"}, "then": {"price": "1"}}}, "price")
    message = refusal(size, FACTS + "  price: {type: number, means: Its price.}\n", price=price)
    assert "in a circle" in message
    assert "decisions/price.yaml" in message


@pytest.mark.parametrize("text", ["", "just words", "- a\n- b", "rules: 3", "a: 1\n---\nb: 2", "a: *nothing", "\x00"])
def test_a_file_that_is_no_decision_at_all(text):
    assert refusal(text).startswith("decisions/size.yaml")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_as_windows_saves_it(encoding):
    assert read_document("a.yaml", "a: 015\r\nb: £\r\n".encode(encoding)).data == {"a": "015", "b": "£"}


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"a: 1\nb: \xa3", "a.yaml:2: the file is not UTF-8"),
        (b"[" * 100 + b"]" * 100, "levels deep"),
        (b"#" * (MAX_BYTES + 1), "larger than"),
        (
            b"a0: &a0 [x, x]\n" + b"".join(b"a%d: &a%d [*a%d, *a%d]\n" % (n + 1, n + 1, n, n) for n in range(40)),
            "expand",
        ),
    ],
    ids=["encoding", "depth", "size", "aliases"],
)
def test_a_file_that_would_take_too_much(content, words):
    with pytest.raises(PackError, match=words):
        read_document("a.yaml", content)


def chain(count, when):
    return {
        f"r{n}": {"when": when(n), "overrides": [f"r{n - 1}"] if n else [], "then": {"size": "small"}}
        for n in range(count)
    }


def winner(job, **facts):
    return str(Program(job).run({"on": ON, **facts})["rule.size"])


@pytest.mark.parametrize("when", [lambda n: {}, lambda n: {"weight": {"at_least": str(n)}}], ids=["same", "siblings"])
def test_the_most_rules_allowed_can_all_match_and_one_more_is_refused(when):
    assert winner(job_of(decision_text(chain(MAX_RULES, when))), weight=999.0) == f"r{MAX_RULES - 1}"
    assert f"at most {MAX_RULES} rules" in refusal(decision_text(chain(MAX_RULES + 1, when)))


def wide_facts(count):
    return FACTS.replace(
        "input:\n", "input:\n" + "".join(f"  n{n}: {{type: number, means: N.}}\n" for n in range(count))
    )


def test_the_most_conditions_allowed_can_all_pass_and_more_are_refused():
    def text(rules):
        return decision_text(chain(rules, lambda n: {f"n{k}": {"at_least": str(n)} for k in range(4)}))

    rules = MAX_TESTS // 4
    assert winner(job_of(text(rules), wide_facts(4)), n0=99.0, n1=99.0, n2=99.0, n3=99.0) == f"r{rules - 1}"
    assert f"at most {MAX_TESTS} different conditions" in refusal(text(rules + 1), wide_facts(4))


def test_the_longest_rules_allowed_can_all_match_and_a_longer_one_is_refused():
    def text(width):
        return decision_text(chain(MAX_RULES, lambda n: {f"n{k}": {"at_least": str(n >> k & 1)} for k in range(width)}))

    facts = {f"n{k}": 5.0 for k in range(MAX_TESTS_IN_RULE)}
    assert winner(job_of(text(MAX_TESTS_IN_RULE), wide_facts(30)), **facts) == f"r{MAX_RULES - 1}"
    assert f"at most {MAX_TESTS_IN_RULE} conditions" in refusal(text(MAX_TESTS_IN_RULE + 1), wide_facts(30))


@pytest.mark.parametrize(
    "label", ["v599", "x" * 70_000, "\ud800", '"},{"'], ids=["listed", "long", "surrogate", "json"]
)
def test_long_lists_and_odd_values_never_reach_durable_rules(label):
    rules = chain(2, lambda n: {"label": [f"v{k}" for k in range(600)], "weight": {"below": "1"}} if n else {})
    assert winner(job_of(decision_text(rules)), label=label, weight=1e-05) == ("r1" if label == "v599" else "r0")


def test_too_many_unknowns_are_undecided_without_trying_them_all():
    rules = chain(41, lambda n: {f"n{n - 1}": {"above": "1"}} if n else {})
    facts = Program(job_of(decision_text(rules), wide_facts(40))).run({"on": ON})
    assert len(facts["size"].needs) == 40


def test_a_folder_that_is_no_pack(tmp_path):
    with pytest.raises(PackError, match="is not a rule pack"):
        PackFiles.from_folder(tmp_path)


def test_a_pack_survives_being_stored():
    shipped = PackFiles.shipped()
    assert PackFiles.from_bytes(shipped.packed).contents == shipped.contents
