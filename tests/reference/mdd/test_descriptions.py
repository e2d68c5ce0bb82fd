from datetime import date

import pytest

from allocator.core.errors import PackError
from allocator.engine.files import PackFiles
from allocator.reference.catalogue import TariffId
from allocator.reference.library import Library
from allocator.reference.store.adding import Store
from benchmarks.descriptions import compared, live_codes, names_a_tariff
from tests.reference.made_up import ON, PACK, library_with


def record(home, description, distributor="32", indicator="A", on=ON):
    who = Library.open(PACK, None).distributors.distributors[distributor].participant
    return library_with(home, llfcs=[f"{who},1,{description},{indicator},01/04/2017,"]).mdd(distributor).llfc("001", on)


def edited(old, new):
    assert old.encode() in PACK.contents["mdd.yaml"]
    text = PACK.contents["mdd.yaml"].replace(old.encode(), new.encode(), 1)
    return Library.open(PackFiles({**PACK.contents, "mdd.yaml": text}), None)


def test_every_example_in_the_pack_holds():
    assert Library.open(PACK, None).wording_faults() == []


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("fact: phases", "fact: phazes", "Did you mean 'phases'?"),
        ('is: "3"', 'is: "2"', "'2' is not a value of phases"),
        ("kind: domestic\n", "kind: domestik\n", "Did you mean 'domestic'?"),
        ("says: [3ph]", "says: [4ph]", "'3ph_Dom_UR' is not read as phases: 3"),
        ("[LV SS, LV HH,", "[LV HH,", "is not read as lv."),
        ("HV+, HVP,", "HV+,", "is read as"),
    ],
)
def test_a_fault_in_the_wording_is_named_with_its_line(old, new, message):
    fault = ": ".join(edited(old, new).wording_faults()[0])
    assert fault.startswith("mdd.yaml:")
    assert message in fault


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [("_{group} *", "_{grope} *", "grope"), ("[LV SS,", "[LV Sss,", "not in `words`"), ("[HV SS,", "[LV SS,", "also")],
)
def test_wording_that_cannot_be_used_is_refused(old, new, message):
    with pytest.raises(PackError, match=rf"mdd.yaml:\d+: .*{message}"):
        edited(old, new).wording_faults()


def test_energy_assets_gives_tariff_group_and_boundary(home):
    found = record(home, "_D Non-Dom Agg Band 1 HV POC")
    assert found.tariff == TariffId("non_domestic", "1")
    assert found.hints == {"gsp_group": "_D", "boundary": "HV"}


@pytest.mark.parametrize(
    "arguments",
    [
        {"description": "_A LVNonDomAggR LV"},
        {"description": "_A Dom Agg Band 1 LV POC"},
        {"description": "_A LV SS Band 1 Band 2"},
        {"description": "_A LV SS Band 1 Trial"},
        {"description": "_A (HV) LV Band 1"},
        {"description": "_A LV Gen NHH", "indicator": "A"},
        {"description": "_A LV SS Band 1", "on": date(2022, 3, 31)},
    ],
)
def test_a_doubtful_description_names_no_tariff(home, arguments):
    assert record(home, **arguments).tariff is None


@pytest.mark.parametrize(
    ("distributor", "description", "hints"),
    [
        ("17", "1ph Dom UR", {"phases": "1", "multi_rate": False, "prepayment": False}),
        ("17", "LMA P Dom DN PPM", {"phases": "3", "multi_rate": True, "prepayment": True, "load_managed_area": True}),
        ("20", "3ph_Dom_UR", {"phases": "3", "multi_rate": False}),
        ("22", "1ph Dom UR", {"phases": "1", "multi_rate": False}),
        ("22", "1ph or 3ph", {}),
        ("22", "Fur Trade Winter", {}),
    ],
)
def test_omission_counts_only_by_the_distributors_own_convention(home, distributor, description, hints):
    assert record(home, description, distributor).hints == hints


def test_descriptions_agree_with_the_statements_of_2025(shared, home):
    path = shared / "published/mdd-377/Line_Loss_Factor_Class_377.csv"
    Store(home).add_mdd(path.name, path.read_bytes())
    library, named = Library.open(PACK, home), 0
    for schedule in (*library.schedules("17", ON), *library.schedules("20", ON)):
        mdd, group = library.mdd(schedule.edition.distributor), schedule.edition.gsp_group
        for tariff in schedule.tariffs:
            for found in filter(None, (mdd.llfc(code, ON) for code in tariff.open_llfcs)):
                assert found.tariff in (None, library.catalogue.identify(tariff.name)), found
                assert found.hints.get("gsp_group", group) == group, found
                named += found.tariff is not None
    assert named > 1000
    energy_assets = library.mdd("32").llfcs(date(2026, 10, 1))
    assert all("gsp_group" in found.hints for found in energy_assets)
    assert sum(found.tariff is not None for found in energy_assets) > 0.95 * len(energy_assets)


@pytest.mark.parametrize(
    ("distributor", "description", "tariff"),
    [
        ("35", "HV_J/LV LV SS Spec B2", TariffId("lv_sub", "2")),
        ("35", "HV_J/HV LV Site Spec B2", TariffId("lv", "2")),
        ("30", "HV: ND Agg Bd4 B1 _A", TariffId("non_domestic", "4")),
        ("39", "A_LV S/Specific NR H+POC", TariffId("lv", "0")),
        ("11", "LV Half Hourly", TariffId("lv", "1")),
        ("29", "GSP_A (LVPOC) LV HH", None),
        ("11", "LV - Res B2", None),
        ("21", "Profile 2 Economy 7", None),
    ],
)
def test_each_distributor_is_read_in_its_own_way(home, distributor, description, tariff):
    assert record(home, description, distributor).tariff == tariff


def is_a_listed_mistake(found):
    """Of a publisher's. docs/mdd.md gives the reasons."""
    source = found.source
    if found.distributor == "27":
        return found.code.endswith("PF") and any(f"ETCL {year}-" in source for year in (2022, 2023, 2024))
    in_a = found.code in ("150", "152", "153", "160", "163") and source.startswith("GSP_A") and "2024" in source
    in_n = found.code in ("130", "242", "245") and source.startswith("GSP_N") and ("2024" in source or "2025" in source)
    return found.distributor == "25" and (in_a or in_n)


def test_no_description_contradicts_a_held_schedule_but_by_a_listed_mistake(imported_home):
    results = list(compared(Library.open(PACK, imported_home)))
    assert len(results) > 25_000
    assert [found for found in results if found and not is_a_listed_mistake(found)] == []


def test_nine_in_ten_of_each_distributors_descriptions_that_name_a_tariff_are_read(imported_home):
    library = Library.open(PACK, imported_home)
    for id in library.mdd_distributors:
        naming = [each for each in live_codes(library, id, date(2026, 10, 1)) if names_a_tariff(each)]
        assert sum(each.tariff is not None for each in naming) >= 0.9 * len(naming), id
