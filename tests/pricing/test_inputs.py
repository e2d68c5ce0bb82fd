"""Files as they arrive, through the command line: its advice, `inspect`, saved readings and aggregated totals."""

import json
import re
import shlex
from pathlib import Path

import pytest
import xlsxwriter

from tests.pricing.sites import A, B, C

TIMES = [f"2025-06-02T{n // 2:02}:{n % 2 * 30:02}" for n in range(48)]
DAY = ("--from", "2025-06-02", "--to", "2025-06-02")
JUNE = ("--from", "2025-06-01", "--to", "2025-06-30")
BILL = ("charges", "site.csv", *DAY, "--format", "csv")
INVOICE = ("charges", "site.csv", *JUNE, "--standing-only", "--format", "csv", "--invoice", "invoice.csv")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write("site.csv", "mpan,measurement_class,voltage,mic_kva,llfc", f"{A},C,LV,120,P82")


def write(name, *lines):
    Path(name).write_text("\n".join(lines) + "\n")


def table(header, row):
    return [header, *(row.format(m=A, at=at, zoned=f"{at}+01:00", n=n + 2000) for n, at in enumerate(TIMES))]


def kwh(ran):
    return sum(float(row["quantity"]) for row in ran.rows if row["unit"] == "kWh")


@pytest.mark.parametrize(
    ("lines", "advice", "filled", "total"),
    [
        (table("mpan,start,kwh", "{m},{at},1"), "--clock local", {}, 48),
        (table("mpan,time,kwh", "{m},{zoned},1"), "--stamp start", {}, 48),
        (table("start,kwh", "{zoned},1"), "--meter MPAN", {"MPAN": A}, 48),
        (table("Old,New,start,kwh", B + ",{m},{zoned},1"), '--column "mpan=Old"', {"Old": "New"}, 48),
        (table("mpan,start,Flow", "{m},{zoned},1"), "--column import_kwh=HEADER", {"HEADER": "Flow"}, 48),
        (table("mpan,When,kwh", "{m},{zoned},1"), "--column start=HEADER", {"HEADER": "When"}, 48),
        (table("mpan,start,kwh,Channel", "{m},{zoned},1,7"), "--channel import_kwh", {}, 48),
        (table("mpan,start,kwh,Channel ref", "{m},{zoned},1,{n}"), '--column "ignore=Channel ref"', {}, 48),
        (table("mpan,start,kwh,Multiplier", "{m},{zoned},1,40"), '--column "ignore=Multiplier"', {}, 48),
        (table("mpan,start,kwh,Est", "{m},{zoned},0,-"), '--column "ignore=Est"', {}, 0),
        (table("mpan,start,kwh,Unit", "{m},{zoned},1,Wh"), "--unit kWh", {}, 48),
        ([*table("mpan,start,value", "{m},{zoned},1"), "Values are in MWh"], "--unit kWh", {}, 48),
        (table("mpan,start,kwh", "{m},{zoned},{n}"), "--rising", {}, 97_128),
        (table("mpan;start;kwh", "{m};{zoned};1.001"), "--decimal ,", {}, 48_048),
        (table("mpan,start,Value,Reading", "{m},{zoned},1,9"), "--column kwh=HEADER", {"HEADER": "Value"}, 48),
    ],
)
def test_advice_works_when_it_is_followed(duos, lines, advice, filled, total):
    write("hh.csv", *lines)
    first = duos(*BILL, "--consumption", "hh.csv")
    assert first.status and advice in first.err
    followed = re.sub("|".join(filled) or "$^", lambda found: filled[found[0]], advice)
    ran = duos(*BILL, "--consumption", "hh.csv", *shlex.split(followed))
    assert (ran.status, kwh(ran)) == (0, total)


def year_of_totals(header="mpan,month,kwh", row=f"{A},{{month}},2500"):
    write("shop.csv", "mpan,measurement_class,profile_class,domestic,annual_kwh", f"{A},A,03,no,1000")
    months = [f"{year}-{month:02}" for year in range(2017, 2026) for month in range(1, 13)]
    write("past.csv", header, *(row.format(month=month) for month in months))


