import pytest

from allocator.core.errors import InputError
from allocator.files.options import column_mapping
from allocator.portfolio.rows import read_row
from tests.portfolio.samples import KINDS, ON, TABLES, VOCABULARY, A, facts, read, read_one, saved


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    ("headers", "capacity"),
    [
        (("MPAN Core", "LLF", "MIC (kVA)", "EAC"), 2),
        (("Supply Number", "LLFC / DUoS Tariff ID", "Agreed capacity", "Annual consumption (kWh)"), 2),
        ((" MPAN* ", "LLFC / DUoS Tariff ID", "MIC\n[MVA]", "annual-kwh"), 2000),
    ],
)
def test_headers_as_people_write_them(tmp_path, kind, headers, capacity):
    row = read_one(tmp_path, kind, dict(zip(headers, (A, "100", "2", "3000"), strict=True)))
    assert facts([row], "mpan", "llfc", "mic_kva", "annual_kwh") == [(A, "100", capacity, 3000)]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    ("cells", "cause"), [({"MIC (kW)": "1"}, "cannot be turned into"), ({"MIC": "1", "ASC": "2"}, "both stand for")]
)
def test_headers_that_cannot_be_trusted_are_refused(tmp_path, kind, cells, cause):
    with pytest.raises(InputError, match=cause):
        read_one(tmp_path, kind, {"mpan": A} | cells)


@pytest.mark.parametrize("kind", KINDS)
def test_a_misspelt_header_is_not_read_and_gets_a_warning(tmp_path, kind):
    cells = {"mpan": A, "voltge": "HV", "Notes": "AB1"}
    row = read_one(tmp_path, kind, cells)
    warnings = (
        " ".join(read_row(cells, VOCABULARY, ON).warnings) if kind == "row" else read(saved(tmp_path, kind, [cells]))[1]
    )
    assert "voltage" not in row.facts
    assert "'voltge' was not read. If it is voltage" in warnings
    assert "'Notes'" in warnings


@pytest.mark.parametrize("kind", TABLES)
def test_a_mapping_names_overrides_and_leaves_out_columns(tmp_path, kind):
    source = saved(tmp_path, kind, [{"Ref": A, "Size": "90", "MIC": "5", "Voltage": "400"}])
    with pytest.raises(InputError, match="no mpan column"):
        read(source)
    rows, _ = read(source, columns=column_mapping(["mpan=ref", "mic_kva = Size", "voltage="]))
    assert facts(rows, "mpan", "mic_kva", "row.state") == [(A, 90, "ok")]


@pytest.mark.parametrize(
    ("pairs", "cause"),
    [
        (["mic_kva=Sise"], "Did you mean 'Size'"),
        (["mic_kwa=Size"], "Did you mean 'mic_kva'"),
        (["Size"], "NAME=HEADER"),
        (["mic_kva=Size", "mic_kva=Other"], "mapped to both"),
        (["mic_kva=Size", "mec_kva=size"], "both mic_kva and mec_kva"),
    ],
)
def test_a_faulty_mapping_is_refused(tmp_path, pairs, cause):
    with pytest.raises(InputError, match=cause):
        read(saved(tmp_path, "csv", [{"mpan": A, "Size": "90"}]), columns=column_mapping(pairs))
