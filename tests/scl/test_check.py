import pytest

from ampturn.scl.check import check_inputs, check_station
from ampturn.scl.publication import Publishers
from ampturn.scl.read import read_station
from tests.scl.stations import bay_controller, ext_ref, merging_unit, source, station

CURRENT = {"intAddr": "IA", "pServT": "SMV", "pLN": "TCTR", "pDO": "AmpSv"}


def findings(text):
    read = read_station(text if not isinstance(text, str) else text.encode(), "Any")
    found = [*check_station(read), *(f for ied in read.ieds.values() for f in check_inputs(ied, Publishers(read)))]
    return [(finding.severity, finding.kind, finding.text) for finding in found]


def subscribing(*inputs, second=None):
    return station(merging_unit("MU1", 1), second or merging_unit("MU2", 2), bay_controller(inputs="".join(inputs)))


@pytest.mark.parametrize("control", [True, False])
def test_a_sound_station_has_no_finding(control):
    assert findings(subscribing(ext_ref(**CURRENT, **source("MU1", "TCTR1", "AmpSv", control=control)))) == []


@pytest.mark.parametrize(
    ("attributes", "severity", "kind", "words"),
    [
        ({}, "note", "unbound", "unbound inputs: IA"),
        (source("MU9", "TCTR1", "AmpSv"), "error", "source", "MU9, which is not in the file"),
        (source("MU1", "TCTR9", "AmpSv"), "error", "source", "not in the data set of MU1 MU/MSVCB01"),
        (source("MU1", "TCTR1", "AmpSv") | {"srcCBName": "X"}, "error", "source", "control block MU1 MU/X"),
        (source("MU1", "TVTR1", "VolSv"), "error", "type", "takes a current, but is bound to MU1 MU/TVTR1.VolSv"),
        (source("MU1", "TCTR1", "AmpSv") | {"pServT": "GOOSE"}, "error", "type", "takes GOOSE"),
        (source("MU1", "TCTR1", "AmpSv", "q") | {"pDA": "instMag.i"}, "error", "type", "the attribute instMag.i"),
    ],
)
def test_names_a_faulty_input(attributes, severity, kind, words):
    (found,) = findings(subscribing(ext_ref(**CURRENT | attributes)))
    assert found[:2] == (severity, kind)
    assert words in found[2]


@pytest.mark.parametrize(("rate", "differs"), [(4000, False), (4800, False), (12800, True)])
def test_compares_rates_per_period_with_rates_per_second(rate, differs):
    inputs = (ext_ref(**source(name, "TCTR1", "AmpSv")) for name in ("MU1", "MU2"))
    text = subscribing(*inputs, second=merging_unit("MU2", 2, rate=f'smpRate="{rate}" smpMod="SmpPerSec"'))
    assert [kind for _, kind, _ in findings(text)] == ["rate"] * differs


@pytest.mark.parametrize(
    ("old", "new", "severity", "words"),
    [
        ("192.0.2.2", "192.0.2.1", "error", "MU1, MU2 share the IP address 192.0.2.1"),
        ("MU2_SV", "MU1_SV", "error", "share the svID MU1_SV"),
        ("04-00-02", "04-00-01", "warning", "share the MAC address 01-0C-CD-04-00-01"),
        (">4002<", ">4001<", "warning", "MU1MU/LLN0.MSVCB01, MU2MU/LLN0.MSVCB01 share the APPID 4001"),
        (">4002<", ">40G2<", "error", "its APPID '40G2' is not four hexadecimal digits"),
        ('datSet="Status"', 'datSet="Gone"', "error", "sends the data set Gone"),
        ('doName="Pos"', 'doName="Gone"', "error", "names data that the IED lacks: CTRL/XCBR1.Gone"),
    ],
)
def test_names_clashes_and_missing_data(old, new, severity, words):
    (found,) = findings(subscribing().replace(old, new))
    assert found[0] == severity
    assert words in found[2]


def test_finds_the_goose_blocks_that_clash_in_a_vendor_file(shared):
    errors = [
        text for severity, _, text in findings(shared / "files/scl/sel_487e_nr_pcs221s.scd") if severity == "error"
    ]
    assert errors == ["NRR_PCS221S_001MUGO/LLN0.Ind, NRR_PCS221S_001MUGO/LLN0.Test share the APPID 0001"]
