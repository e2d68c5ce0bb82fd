import io
import zipfile

import pytest

from allocator.core import limits
from allocator.reference.importing.imports import import_paths
from allocator.reference.library import Library
from allocator.reference.store.adding import Store
from tests.reference.made_up import PACK, table
from tests.reference.printed import Book, imported, workbook, zipped


def fixed(home):
    [schedule] = imported(home)
    return schedule.tariffs[1].rates["fixed"].pence


def files(home):
    return {path: path.read_bytes() for path in home.rglob("*") if path.is_file()}


def states(paths, home):
    return {outcome.file.rpartition("/")[2]: outcome.state for outcome in import_paths(paths, PACK, home)}


def test_folders_and_nested_zips_are_searched_by_content(tmp_path, home):
    inner = zipped({"no suffix": workbook(year=2024).content(), "__MACOSX/._x": b"x", "notice.pdf": b"%PDF-1.7"})
    folder = workbook().save(tmp_path / "in/deep/a.xlsx").parents[1]
    (folder / "deep/~$a.xlsx").write_bytes(b"lock")
    llfcs = table("llfcs", "SWEB,101,Domestic,A,01/04/2021,")
    (folder / "all.zip").write_bytes(zipped({"inner.zip": inner, "t_400.csv": llfcs}))
    expected = {"a.xlsx": "added", "no suffix": "added", "t_400.csv": "added", "notice.pdf": "skipped"}
    assert states([folder], home) == expected


def test_importing_again_changes_nothing(take, home):
    take(workbook())
    before = files(home)
    assert take(workbook()).state == take(workbook(), name="copy.xlsx").state == "unchanged"
    assert files(home) == before


def test_a_revision_supersedes_the_earlier_one_which_is_kept(take, home):
    first, second = workbook(), workbook().put("Annex 1!G12", 50)
    take(first, name="first.xlsx")
    assert (take(second, name="second.xlsx").state, fixed(home)) == ("supersedes", 50)
    held = [(each.edition.source, each.in_use) for each in Store(home).revisions()]
    assert held == [("first.xlsx", False), ("second.xlsx", True)]
    assert (take(first, name="first.xlsx").state, fixed(home)) == ("older", 50)
    assert (take(first, name="first.xlsx", restore=True).state, fixed(home)) == ("supersedes", 2)


@pytest.mark.parametrize(
    ("held", "new", "state"),
    [
        ("v1-2", "v1-1", "older"),
        ("V.0.9", "V.0.10", "supersedes"),
        # Some publishers drop the point: v13 is version 1.3.
        ("v13", "v1-1", "older"),
        ("v10", "v9", "older"),
        ("v13", "v1-4", "supersedes"),
    ],
)
def test_a_version_in_the_name_outranks_the_order_of_import(take, held, new, state):
    take(workbook(), name=f"charges-2025-{held}.xlsx")
    assert take(workbook().put("Annex 1!G12", 50), name=f"charges-2025-{new}.xlsx").state == state


def test_a_draft_does_not_supersede_a_final(take, home):
    take(workbook())
    assert (take(workbook(status="Draft").put("Annex 1!G12", 50)).state, fixed(home)) == ("older", 2)


def test_a_bad_revision_leaves_what_is_held(take, home):
    take(workbook())
    before = files(home)
    assert take(workbook().put("Annex 1!G12", 50).put("Annex 1!J10", "")).state == "refused"
    assert files(home) == before


def test_a_bad_file_stops_no_other(tmp_path, home):
    good = workbook().content()
    members = {"a.xlsx": good[:-200], "b.xlsx": good, "c.xlsx": Book({"Sales": [["x"]]}).content(), "d.xls": b"old"}
    (tmp_path / "all.zip").write_bytes(zipped(members))
    assert states([tmp_path / "all.zip"], home) == dict.fromkeys(members, "refused") | {"b.xlsx": "added"}


