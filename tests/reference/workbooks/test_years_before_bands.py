"""Workbooks from April 2017 to March 2022, and a claim that is priced across them."""

import json
import re

import pytest

from tests.reference.printed import Book, mpan, workbook


def annex_1(book):
    return next(rows for name, rows in book.items() if name.startswith("Annex 1"))


def of_2021():
    """Band 1 stands for the unbanded tariff, and No Residual for storage."""
    book = workbook("Southern Electric Power Distribution plc", 2021, "20")
    rows = annex_1(book)
    rows[:] = [row for row in rows if not re.search("Band [234]$|Aggregated.* No Residual", str(row[:1] and row[0]))]
    for row in filter(None, rows):
        row[0] = re.sub(" Band 1$| or CT| with Residual", "", str(row[0])).replace("No Residual", "Storage Import")
    return Book({name: rows for name, rows in book.items() if name.startswith(("Overview", "Annex 1"))})


@pytest.fixture(scope="module")
def printed_2017(shared):
    return Book.read((shared / "published/before-2022/sepd-2017.xlsx").read_bytes())


@pytest.fixture
def of_2020(printed_2017):
    def redated(cell):
        return cell.replace("2017/18", "2020/21").replace("2017", "2020") if isinstance(cell, str) else cell

    kept = (name for name in printed_2017 if name.startswith(("Overview", "Annex 1")))
    book = Book({name: [list(map(redated, row)) for row in printed_2017[name]] for name in kept})
    rows = annex_1(book)
    at = next(at for at, row in enumerate(rows) if row[0] == "HV Generation Intermittent")
    rows.insert(at, ["HV Generation Intermittent no RP charge", "X05", *rows[at][2:8]])
    return book


def test_reactive_before_exceeded_capacity_is_read_by_its_heading(read, printed_2017):
    schedule = read(printed_2017)
    rates = next(tariff.rates for tariff in schedule.tariffs if tariff.name == "LV HH Metered")
    assert (len(schedule.tariffs), schedule.warnings) == (27, ())
    assert [str(rates[name].pence) for name in ("fixed", "reactive", "exceeded")] == ["10.59", "0.293", "2.41"]


def test_another_years_tariffs_are_not_taken(take, read):
    assert "does not hold the tariffs of 2021/22" in take(workbook(year=2021)).detail
    book = workbook()
    next(row for row in annex_1(book) if row[:1] == ["LV Site Specific Band 2"])[0] = "LV Site Specific"
    assert any("not a tariff of 2025/26" in warning.problem for warning in read(book).warnings)


def test_each_years_codes_are_checked_and_marked_unconfirmed(read, of_2020, duos, tmp_path):
    read(of_2020)
    codes = {tariff.name: tariff.open_llfcs[0] for tariff in read(of_2021()).tariffs}
    for on, llfc, tariff in (
        ("2020-06-01", "X05", "HV Generation Intermittent no RP charge"),
        ("2021-06-01", codes["HV Site Specific"], "HV Site Specific"),
        ("2021-06-01", codes["HV Site Specific Storage Import"], "HV Site Specific Storage Import"),
    ):
        (file := tmp_path / "a.csv").write_text(f"mpan,llfc,voltage\n{mpan('20', 9)},{llfc},HV\n")
        (row,) = duos("check", file, "--on", on, "--format", "csv").rows
        assert (row["tariff"], row["verdict"], row["residual"]) == (tariff, "right", "none")
        assert "TARIFF_UNCONFIRMED" in row["findings"]


def test_a_claim_is_priced_across_all_three_sets_of_tariffs(read, of_2020, duos, tmp_path):
    books = (of_2020, of_2021(), workbook("Southern Electric Power Distribution plc", 2022, "20"))
    names = ("HV HH Metered", "HV Site Specific", "HV Site Specific Band 1")
    site, lines = mpan("20", 9), ["mpan,effective_from,llfc,measurement_class,voltage,domestic,mic_kva,band_basis_kva"]
    for book, name in zip(books, names, strict=True):
        schedule = read(book)
        llfc = next(tariff.open_llfcs[0] for tariff in schedule.tariffs if tariff.name == name)
        lines.append(f"{site},{schedule.edition.effective_from},{llfc},C,HV,no,70,70")
    (tmp_path / "a.csv").write_text("\n".join(lines))
    case = {"mpan": site, "requested": "2023-04-01", "requester": "customer", "ground": "voltage"}
    case |= {"incorrect_since": "2020-04-01", "portfolio": "a.csv", "correction": {"voltage": "LV"}}
    case |= {"explanation": "Metered at 400 V.", "backdating_justification": "It always was."}
    (tmp_path / "case.json").write_text(json.dumps(case))
    periods = json.loads(duos("dispute", tmp_path / "case.json", "--format", "json").out)["periods"]
    assert [each["correct_tariff"] for each in periods] == [name.replace("HV", "LV") for name in names]
    assert None not in [each["difference_gbp"] for each in periods]
    # (10.59 - 101.65)p a day, and 70 kVA at (2.41 - 5.03)p a day.
    assert float(periods[0]["difference_gbp"]) == pytest.approx(-1001.78, abs=0.15)
