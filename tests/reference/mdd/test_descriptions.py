from datetime import date

import pytest

from allocator.core.errors import PackError
from allocator.engine.files import PackFiles
from allocator.reference.catalogue import TariffId
from allocator.reference.library import Library
from allocator.reference.store.adding import Store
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
