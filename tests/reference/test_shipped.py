"""Reading the schedules of a rule pack that an analyst has edited."""

import re
from datetime import date
from decimal import Decimal
from pathlib import Path

import pytest

from allocator.core.errors import PackError
from allocator.engine.files import PackFiles
from allocator.reference.schedule import SECTIONS
from allocator.reference.shipped.schedules import shipped_schedules

TERMS = {name: content for name, content in PackFiles.shipped().contents.items() if not name.startswith("schedules/")}
IDENTITY = "statement: Example Networks, 2030\ndistributor: 17\ngsp_group: _P\neffective_from: 2030-04-01\n"
BANDS = """time_bands:
  metered:
    printed_in: Annex 1
    rows:
      - when: All Year
        red: 16:00 - 19:00
        green: 00:00 - 16:00 19:00 - 24:00
"""
FILES = {
    "schedule.yaml": IDENTITY + BANDS,
    "tariffs.csv": 'tariff,open_llfcs,pcs,red,fixed\nLV Site Specific Band 1,"1-2, P81",0,(7.900),"1,108.70"\n',
    "sites.csv": "name,direction,llfc,ids,band,effective_from,fixed\nMill,import,595,1712385815400,2,2030-10-01,9.50\n",
    "ldno.csv": "tariff,red\nLDNO 0000: Unmetered Supplies,1.620\n",
    "losses.csv": "name,llfcs,period_1\nLow voltage,P81,1.100\n",
}


def pack(changes=(), folders=("example",)):
    files = {name: text for name, text in {**FILES, **dict(changes)}.items() if text is not None}
    return PackFiles(
        TERMS
        | {
            f"schedules/{folder}/{name}": text if isinstance(text, bytes) else text.encode()
            for folder in folders
            for name, text in files.items()
        }
    )


def read_whole(changes=()):
    (schedule,) = shipped_schedules(pack(changes))
    for section in SECTIONS:
        getattr(schedule, section)
    return schedule


def test_figures_keep_their_printed_places_and_say_where_they_are():
    schedule = read_whole()
    (tariff,) = schedule.tariffs
    assert {name: str(rate.pence) for name, rate in tariff.rates.items()} == {"red": "-7.900", "fixed": "1108.70"}
    assert tariff.open_llfcs == ("001", "002", "P81")
    assert tariff.rates["red"].place == tariff.place == "Annex 1 (schedules/example/tariffs.csv:2)"
    assert schedule.time_bands["metered"].place == "Annex 1 (schedules/example/schedule.yaml:6)"
    assert (schedule.ldno_tariffs[0].boundary, schedule.ldno_tariffs[0].name) == ("0000", "Unmetered Supplies")
    assert schedule.losses[0].factors == {"Period 1": Decimal("1.100")}


def test_a_site_with_a_date_is_an_amendment():
    (site,) = read_whole().sites
    assert (site.amended, site.effective_from) == (True, date(2030, 10, 1))
    assert site.place == "Annex 6 (schedules/example/sites.csv:2)"


@pytest.mark.parametrize(("start", "end"), [("2030-10-01", date(2031, 3, 31)), ("2031-03-31", date(2031, 3, 31))])
def test_a_schedule_holds_to_the_next_31_march(start, end):
    assert read_whole({"schedule.yaml": IDENTITY.replace("2030-04-01", start)}).edition.effective_to == end


def test_the_identity_may_follow_the_time_bands():
    assert read_whole({"schedule.yaml": BANDS + IDENTITY}).edition == read_whole().edition


def test_a_table_is_not_read_until_it_is_used():
    (schedule,) = shipped_schedules(pack({"sites.csv": "nonsense"}))
    assert len(schedule.tariffs) == 1
    with pytest.raises(PackError, match="nonsense"):
        _ = schedule.sites


@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp1252", "utf-16"])
def test_a_table_may_be_saved_by_a_spreadsheet(encoding):
    text = 'Fixed,Name,Direction,\r\n,,,\r\n 9.50 ,"Café\r\nMill",import,\r\n-,Other,export,\r\n'
    first, second = read_whole({"sites.csv": text.encode(encoding)}).sites
    assert (first.name, first.rates["fixed"].pence) == ("Café Mill", Decimal("9.50"))
    assert (second.rates, second.place) == ({}, "Annex 2 (schedules/example/sites.csv:5)")


def test_remarks_reach_the_rates_and_the_warnings():
    schedule = read_whole(
        {
            "tariffs.csv": "tariff,red,fixed,doubt_on,doubt,unreadable\n"
            "LV Site Specific Band 1,1,2,red,Smudged.,\n"
            "LV Site Specific Band 2,1,2,,Smudged.,\n"
            "LV Site Specific Band 3,,,,,Torn.\n"
        }
    )
    one, whole, torn = schedule.tariffs
    assert [rate.doubt for rate in one.rates.values()] == ["Smudged.", None]
    assert [rate.doubt for rate in whole.rates.values()] == ["Smudged.", "Smudged."]
    assert torn.unreadable == "Torn."
    assert [(caution.kind, caution.problem) for caution in schedule.warnings] == [
        ("doubt", "LV Site Specific Band 1, LV Site Specific Band 2: Smudged."),
        ("unreadable", "LV Site Specific Band 3: Torn."),
    ]