@pytest.mark.parametrize(
    "command", [("check", "--on", "2025-06-01"), ("bands", "--on", "2025-06-01"), ("timeline", *JUNE)]
)
def test_advice_works_in_the_other_commands_that_take_consumption(duos, command):
    year_of_totals("month,Used", "{month},2.5")
    run = (*command, "shop.csv", "--format", "csv", "--consumption", "past.csv")
    assert "--meter MPAN" in duos(*run).err
    said = ("--meter", A, "--column", "kwh=Used", "--unit", "MWh")
    assert duos(*run, *said).rows[0]["band"] == "4"
    assert duos("inspect", "past.csv", *said, "--save", "ours").status == 0
    assert duos(*run, "--meter", A, "--reading", "ours").rows[0]["band"] == "4"


def test_a_bill_bands_on_history_as_a_check_does(duos):
    year_of_totals()
    run = ("charges", "shop.csv", *JUNE, "--format", "csv", "--consumption", "past.csv")
    unbanded, banded = duos(*run), duos(*run, "--history", "past.csv")
    assert unbanded.rows[0]["tariff"].endswith("Band 1") and "--history" in unbanded.err
    checked = duos("check", "shop.csv", "--on", "2025-06-01", "--format", "csv", "--consumption", "past.csv")
    assert banded.rows[0]["tariff"] == checked.rows[0]["tariff"] != unbanded.rows[0]["tariff"]
    assert "--history" not in banded.err


def test_a_meter_file_has_its_own_sheet(duos):
    with xlsxwriter.Workbook("two.xlsx") as book:
        for name, used in (("Draft", 1), ("Final", 2)):
            sheet = book.add_worksheet(name)
            for number, line in enumerate(table("mpan,start,kwh", f"{{m}},{{zoned}},{used}")):
                sheet.write_row(number, 0, line.split(","))
    assert '--sheet "two.xlsx:Draft"' in duos(*BILL, "--consumption", "two.xlsx").err
    assert kwh(duos(*BILL, "--consumption", "two.xlsx", "--sheet", "two.xlsx:Final")) == 96


def test_an_invoice_may_put_the_minus_last_and_the_month_first(duos):
    write("invoice.csv", "mpan,from,to,Standing charge,Availability", f"{A},6/1/2025,6/30/2025,45.66,486.36-")
    assert "--dates month-first" in duos(*INVOICE).err
    assert [row["invoiced_gbp"] for row in duos(*INVOICE, "--dates", "month-first").rows] == ["-486.36"]


def test_totals_by_llfc_are_inspected_and_their_reading_kept(duos):
    write("llfc.csv", "distributor,Class,month,mpan_days,red_kwh,amber_kwh,green_kwh", "17,100,2025-06,30,7,0,0")
    shown = duos("inspect", "llfc.csv", "--column", "llfc=Class", "--save", "ours").out
    assert re.search(r"Kind +aggregated", shown) and "red: adding up to 7.000 kWh" in shown
    assert kwh(duos("charges", "--aggregated", "llfc.csv", *JUNE, "--format", "csv", "--reading", "ours")) == 7


def test_each_file_may_have_its_own_mapping_and_mpan(duos):
    header, *rows = table("start,A,B", "{zoned},1,2")
    write("am.csv", header, *rows[:24])
    write("pm.csv", header, *rows[24:])
    files = "--consumption am.csv --consumption pm.csv --column am.csv:kwh=A --column pm.csv:kwh=B"
    assert kwh(duos(*BILL, *files.split(), "--mpan", f"am.csv={A}", "--mpan", f"pm.csv={A}")) == 72
    assert "no file has a column 'Nope'" in duos(*BILL, "--standing-only", "--column", "mic_kva=Nope").err


def test_estimates_and_the_peak_reach_the_bill(duos):
    write("hh.csv", *table("mpan,start,AI,RI,Flag", "{m},{zoned},40,30,E"))
    ran = duos(*BILL, "--consumption", "hh.csv")
    assert {row["component"] for row in ran.rows if row["status"] == "complete"} == {"fixed", "capacity"}
    assert "marks 96 readings as estimated" in ran.err
    assert "peak 100 kVA at 2025-06-02 00:00 BST" in ran.err and "20 kVA of headroom" in ran.err


def test_readings_of_other_days_are_pointed_out(duos):
    write("hh.csv", "mpan,month,red", f"{A},2024-06,5")
    assert "2024-06-01 to 2024-06-30, all outside" in duos(*BILL, "--consumption", "hh.csv").err


