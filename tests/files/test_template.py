import zipfile
from xml.etree import ElementTree

import pytest
from python_calamine import CalamineWorkbook
from xlsxwriter.utility import xl_col_to_name

from allocator.portfolio.fields import input_facts
from allocator.portfolio.portfolio import open_portfolio
from tests.portfolio.samples import VOCABULARY, A, facts, read

FACTS = input_facts(VOCABULARY)
SHEET = "xl/worksheets/sheet1.xml"


@pytest.fixture
def template(duos, tmp_path):
    assert duos("template", "--out", tmp_path / "portfolio.xlsx").status == 0
    return tmp_path / "portfolio.xlsx"


def part(path, name):
    with zipfile.ZipFile(path) as archive:
        return ElementTree.fromstring(archive.read(name))


@pytest.mark.parametrize("name", ["portfolio.xlsx", "portfolio.csv"])
def test_an_empty_template_reads_back_with_every_column(duos, tmp_path, name):
    assert duos("template", "--out", tmp_path / name).status == 0
    assert open_portfolio(tmp_path / name, VOCABULARY).columns == list(FACTS)
    assert read(tmp_path / name) == ([], f"{name} has a header but no rows.")


def test_a_filled_template_reads_back_without_a_warning(template, tmp_path):
    cells = {f"{xl_col_to_name(list(FACTS).index(name))}2": text for name, text in {"mpan": A, "llfc": "1E1"}.items()}
    row = "".join(f'<c r="{at}" t="inlineStr"><is><t>{text}</t></is></c>' for at, text in cells.items())
    with zipfile.ZipFile(template) as empty, zipfile.ZipFile(tmp_path / "filled.xlsx", "w") as filled:
        for name in empty.namelist():
            added = f'<row r="2">{row}</row>' * (name == SHEET)
            filled.writestr(name, empty.read(name).decode().replace("</sheetData>", f"{added}</sheetData>"))
    rows, warnings = read(tmp_path / "filled.xlsx")
    assert (facts(rows, "mpan", "llfc", "row.state"), warnings) == ([(A, "1E1", "ok")], "")


def test_every_choice_and_flag_has_its_values_in_a_list(template):
    rules = part(template, SHEET).iterfind(".//{*}dataValidation[@type='list']")
    lists = {rule.get("sqref").split("2:")[0]: rule.findtext("{*}formula1").strip('"').split(",") for rule in rules}
    assert lists == {
        xl_col_to_name(at): list(fact.values) or ["yes", "no"]
        for at, fact in enumerate(FACTS.values())
        if fact.type in ("choice", "flag")
    }


def test_identifiers_and_codes_are_formatted_as_text(template):
    formats = [style.get("numFmtId") for style in part(template, "xl/styles.xml").iterfind("{*}cellXfs/{*}xf")]
    as_text = {
        list(FACTS)[number - 1]
        for span in part(template, SHEET).iterfind(".//{*}col")
        for number in range(int(span.get("min")), int(span.get("max")) + 1)
        if formats[int(span.get("style", 0))] == "49"
    }
    assert as_text == {name for name, fact in FACTS.items() if not fact.ordered}


def test_the_guide_explains_every_column(template):
    guide = {row[0]: row[1] for row in CalamineWorkbook.from_path(template).get_sheet_by_name("Guide").to_python()}
    assert all(guide[name] == fact.means for name, fact in FACTS.items())


def test_a_file_is_replaced_only_on_request(duos, template):
    template.write_text("my work")
    refused = duos("template", "--out", template)
    assert (refused.status, template.read_text()) == (2, "my work")
    assert "--force" in refused.err
    assert duos("template", "--out", template, "--force").status == 0
    assert zipfile.is_zipfile(template)


def test_other_formats_are_refused(duos, tmp_path):
    refused = duos("template", "--out", tmp_path / "portfolio.json")
    assert refused.status == 2
    assert ".xlsx or .csv" in refused.err
