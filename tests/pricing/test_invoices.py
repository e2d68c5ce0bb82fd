from decimal import Decimal

import polars as pl
import pytest

from allocator.core.errors import InputError
from tests.pricing.sites import LV, A, B, flat

READINGS = {A: flat((10, 0, 5, 0), but={"2025-06-12T10:00": (70, 0, 0, 0)})}
BARE = ("mpan", "month", "component", "amount_gbp")


@pytest.fixture
def causes(bill):
    def call(invoice, readings=READINGS):
        found = bill([LV], readings, invoice=invoice, as_registered=True).charges.differences
        return dict(found.select("component", "cause").iter_rows())

    return call


@pytest.fixture
def invoice(bill):
    return lambda **facts: bill([LV | facts], READINGS, as_registered=True).charges.lines


def changed(lines, component, /, **values):
    own = pl.col("component") == component
    return lines.cast(pl.String).with_columns(
        pl.when(own).then(pl.lit(value)).otherwise(name).alias(name) for name, value in values.items()
    )


def test_our_own_bill_agrees(causes, invoice):
    assert causes(invoice()) == {}


@pytest.mark.parametrize("columns", [pl.all(), BARE, (*BARE, "rate"), (*BARE, "llfc")])
def test_another_band_is_found_from_whatever_the_invoice_gives(causes, invoice, columns):
    assert causes(invoice(llfc="P83").select(columns)) == {"fixed": "band"}


def test_another_tariff(causes, invoice):
    assert set(causes(invoice(llfc="P91")).values()) == {"tariff"}


@pytest.mark.parametrize("mic", [100, 150])
def test_another_mic(causes, invoice, mic):
    assert causes(invoice(mic_kva=mic)) == {"capacity": "mic", "exceeded_capacity": "mic"}


@pytest.mark.parametrize(
    ("component", "values", "cause"),
    [
        ("fixed", {"days": "31", "amount_gbp": "47.18"}, "days"),
        ("exceeded_capacity", {"days": "1", "amount_gbp": "2.70"}, "days"),
        ("red", {"rate": "8.1", "amount_gbp": "£102.06"}, "rate"),
        ("red", {"quantity": "1,300", "amount_gbp": "102.71"}, "quantity"),
        ("red", {"amount_gbp": "199.55"}, "arithmetic"),
        ("red", {"amount_gbp": "99.56"}, "rounding"),
    ],
)
def test_one_wrong_figure(causes, invoice, component, values, cause):
    assert causes(changed(invoice(), component, **values)) == {component: cause}


def test_lines_that_are_missing_extra_or_doubled(causes, invoice):
    lines = invoice()
    assert causes(pl.concat([lines, lines[0]])) == {"fixed": "duplicate"}
    assert causes(changed(lines, "red", component="black")) == {"red": "not_invoiced", "black": "not_due"}


def test_an_invoice_is_not_faulted_on_what_we_could_not_bill(bill, causes, invoice):
    gap = {A: {moment: values for moment, values in READINGS[A].items() if moment.day != 3}}
    assert set(causes(invoice(), gap).values()) == {"incomplete"}
    found = bill([LV], READINGS, invoice=changed(invoice(), "red", mpan=B)).charges.differences
    assert found.select("mpan", "difference_gbp").rows() == [(A, Decimal("-99.55")), (B, Decimal("99.55"))]


@pytest.mark.parametrize(
    ("values", "told"),
    [({"amount_gbp": "lots"}, "'lots'"), ({"component": "ambre"}, "amber"), ({"month": ""}, "blank")],
)
def test_an_unreadable_cell_is_named(causes, invoice, values, told):
    with pytest.raises(InputError, match=told):
        causes(changed(invoice(), "red", **values))


def test_decimal_commas(causes, invoice):
    written = changed(invoice(), "red", amount_gbp="199.55")
    commas = pl.col("quantity", "rate", "amount_gbp").str.strip_suffix("0000000").str.replace(".", ",", literal=True)
    assert causes(written.with_columns(commas)) == {"red": "arithmetic"}
