import pytest

from allocator.api.interest import late_payment
from allocator.core.errors import InputError

LATE = ("--due", "2025-07-15", "--paid", "2025-09-01", "--distributor", "17", "--format", "csv")


def test_interest_follows_the_base_rate_and_the_fee_the_debt(duos):
    ran = duos("interest", "£12,500", *LATE, "--base-rate", "4.25", "--base-rate", "2025-08-07=4")
    assert [(row["days"], row["amount_gbp"]) for row in ran.rows] == [("22", "92.29"), ("26", "106.85"), ("", "100.00")]
    assert "£299.14" in ran.err


@pytest.mark.parametrize(("debt", "fee"), [("999.99", 40), ("1000", 70), ("9999.99", 70), ("10000", 100)])
def test_fees(shipped, debt, fee):
    charges = late_payment(debt, "2017-06-01", "2017-06-02", "0.25", distributor="18", workspace=shipped)
    assert (charges["amount_gbp"][-1], charges["source"][-1]) == (fee, "SP Distribution 2017, 7.3")


@pytest.mark.parametrize(("paid", "disputed"), [("2025-07-15", False), ("2025-09-01", True)])
def test_nothing_is_due_on_time_or_in_dispute(shipped, paid, disputed):
    charges = late_payment(500, "2025-07-15", paid, 4, distributor="17", disputed=disputed, workspace=shipped)
    assert charges["amount_gbp"].to_list() == [0]


@pytest.mark.parametrize(
    ("debt", "due", "distributor", "told"),
    [
        ("-5", "2025-07-15", "17", "above zero"),
        ("NaN", "2025-07-15", "17", "The debt"),
        ("5", "2010-07-15", "17", "no terms for late payment"),
        ("5", "2015-07-15", "17", "No rules"),
        ("5", "2025-07-15", "99", "No distributor"),
        ("5", "2026-07-15", "32", "GSP group"),
    ],
)
def test_refusals(shipped, debt, due, distributor, told):
    with pytest.raises(InputError, match=told):
        late_payment(debt, due, "2026-09-01", 4, distributor=distributor, workspace=shipped)


def test_a_base_rate_must_cover_the_first_day(duos):
    ran = duos("interest", "100", *LATE, "--base-rate", "2025-08-07=4")
    assert ran.status == 2 and "2025-07-16" in ran.err
