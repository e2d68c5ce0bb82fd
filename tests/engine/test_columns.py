"""The short cuts for tall tables give what each row gives alone."""

from random import Random

import polars as pl
import pytest

from allocator.engine.columns import Column, FactTable
from allocator.engine.steps import Step

HEIGHT = 3_000
STEPS = [
    Step("parts", ("number",), ("half", "third", "rare"), lambda n: (n and n % 2, n and n % 3, n == 7)),
    Step("together", ("half", "third", "flag"), ("text",), lambda *each: (repr(each),)),
    Step("seldom", ("text", "number", "third"), ("noted",), lambda *each: (repr(each),), only_if="rare"),
    Step(
        "alike",
        ("number", "half"),
        ("small",),
        lambda n, _: (bool(n and n < 9),),
        alike={"number": lambda n: n and n < 9},
    ),
]


@pytest.mark.parametrize("blanks", [0, 0.5, 1])
def test_steps_give_each_row_its_own_answer(blanks):
    chance = Random(blanks)
    given = {"number": range(1, 40), "flag": [True, False]}
    rows = [
        {name: None if chance.random() < blanks else chance.choice(values) for name, values in given.items()}
        for _ in range(HEIGHT)
    ]
    frame = pl.DataFrame(rows, {"number": pl.Int64, "flag": pl.Boolean})
    table = FactTable({column.name: Column.encode(column) for column in frame}, HEIGHT)
    for step in STEPS:
        table.apply(step)
        for row in rows:
            step.apply(row)
    assert {name: table[name].each(HEIGHT) for name in rows[0]} == {
        name: [row[name] for row in rows] for name in rows[0]
    }
