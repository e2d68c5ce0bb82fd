import pytest

from allocator.reference.model import SscDecode
from allocator.reference.store.adding import Store
from tests.allocation.made_up import decide
from tests.reference.made_up import schedule


@pytest.mark.parametrize(
    ("decodes", "group", "expected"),
    [
        ({"_A": "off_peak", "_B": "ordinary"}, "_A", "off_peak"),
        ({"_A": "off_peak", "_B": "ordinary"}, "_B", "ordinary"),
        ({"_A": "off_peak", "_B": "ordinary"}, "", None),
        ({"_A": "off_peak", "_B": "off_peak"}, "", "off_peak"),
        ({"_A": None, "_B": "off_peak"}, "_A", None),
        ({"_B": "off_peak"}, "_A", "off_peak"),
        ({}, "_A", None),
    ],
)
def test_the_decode_is_the_group_s_own_or_one_that_the_distributor_always_gives(home, decodes, group, expected):
    for each, meaning in decodes.items():
        sscs = {"0003": SscDecode("", (), meaning, "SSC!C2")}
        Store(home).add_schedule(schedule(distributor="27", group=each, sscs=sscs), each)
    allocation = decide({"profile_class": "02", "ssc": "3", "gsp_group": group}, distributor=27, home=home)
    assert allocation.facts["ssc.decode"] == expected
