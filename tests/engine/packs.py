"""Small packs, written as text or made at random."""

from datetime import date
from textwrap import dedent

import yaml

from allocator.engine.files import PackFiles
from allocator.engine.pack import Pack
from allocator.engine.proof.survey import Setting

FACTS = """\
format: 1
input:
  colour: {type: choice, values: [red, green, blue], means: A colour.}
  shape: {type: choice, values: [round, square], blank: none, means: A shape.}
  urgent: {type: flag, means: It is urgent.}
  label: {type: text, blank: none, means: A label.}
  weight: {type: number, unit: kg, means: Its weight.}
  parts: {type: number, whole: yes, blank: none, means: Its parts.}
  sent: {type: date, blank: none, means: The day that it was sent.}
looked_up:
  on: {type: date, means: The day.}
  statement.strict: {type: flag, blank: none, means: An option.}
counted:
  age: {type: number, unit: days, blank: none, count: {unit: days, since: sent}, means: Days since it was sent.}
decided:
  size: {type: choice, values: [small, large, red, green, blue], means: Its size.}
"""
PARAMETERS = """\
heavy:
  means: The heaviest small parcel.
  unit: kg
  values:
    2020-01-01: {value: 10, source: book#1}
    2025-01-01: {value: 12, source: book#1}
"""
SIZE = """\
question: What size is it?
decides: [size]
rules:
  - id: size.small
    says: A light parcel is small.
    source: book#1
    when: {weight: {at_most: heavy}}
    then: {size: small}
  - id: size.large
    says: A heavy parcel is large.
    source: book#1
    when: {weight: {above: heavy}}
    then: {size: large}
"""
ALWAYS = [Setting("The book", {"statement.strict": None}, date(2020, 1, 1), date.max)]


def job_of(size=SIZE, facts=FACTS, parameters=PARAMETERS, **more_decisions):
    files = {"facts.yaml": facts, "parameters.yaml": parameters, "sources.yaml": "book: The book"}
    files |= {f"decisions/{name}.yaml": text for name, text in {"size": size, **more_decisions}.items()}
    return Pack(PackFiles({name: dedent(text).encode() for name, text in files.items()})).job()


def decision_text(rules, decides="size", **more):
    """From each rule's id and the rest of its keys."""
    written = [{"id": id, "says": "So it is.", "source": "book#1", **rest} for id, rest in rules.items()]
    return yaml.safe_dump({"question": "Well?", "decides": decides, "rules": written, **more}, sort_keys=False)


def _some(random, values):
    chosen = random.sample([*values, "blank"], random.randint(1, 2))
    return random.choice([chosen, chosen, {"not": chosen}, "given"])


def _limits(random, edges):
    words = random.choice([["above"], ["at_least"], ["at_most"], ["below"], ["above", "at_most"]])
    return random.choice([{word: random.choice(edges) for word in words}] * 5 + ["blank"])


def random_conditions(random, most):
    ways = {
        "colour": lambda: _some(random, ["red", "green", "blue"]),
        "shape": lambda: _some(random, ["round", "square"]),
        "urgent": lambda: _some(random, ["yes", "no"]),
        "label": lambda: _some(random, ["a", "b"]),
        "weight": lambda: _limits(random, ["heavy", "0", "10.5", "11"]),
        "parts": lambda: random.choice([_limits(random, ["1", "2"]), _some(random, ["0", "2"])]),
        "age": lambda: _limits(random, ["0", "30"]),
    }
    return {name: ways[name]() for name in random.sample(sorted(ways), random.randint(0, most))}


def random_job(random, sound=True, findings=False):
    """A sound one has a catch-all and a chain of overrides; any other may have gaps and overlaps."""
    finding = {"code": "ODD", "level": "info", "owner": "you", "problem": "Odd.", "remedy": "Look."}
    results = [{"then": {"size": size}} for size in ("small", "large", "small", "blank", {"same_as": "colour"})]
    rules = {}
    for n in range(random.randint(2, 6)):
        earlier = list(rules)
        rules[f"r{n}"] = {
            "when": {} if sound and not n else random_conditions(random, 3),
            "overrides": earlier[-1:] if sound else [id for id in earlier if random.random() < 0.5],
            **({"finding": finding} if findings else random.choice([*results, {"needs": "weight"}])),
        }
    gate = random_conditions(random, 1)
    if not findings:
        return job_of(decision_text(rules, applies_when=gate))
    return job_of(odd=decision_text(rules, [], collects="findings", applies_when=gate))
