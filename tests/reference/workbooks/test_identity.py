import pytest

from allocator.core.errors import InputError
from tests.reference.made_up import library_with
from tests.reference.printed import workbook


@pytest.mark.parametrize(
    ("company", "held_as"),
    [
        ("Eastern Power Networks", "10 _A"),
        ("Western Power Distribution (East Midlands) plc", "11 _B"),
        ("National Grid Electricity Distribution (East Midlands) plc", "11 _B"),
        ("UK Power Networks - London Power Networks plc", "12 _C"),
        ("SP Manweb", "13 _D"),
        ("SP Manweb PLC - GSP_D", "13 _D"),
        ("NGED West Midlands", "14 _E"),
        ("Northern Powergrid (Northeast) Ltd", "15 _F"),
        ("Northern Powergrid (North East) plc", "15 _F"),
        ("Electricity North West Limited", "16 _G"),
        ("SP Electricity North West", "16 _G"),
        ("Scottish Hydro Electric Power Distribution plc", "17 _P"),
        ("SP Energy Networks (SP Distribution)", "18 _N"),
        ("South Eastern Power Networks", "19 _J"),
        ("UK Power Networks (South Eastern Power Networks)", "19 _J"),
        ("SSEN - Southern Electric Power Distribution plc", "20 _H"),
        ("National Grid Electricity Distribution (South Wales) plc", "21 _K"),
        ("Western Power Distribution (South West) plc", "22 _L"),
        ("Northern Powergrid (Yorkshire) plc", "23 _M"),
        ("Southern Electric Power Distribution plc - GSP_C", "20 _C"),
        ("ESP Electricity Limited GSP _D", "25 _D"),
        ("Last Mile Electricity Ltd (GSP Group A)", "26 _A"),
        ("Harlaxton Energy Networks - East Midlands", "29 _B"),
        ("Leep Electricity Networks Limited in the Electricity North West area", "30 _G"),
        ("UK Power Distribution Ltd - South Eastern Power Networks", "31 _J"),
        ("Energy Assets Networks Limited _P", "32 _P"),
        ("MUA Electricity Limited - GSP: M", "34 _M"),
        ("Southern Electric Power Distribution plc in J", "20 _J"),
        ("Vattenfall Networks Ltd (K)", "36 _K"),
        ("Indigo Power Limited - A", "38 _A"),
        ("E.ON UK Network Assets in N", "48 _N"),
    ],
)
def test_the_content_says_whose_it_is(take, company, held_as):
    edition = take(workbook(company), name="SWEB GSP_L.xlsx").edition
    assert f"{edition.distributor} {edition.gsp_group}" == held_as


def test_a_company_that_is_not_known_needs_an_option(take):
    book = workbook("Made Up Networks Limited - London Power Networks area", distributor="61")
    assert "--distributor" in take(book).detail
    edition = take(book, distributor="61").edition
    assert (edition.distributor, edition.gsp_group) == ("61", "_C")


def test_mdd_can_name_the_company(take, home):
    library_with(home, roles=["MADE,R,Made Up Networks,61,01/04/2021,"])
    assert take(workbook("Made Up Networks Limited _B", distributor="61")).edition.distributor == "61"


def test_an_independent_network_s_group_is_never_guessed(take):
    book = workbook("ESP Electricity", distributor="25")
    assert "--gsp-group" in take(book).detail
    assert take(book, gsp_group="k").edition.gsp_group == "_K"
    named = take(book, name="GSP_B ESP.xlsx")
    assert (named.edition.gsp_group, named.warnings[0].kind) == ("_B", "identity")


def test_an_option_overrules_the_content_with_a_warning(take):
    outcome = take(workbook(distributor="21"), distributor="21")
    assert outcome.edition.distributor == "21"
    assert [(each.kind, each.place) for each in outcome.warnings] == [("identity", "charges.xlsx, Overview!B4")]


@pytest.mark.parametrize("option", [{"distributor": "7"}, {"distributor": "Nobody"}, {"gsp_group": "_I"}])
def test_a_bad_option_stops_the_import(take, home, option):
    with pytest.raises(InputError, match=next(iter(option.values()))):
        take(workbook(), **option)
    assert not home.exists()
