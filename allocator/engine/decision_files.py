"""Reads a decision file, and refuses one that is misspelt or past the engine's limits."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from pathlib import PurePosixPath
from typing import Any

from allocator.core.errors import suggestion
from allocator.engine.conditions import Test, read_test
from allocator.engine.documents import Document, Where
from allocator.engine.durable import MAX_RULES, MAX_TESTS, MAX_TESTS_IN_RULE
from allocator.engine.model import QUOTED_FACT, Decision, Example, Finding, Needs, Outcome, Rule, SameAs
from allocator.engine.parameters import Parameters, basis_of
from allocator.engine.vocabulary import Fact, Value, Vocabulary, iso_day
from allocator.engine.written import DecisionFile, WrittenExample, WrittenFinding, WrittenRule, parts_of


def read_decision(
    document: Document,
    tables: Mapping[str, Document],
    vocabulary: Vocabulary,
    parameters: Parameters,
    sources: Collection[str],
) -> Decision:
    parts = parts_of(document, tables)
    ids = [rule.id for _, file in parts for rule in file.rules]
    readers = [_Reader(*part, ids, vocabulary, parameters, sources) for part in parts]
    return readers[-1].decision(readers)


def source_fault(source: str, known: Collection[str]) -> str | None:
    name = source.partition("#")[0]
    return None if name in known else f"'{name}' is not a statement or a known source.{suggestion(name, known)}"


@dataclass(frozen=True)
class _Reader:
    """Of one file: a decision's own, or the table that it uses."""

    document: Document
    file: DecisionFile
    # Those of the whole decision.
    ids: list[str]
    vocabulary: Vocabulary
    parameters: Parameters
    sources: Collection[str]

    def decision(self, parts: "list[_Reader]") -> Decision:
        file = self.file
        if not self.ids:
            raise self.document.fault(("rules",), "'rules' is missing.")
        if len(self.ids) > MAX_RULES:
            problem = f"a decision has at most {MAX_RULES} rules, and this has {len(self.ids)}. Split it."
            raise self.document.fault(("rules", MAX_RULES), problem)
        for name in file.uses.facts.values() if file.uses else ():
            self._fact(name, ("uses", "facts"))
        decided = [self._fact(name, ("decides",)) for name in file.decides]
        if any(fact.origin != "decided" for fact in decided) or not (decided or file.collects):
            raise self.document.fault(("decides",), "decides must list facts from the vocabulary's 'decided' part.")
        if file.collects and [fact.type for fact in decided] not in ([], ["flag"]):
            raise self.document.fault(("decides",), "a findings file may decide one flag: whether it found anything.")
        rules = [(part, n, rule) for part in parts for n, rule in enumerate(part.file.rules)]
        examples = [(part, n, example) for part in parts for n, example in enumerate(part.file.examples)]
        decision = Decision(
            name=PurePosixPath(self.document.name.partition("decisions/")[2]).with_suffix("").as_posix(),
            question=file.question,
            decides=file.decides,
            collects=bool(file.collects),
            applies_when=self._tests(file.applies_when, ("applies_when",)),
            rules=tuple(part._rule(rule, ("rules", n)) for part, n, rule in rules),
            examples=tuple(part._example(example, ("examples", n)) for part, n, example in examples),
            file=self.document.name,
        )
        if sum(map(len, decision.tests.values())) > MAX_TESTS:
            raise self.document.fault(("rules",), f"a decision has at most {MAX_TESTS} different conditions. Split it.")
        for part, n, rule in rules:
            if rule.id in decision.beats[rule.id]:
                raise part.document.fault(("rules", n, "overrides"), f"{rule.id} ends up overriding itself.")
        return decision

    def _fact(self, name: str, where: Where) -> Fact:
        if name not in self.vocabulary:
            raise self.document.fault(where, f"'{name}' is not a fact.{suggestion(name, self.vocabulary)}")
        return self.vocabulary[name]

    def _tests(self, written: dict[str, Any], where: Where) -> tuple[Test, ...]:
        if len(written) > MAX_TESTS_IN_RULE:
            raise self.document.fault(where, f"a rule has at most {MAX_TESTS_IN_RULE} conditions.")
        return tuple(
            self.document.read((*where, name), read_test, self._fact(name, (*where, name)), test, self.parameters)
            for name, test in written.items()
        )

    def _known_rules(self, ids: tuple[str, ...], where: Where) -> tuple[str, ...]:
        for id in ids:
            if id not in self.ids:
                raise self.document.fault(where, f"'{id}' is not a rule of this file.{suggestion(id, self.ids)}")
        return ids

    def _rule(self, rule: WrittenRule, where: Where) -> Rule:
        if self.ids.count(rule.id) > 1 and rule is [each for each in self.file.rules if each.id == rule.id][-1]:
            raise self.document.fault(where, f"two rules have the id {rule.id}.")
        for source in rule.source:
            if problem := source_fault(source, self.sources):
                raise self.document.fault((*where, "source"), problem, about_source=True)
        results = [rule.then is not None, bool(rule.needs), rule.finding is not None]
        if sum(results) != 1 or (rule.finding is not None) != bool(self.file.collects):
            wanted = "'finding'" if self.file.collects else "either 'then' or 'needs'"
            raise self.document.fault(where, f"{rule.id} must have {wanted}, and no other result.")
        return Rule(
            id=rule.id,
            says=rule.says,
            sources=rule.source,
            basis=basis_of(rule.basis, rule.source),
            tests=self._tests(rule.when, (*where, "when")),
            outcomes=self._outcomes(rule, where),
            finding=self._finding(rule, rule.finding, (*where, "finding")) if rule.finding else None,
            overrides=self._known_rules(rule.overrides, (*where, "overrides")),
            place=self.document.place(where),
        )

    def _outcomes(self, rule: WrittenRule, where: Where) -> tuple[Outcome, ...]:
        if rule.needs:
            needs = Needs(tuple(self._fact(name, (*where, "needs")).name for name in rule.needs))
            return (needs,) * len(self.file.decides)
        given = self._by_decided_fact(rule.then or {}, (*where, "then"), self._outcome)
        return tuple(given.get(name) for name in self.file.decides)

    def _by_decided_fact(
        self, written: dict[str, Any], where: Where, read: Callable[[Fact, Any], Outcome]
    ) -> dict[str, Outcome]:
        found = {}
        for name, value in written.items():
            if name not in self.file.decides:
                problem = f"this file does not decide '{name}'.{suggestion(name, self.file.decides)}"
                raise self.document.fault((*where, name), problem)
            found[name] = self.document.read((*where, name), read, self.vocabulary[name], value)
        return found

    def _outcome(self, fact: Fact, written: Any) -> Outcome:
        if fact.ordered and isinstance(written, str) and written[:1].isalpha() and written != "blank":
            written = {"same_as": written}
        if not isinstance(written, dict):
            return _value(fact, written)
        name = written.get("same_as")
        if len(written) != 1 or not isinstance(name, str):
            raise ValueError(f"{fact.name} takes a value, or {{same_as: a fact or parameter}}.")
        if name in self.parameters and self.parameters[name].type == fact.type:
            return self.parameters[name]
        if name not in self.vocabulary:
            advice = suggestion(name, [*self.vocabulary, *self.parameters])
            raise ValueError(f"'{name}' is not a fact, or a parameter that fits {fact.name}.{advice}")
        if self.vocabulary[name].type != fact.type:
            raise ValueError(f"{name} is a {self.vocabulary[name].type}, and {fact.name} is a {fact.type}.")
        return SameAs(name)

    def _finding(self, rule: WrittenRule, finding: WrittenFinding, where: Where) -> Finding:
        if rule.basis == "unverified" and finding.level == "error":
            raise self.document.fault(where, "an unverified rule may ask for a review, but not report an error.")
        quotes = tuple(dict.fromkeys(name for name, _ in QUOTED_FACT.findall(f"{finding.problem} {finding.remedy}")))
        for name in (*quotes, *finding.asks):
            self._fact(name, where)
        return Finding(**dict(finding), quotes=quotes)

    def _example(self, example: WrittenExample, where: Where) -> Example:
        given = {}
        for name, text in (self.file.examples_given | example.given).items():
            at = (*where, "given", name) if name in example.given else ("examples_given", name)
            given[name] = self.document.read(at, _value, self._fact(name, at), text)
        expect = self._by_decided_fact(example.expect, (*where, "expect"), _expected)
        at = (*where, "on") if example.on else ("examples_on",)
        on = self.document.read(at, iso_day, example.on or self.file.examples_on)
        raises = self._known_rules(example.raises, (*where, "raises"))
        return Example(example.name, on, given, expect, raises, self.document.place(where))


def _value(fact: Fact, written: Any) -> Value | None:
    return None if written == "blank" else fact.read(written)


def _expected(fact: Fact, written: Any) -> Outcome:
    return Needs(()) if written == "undecided" else _value(fact, written)