def test_an_interrupted_import_leaves_what_is_held(take, tmp_path, home):
    def interrupt(done, total, name):
        if done:
            raise KeyboardInterrupt

    take(workbook())
    paths = [workbook(year=year).save(tmp_path / f"{year}.xlsx") for year in (2023, 2024)]
    with pytest.raises(KeyboardInterrupt):
        import_paths(paths, PACK, home, progress=interrupt)
    assert [each.edition.effective_from.year for each in imported(home)] == [2025]
    assert set(states(paths, home).values()) == {"added"}


def test_readers_see_an_import_all_at_once(tmp_path, home):
    def held(*_):
        library = Library.open(PACK, home)
        seen.append((len(library.mdd_tables()), len(imported(home))))

    seen = []
    folder = workbook().save(tmp_path / "in/a.xlsx").parent
    workbook("Made Up Networks _L", distributor="61").save(folder / "b.xlsx")
    (folder / "llfcs_400.csv").write_bytes(table("llfcs", "SWEB,101,Domestic,A,01/04/2021,"))
    (folder / "roles_400.csv").write_bytes(table("roles", "MADE,R,Made Up Networks,61,01/04/2021,"))
    import_paths([folder], PACK, home, progress=held)
    held()
    assert seen == [(0, 0)] * 4 + [(2, 2)]


def test_a_workbook_of_several_groups_is_taken_whole_or_not_at_all(tmp_path, home):
    book = workbook("Southern Electric Power Distribution (Embedded Networks)", distributor="20")
    book["Annex 1_A"] = book.pop("Annex 1")
    book["Annex 1_B"] = workbook("").put("Annex 1!G10", "Fixed charge £/year")["Annex 1"]
    assert states([book.save(tmp_path / "a.xlsx")], home) == {"a.xlsx": "refused"}
    assert not home.exists()


def nested(depth):
    content = workbook().content()
    for _ in range(depth):
        content = zipped({"inner": content})
    return content


@pytest.mark.parametrize(
    ("make", "why"),
    [
        (lambda: nested(limits.MAX_ARCHIVE_DEPTH + 1), "nested"),
        (lambda: zipped({"good.xlsx": workbook().content(), "zeros.csv": bytes(11 * limits.MIB)}), "times"),
        (lambda: zipped({str(number): b"" for number in range(limits.DOWNLOAD.members + 1)}), "files"),
        (lambda: zipped({"xl/workbook.xml": b"<x/>", "xl/sharedStrings.xml": bytes(11 * limits.MIB)}), "times"),
        (lambda: workbook().put("Annex 1!ZZ9000", "stray").content(), "stray cell"),
        (lambda: nested(1)[:-40], "damaged"),
    ],
    ids=["deep", "swollen", "crowded", "swollen workbook", "vast sheet", "cut short"],
)
def test_an_archive_past_a_limit_is_refused_whole(tmp_path, home, make, why):
    (tmp_path / "a.zip").write_bytes(make())
    [outcome] = import_paths([tmp_path / "a.zip"], PACK, home)
    assert (outcome.state, why in outcome.detail) == ("refused", True)
    assert not home.exists()


def test_an_oversized_member_is_refused_on_its_declared_size_unread(tmp_path, home):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        archive.writestr("big.csv", b"x")
        archive.filelist[0].file_size = limits.DOWNLOAD.member_bytes + 1
    (tmp_path / "a.zip").write_bytes(stream.getvalue())
    [outcome] = import_paths([tmp_path / "a.zip"], PACK, home)
    assert "more than 256 MiB" in outcome.detail


def test_members_are_never_written_to_disk(tmp_path, home):
    (tmp_path / "in").mkdir()
    (tmp_path / "in/a.zip").write_bytes(zipped({"../out.xlsx": workbook().content()}))
    assert states([tmp_path / "in/a.zip"], home) == {"out.xlsx": "added"}
    assert list(tmp_path.rglob("*.xlsx")) == []
