"""`duos rules list` and `show`, and the index to the statements."""

import json
import re

import pytest

from allocator.api.rules import rule_book
from allocator.engine.files import PackFiles
from allocator.engine.pack import Pack
from allocator.pack_tools.paragraphs import expanded

PACK = Pack(PackFiles.shipped())


@pytest.fixture(scope="module")
def book():
    return rule_book()


def every_rule():
    return {id for name in PACK.job_names for id in PACK.job(name).rules}


def index_of(book, id):
    statement = next(each for each in book["statements"] if each["id"] == id)
    return {each["paragraph"]: each["rules"] for each in statement["paragraphs"]}


def test_list_has_every_rule_of_every_job(duos):
    rows = duos("rules", "list", "--format", "csv").rows
    assert sorted(row["id"] for row in rows) == sorted(every_rule())
    assert {row["job"] for row in rows} == set(PACK.job_names)


def test_list_finds_rules_by_words(duos):
    out = duos("rules", "list", "BACKUP", "11.4").out
    assert "backup.next-month" in out
    assert "billing.class-b" not in out


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["basis.lv-1", "--on", "2026-03-31"], "band_basis_kva is at most lv_band_1_limit (80 kVA)"),
        (["basis.lv-1", "--on", "2026-04-01"], "band_basis_kva is at most lv_band_1_limit (90 kVA)"),
        (["backup"], "The first of the next month"),
        (["decisions/supply/voltage.yaml"], "voltage.stated"),
        (["parameters"], "27543 kWh"),
        (["lv_band_1_limit", "--format", "csv"], "lv_band_1_limit,80,kVA,2022-04-01,2026-03-31"),
        (["measurement_class"], "F (class F: half-hourly, domestic)"),
        (
            ["band-basis", "--on", "2026-04-01"],
            "capacity that the site was banded on: at most lv_band_1_limit (90 kVA)",
        ),
        (["facts", "--format", "csv"], "name,origin,type,unit,means,values,blank,job,label,labels"),
        (["shepd-2025"], "DCUSA Schedule 21"),
        ([], "Index to the statements"),
    ],
)
def test_show(duos, arguments, words):
    ran = duos("rules", "show", *arguments)
    assert (ran.status, words in ran.out) == (0, True)


def test_show_suggests_a_name_and_refuses_other_formats(duos, tmp_path):
    assert "Did you mean 'backup.ended'?" in duos("rules", "show", "backup.endd").err
    assert duos("rules", "show", "--out", tmp_path / "book.pdf").status == 2
    assert not (tmp_path / "book.pdf").exists()


def test_the_book_is_plain_data(book):
    assert json.loads(json.dumps(book)) == book
    assert {rule["id"] for job in book["jobs"] for each in job["decisions"] for rule in each["rules"]} == every_rule()


def test_the_page_stands_alone_and_a_pack_cannot_write_markup(duos, pack, tmp_path):
    pack.edit("decisions/backup.yaml", "With no evidence,", "With <script>no</script> | [evidence](x),")
    assert duos("rules", "show", "--rules", pack, "--out", tmp_path / "book.html").status == 0
    page = (tmp_path / "book.html").read_text("utf-8")
    anchors = set(re.findall(r' id="([^"]*)"', page))
    assert anchors >= {f"rule-{id}" for id in every_rule()}
    assert {link.removeprefix("#") for link in re.findall(r'(?:href|src)="([^"]*)"', page)} <= anchors
    assert "<script" not in page
    duos("rules", "show", "backup", "--rules", pack, "--out", tmp_path / "backup.md")
    assert r"With \<script\>no\</script\> \| \[evidence\](x)," in (tmp_path / "backup.md").read_text("utf-8")


def test_the_index_uses_each_statements_own_numbers_and_only_rules_that_apply_under_it(book):
    assert "default.invalid-combination" in index_of(book, "shepd-2025")["2.12"]
    assert "default.invalid-combination" in index_of(book, "spd-2017")["2.14"]
    assert "tariff.ehv" in index_of(book, "shepd-2025")["2.23"]
    assert "tariff.ehv" not in index_of(book, "spd-2017")["2.28"]


def test_every_allocation_paragraph_has_a_rule_or_a_reason(book):
    for statement in book["statements"]:
        assert statement["unimplemented"]
        assert [each for each in statement["unimplemented"] if not each["reason"]] == []


def test_a_paragraph_that_loses_its_last_rule_is_reported(duos, pack):
    pack.edit("decisions/residual.yaml", "source: shepd-2025#2.28", "source: duos")
    pack.edit("decisions/tariff-band.yaml", "source: shepd-2025#2.28", "source: duos")
    pack.edit("charges/decisions/shared-row.yaml", "shepd-2025#2.28, ", "")
    assert "no rule implements SHEPD 2025, 2.28, and no reason" in duos("rules", "lint", "--rules", pack).out


def test_every_numbered_paragraph_in_the_book_is_in_its_statement(book, shared):
    for statement in book["statements"]:
        text = (shared / "statements" / f"{statement['id']}.txt").read_text("utf-8")
        printed = set(re.findall(r"^\W*([0-9]+\.[0-9]+)\b", text, re.MULTILINE))
        named = {each["paragraph"] for each in (*statement["paragraphs"], *statement["unimplemented"])}
        assert {each for each in named if re.fullmatch(r"[0-9]+\.[0-9]+", each)} - printed == set(), statement["id"]


def test_ranges_of_paragraphs():
    assert expanded("2.9 to 2.11") == ["2.9", "2.10", "2.11"]
    assert expanded("Appendix 2 1.9 to Appendix 2 1.10") == ["Appendix 2 1.9", "Appendix 2 1.10"]
    assert expanded("Annex 1") == ["Annex 1"]