def test_a_reading_is_inspected_saved_and_used_again(duos, home):
    header, *rows = table("mpan,time,Flow,Notes", "{m},{at},500,x")
    write("june.csv", header, *rows[:5], *rows[7:])
    options = "--clock local --stamp start --unit Wh --column kwh=Flow --save acme --format json"
    found = json.loads(duos("inspect", "june.csv", *options.split()).out)["found"]
    assert (found["Not used"], found["Gaps"]) == (["'Notes'"], [f"import_kwh: {A} (2 half hours)"])
    assert [path.name for path in home.iterdir()] == ["readings"]
    write("july.csv", header, *rows)
    assert kwh(duos(*BILL, "--consumption", "july.csv", "--reading", "acme")) == 24
    write("july.csv", header.replace("Notes", "Unit"), *rows)
    assert "fits no consumption file" in duos(*BILL, "--consumption", "july.csv", "--reading", "acme").err
    assert duos("inspect", "site.csv").out.split()[:2] == ["Kind", "portfolio"]


@pytest.mark.parametrize(
    "lines",
    [
        ["MPAN,Month,Standing charge,Availability (£),MIC kVA,VAT,Total", f"{A},Jun 2025,45.66,486.36,120,1,2"],
        ["MPAN,From,To,Standing charge (p),Capacity charge", f"{A},01/06/2025,30/06/2025,4566,£486.36"],
        ["mpan,month,charge,amount", f"{A},2025-06,Standing Charge,4566p", f"{A},2025-06,DUoS Availability,486.36"],
    ],
)
def test_invoices_that_agree(duos, lines):
    write("invoice.csv", *lines)
    assert "agrees to the penny" in duos(*INVOICE).err
    assert duos("inspect", "invoice.csv").out.split()[:2] == ["Kind", "invoice"]


def test_unknown_names_come_at_once_and_can_be_mapped(duos):
    names = {"Daily fee": 45.66, "Network": 486.36, "Levy": 9, "Excess Reactive Power": 3}
    write("invoice.csv", "mpan,month,charge,amount", *(f"{A},2025-06,{name},{gbp}" for name, gbp in names.items()))
    assert "'Daily fee', 'Network', 'Levy'." in duos(*INVOICE).err
    ran = duos(*INVOICE, "--charge", "Daily fee=fixed", "--charge", "network=capacity", "--charge", "Levy=ignore")
    assert [(row["component"], row["cause"], row["difference_gbp"]) for row in ran.rows] == [
        ("reactive", "incomplete", "")
    ]


def test_lines_after_the_supply_ended_or_for_a_stranger_are_differences(duos):
    write("site.csv", "mpan,measurement_class,voltage,mic_kva,llfc,effective_to", f"{A},C,LV,120,P82,2025-05-31")
    write("invoice.csv", "mpan,month,fixed", f"{A},2025-06,45.66", f"{C},2025-06,7")
    assert [(row["cause"], row["difference_gbp"]) for row in duos(*INVOICE).rows] == [
        ("not_due", "45.66"),
        ("not_due", "7.00"),
    ]


def test_aggregated_totals_are_billed_recorded_and_checked(duos):
    header = "distributor,gsp_group,llfc,profile_class,month,mpan_days,red_kwh,amber_kwh,green_kwh"
    write("totals.csv", header, "17,_P,100,,2025-06,3000,1000,0,0", "17,_P,R52,01,2025-06,300,100,0,0")
    ran = duos("charges", "--aggregated", "totals.csv", *JUNE, "--format", "csv")
    fixed = [row for row in ran.rows if row["component"] == "fixed"]
    assert [(row["llfc"], row["amount_gbp"]) for row in fixed] == [("100", "570.60"), ("R52", "57.06")]
    assert "DEFAULT_TARIFF" in ran.err and duos("audit", "replay", fixed[1]["decision_id"]).status == 0
    write("invoice.csv", "LLFC,Month,Standing charge,Red", "100,2025-06,571.60,115.52", "R52,2025-06,57.06,11.55")
    ran = duos("charges", "--aggregated", "totals.csv", *JUNE, "--format", "csv", "--invoice", "invoice.csv")
    assert [(row["llfc"], row["difference_gbp"]) for row in ran.rows] == [("100", "1.00")]