def test_a_gap_that_the_statement_prints_is_kept_as_a_fault():
    text = IDENTITY + BANDS.replace("19:00 - 24:00", "").replace("    rows:", "    doubt: No evening.\n    rows:")
    schedule = read_whole({"schedule.yaml": text})
    declared, found = schedule.time_bands["metered"].faults
    assert "No evening." in declared and "19:00-24:00" in found
    assert [caution.problem for caution in schedule.warnings] == ["No evening."]


@pytest.mark.parametrize(
    ("file", "old", "new", "line", "says"),
    [
        ("schedule.yaml", "distributor:", "distributer:", 2, "'distributor' is missing"),
        ("schedule.yaml", "_P", "_I", 3, "GSP group"),
        ("schedule.yaml", ": 17", ": [17]", 2, "two digits"),
        ("schedule.yaml", "04-01", "02-30", 4, "no such date"),
        ("schedule.yaml", "time_bands", "timebands", 5, "Did you mean 'time_bands'"),
        ("schedule.yaml", "metered", "meterd", 6, "unknown table"),
        ("schedule.yaml", "  red:", "  redd:", 10, "Did you mean 'red'"),
        ("schedule.yaml", "when: All Year", "when:", 9, "'when' is missing"),
        ("schedule.yaml", "All Year", "Whenever", 9, "Whenever"),
        ("schedule.yaml", "16:00 - 19:00", "16:00 - 18:00", 9, "no band covers 18:00-19:00"),
        ("schedule.yaml", "16:00 - 19:00", "16:00 - 20:00", 9, "overlaps"),
        ("schedule.yaml", BANDS, "doubts:\n- {printed_in: A, problem: B, table: sites}", 6, "go together"),
        ("tariffs.csv", ",fixed", ",fixd", 1, "Did you mean 'fixed'"),
        ("tariffs.csv", ",fixed", ",red", 1, "twice"),
        ("tariffs.csv", ",fixed", ",", 2, "no name"),
        ("tariffs.csv", ",fixed", ",doubt_on", 2, "doubt is blank"),
        ("tariffs.csv", "Specific", "Specfic", 2, "Did you mean 'LV Site Specific Band 1'"),
        ("tariffs.csv", "(7.900)", "7.9OO", 2, "not a figure"),
        ("tariffs.csv", "(7.900)", '"7,900"', 2, "not a figure"),
        ("tariffs.csv", "(7.900)", "NaN", 2, "not a figure"),
        ("tariffs.csv", "(7.900),", "", 2, "4 cells"),
        ("tariffs.csv", '(7.900),"1,108.70"', ",", 2, "no figures"),
        ("tariffs.csv", '70"', "70", 2, "not valid CSV"),
        ("tariffs.csv", "1-2, P81", "01-Feb", 2, "format this column as text"),
        ("tariffs.csv", ",0,", ",9,", 2, "profile classes"),
        ("tariffs.csv", '70"\n', '70"\nlv site specific band 1,,,1,\n', 3, "already on line 2"),
        ("sites.csv", "import", "both", 2, "import, export"),
        ("sites.csv", "1712385815400", "1.71239E+12", 2, "13-digit"),
        ("sites.csv", "595", "595-596", 2, "2 codes"),
        ("sites.csv", ",2,", ",5,", 2, "band is '5'"),
        ("sites.csv", "2030-10-01", "01/10/2030", 2, "not a date"),
        ("sites.csv", "band,", "fixed_pounds_a_month,", 2, "not both"),
        ("ldno.csv", "0000", "MV", 2, "boundaries"),
        ("losses.csv", "1.100", "", 2, "no loss factors"),
        ("losses.csv", FILES["losses.csv"], "", 1, "empty"),
    ],
)
def test_a_mistake_is_named_with_its_file_and_line(file, old, new, line, says):
    assert old in FILES[file]
    with pytest.raises(PackError) as raised:
        read_whole({file: FILES[file].replace(old, new)})
    assert str(raised.value).startswith(f"schedules/example/{file}:{line}: ")
    assert says in str(raised.value)


@pytest.mark.parametrize(
    ("files", "says"),
    [
        (pack({"site.csv": ""}), "Did you mean 'sites.csv'"),
        (pack({"schedule.yaml": None}), "schedule.yaml is missing"),
        (pack({"tariffs.csv": None}), "tariffs.csv is missing"),
        (pack(folders=("example", "copy")), "same distributor, GSP group and date"),
    ],
)
def test_a_folder_that_would_be_passed_over_is_refused(files, says):
    with pytest.raises(PackError, match=says):
        shipped_schedules(files)


def test_the_example_in_the_manual_loads():
    manual = (Path(__file__).parents[2] / "docs" / "adding-a-statement.md").read_text(encoding="utf-8")
    examples = dict(re.findall(r"^### (\w+\.\w+)\n.*?^```\w+\n(.*?)^```", manual, re.DOTALL | re.MULTILINE))
    assert set(examples) == set(FILES)
    assert read_whole(examples).tariffs[0].rates["amber"].pence == Decimal("4.129")
