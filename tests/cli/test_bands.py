from allocator.api.text.bands import MOST_PRINTED
from tests.portfolio.samples import mpan

HEADER = "mpan,effective_from,llfc,measurement_class,voltage,mic_kva,domestic\n"
ON = ("--on", "2025-06-01")


def test_no_wrong_row_is_left_out_of_a_long_table(duos, tmp_path):
    right, wrong = range(MOST_PRINTED), range(MOST_PRINTED, 2 * MOST_PRINTED + 5)
    rows = (f"{mpan(number)},,{'P82' if number in right else 'P92'},C,LV,120,no\n" for number in (*right, *wrong))
    (file := tmp_path / "sites.csv").write_text(HEADER + "".join(rows), "utf-8")
    bands, _, errors = duos("bands", file, *ON).out.partition("What is wrong")
    assert [number for number in wrong if mpan(number) not in bands or mpan(number) not in errors] == []


def test_a_wrong_tariff_is_shown_though_the_band_waits_on_the_window(duos, tmp_path):
    rows = f"{mpan(1)},2019-01-01,100,C,LV,200,no\n{mpan(1)},2023-07-01,100,C,LV,80,no\n"
    (file := tmp_path / "sites.csv").write_text(HEADER + rows, "utf-8")
    ran = duos("bands", file, "--on", "2026-06-01")
    assert "The LLFC stands for Domestic" in " ".join(ran.out.split())
    assert "1 row with errors" in ran.err


def test_the_llfc_policy_is_used_and_recorded(duos, tmp_path):
    (file := tmp_path / "sites.csv").write_text(f"{HEADER}{mpan(1)},,,C,LV,120,no\n", "utf-8")
    (policy := tmp_path / "policy.csv").write_text("distributor,tariff,llfc\n17,LV Site Specific Band 2,100\n", "utf-8")
    ran = duos("bands", file, *ON, "--llfc-policy", policy, "--format", "csv")
    assert "POLICY_INVALID" in ran.rows[0]["findings"]
    assert "policy.csv has codes that cannot be given" in ran.err
