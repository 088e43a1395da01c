import json

from ampturn.scl.substation import PowerTransformer, Winding, read_transformers
from ampturn.scl.summary import summarise


def test_agrees_with_the_facts_counted_in_every_vendor_file(shared):
    expected = json.loads((shared / "files/expected.json").read_text())
    for path in (shared / "files/scl").iterdir():
        facts, summary = expected[f"scl/{path.name}"], json.loads(json.dumps(summarise(path)))
        assert {key: summary[key] for key in facts} == facts, path.name


def test_lists_the_channels_to_bind(shared):
    (stream,) = summarise(shared / "files/scl/siemens_7ut85_6mu85.scd")["streams"]
    assert (stream["mac"], stream["appid"], stream["vlan"]) == ("01:0c:cd:04:01:00", 0x6000, 0x3EF)
    assert stream["channels"][4] == {"name": "24576:5", "data": "PowS_SingleCT1/I01ATCTR1.AmpSv", "scale": 0.001}
    assert stream["channels"][11]["scale"] == 0.01


def test_reads_a_transformer_with_the_voltages_of_its_terminals(shared):
    assert read_transformers(shared / "files/scl/iop2017_sld.ssd")[0] == PowerTransformer(
        "Transformer A", "IOP/Transformer A", "33.3 MVA 230 kV - 14.4 kV Dyn1", 60, 33.3, "Dyn1",
        (Winding("W1", 230, False, False), Winding("W2", 14.4, False, False)),
    )  # fmt: skip
