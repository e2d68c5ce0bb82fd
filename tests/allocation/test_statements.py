"""Which statement speaks, and what is said when it is another distributor's."""

from datetime import date

import pytest

from allocator.allocation.statements import Statements
from allocator.core.errors import PackError
from allocator.engine.files import PackFiles
from tests.allocation.made_up import HV, allocator_for, codes, result
from tests.reference.made_up import PACK, library_with

BACKUP = HV | {"gsp_group": "_A", "mic_kva": 3000, "backup_received": "2022-04-10"}
SHOP = {"gsp_group": "_A", "measurement_class": "A", "profile_class": "03", "annual_kwh": 9000}


@pytest.mark.parametrize(
    ("distributor", "on", "id"),
    [
        ("25", "2023-06-01", "esp-2023"),
        ("25", "2028-06-01", "esp-2026"),
        ("25", "2022-03-31", "spd-2017"),
        ("17", "2027-06-01", "shepd-2025"),
        ("18", "2022-04-01", "sepd-embedded-2025"),
        ("24", "2026-06-01", "sepd-embedded-2025"),
    ],
)
def test_a_distributors_own_nearest_statement_comes_first(distributor, on, id):
    assert allocator_for().statements.find(distributor, "_A", "england_and_wales", date.fromisoformat(on)).id == id


def test_a_statement_inherits_all_that_it_does_not_restate():
    statements = allocator_for().statements
    first, last = statements.all["esp-2022"], statements.all["esp-2026"]
    assert first.options["charges"] == last.options["charges"]
    assert ("default_tariff" in first.options["allocation"], "default_tariff" in first.notes) == (False, False)
    assert first.notes == statements.all["esp-2024"].notes != {}
    cited = [statements.cite(f"shepd-2025#{each}", first) for each in ("2.65", "10.5", "2.3", "11.4")]
    assert cited == ["ESP 2022, 2.63", "ESP 2022, 10.6", "ESP 2022, 2.3", "SHEPD 2025, 11.4"]


@pytest.mark.parametrize(("like", "message"), [("esp-2062", "is not a statement"), ("esp-2022", "circle")])
def test_a_faulty_likeness_is_named_with_its_line(like, message):
    name = "statements/esp-2024.yaml"
    text = PACK.contents[name].replace(b"like: esp-2025", f"like: {like}".encode())
    with pytest.raises(PackError, match=rf"esp-202\d.yaml:\d+: .*{message}"):
        Statements(PackFiles({**PACK.contents, name: text}))


@pytest.mark.parametrize(
    ("distributor", "on", "residual", "said"),
    [
        (25, "2025-06-01", "banded", {"BACKUP_NOT_IN_STATEMENT"}),
        (25, "2026-06-01", "backup", set()),
        (24, "2025-06-01", "backup", {"STAND_IN_OPTION"}),
        (24, "2026-06-01", "backup", set()),
        (20, "2023-06-01", "backup", set()),
    ],
)
def test_back_up_is_unsettled_only_while_the_statements_differ(distributor, on, residual, said):
    assert result(BACKUP, on=on, distributor=distributor)["residual"] == residual
    assert codes(BACKUP, on=on, distributor=distributor) & {"BACKUP_NOT_IN_STATEMENT", "STAND_IN_OPTION"} == said


@pytest.mark.parametrize(
    ("distributor", "who", "on", "on_default", "said"),
    [
        (25, "LENG", "2025-06-01", False, set()),
        (25, "LENG", "2026-06-01", True, {"DEFAULT_IN_DOUBT"}),
        (32, "UDNL", "2026-06-01", True, {"DEFAULT_IN_DOUBT"}),
        (24, "IPNL", "2026-06-01", True, {"STAND_IN_OPTION"}),
    ],
)
def test_the_default_tariff_of_an_invalid_combination(home, distributor, who, on, on_default, said):
    library_with(home, llfcs=[f"{who},X01,Shop,A,01/04/2021,"], whole=[f"{who},1,801,393,X01,F,01/04/2021,"])
    found = result(SHOP | {"llfc": "X01", "mtc": "801", "ssc": "0393"}, on=on, distributor=distributor, home=home)
    assert "COMBINATION_INVALID" in found["findings"]
    assert (found["charged_tariff"] != found["tariff"]) == on_default
    assert set(found["findings"].split()) & {"DEFAULT_IN_DOUBT", "STAND_IN_OPTION"} == said
