import pytest


@pytest.mark.parametrize(
    ("arguments", "advice"),
    [
        (("--on", "2025-06-01", "check", "portfolio.csv"), "Options come after the command"),
        (("audit", "replay", "evidence.zip"), "put --bundle before it"),
        (("audit", "show", "1799011029479"), "duos audit list --mpan 1799011029479"),
        (("report", "portfolio.csv", "--out", "q2.html", "--compare", "q1.html"), "the audit run printed under"),
    ],
)
def test_a_common_slip_is_told_what_to_type(duos, arguments, advice):
    ran = duos(*arguments)
    assert (ran.status, ran.out) == (2, "")
    assert advice in ran.err
