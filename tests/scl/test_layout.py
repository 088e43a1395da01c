import pytest

from ampturn.scl.document import SclError
from ampturn.scl.layout import channels, slots
from ampturn.scl.publication import Publishers
from ampturn.scl.read import read_station
from tests.scl.stations import TYPES, bay_controller, merging_unit, station

SCALED = """<SDI name="sVC"><DAI name="scaleFactor"><Val>0.002</Val></DAI><DAI name="offset"><Val>0.5</Val></DAI></SDI>
<SDI name="units"><DAI name="multiplier"><Val>k</Val></DAI></SDI>"""


def published(text):
    return next(iter(Publishers(read_station(text.encode(), "Any"))))


@pytest.mark.parametrize("objects", [False, True])
@pytest.mark.parametrize("types", [TYPES, ""], ids=["typed", "untyped"])
def test_positions_follow_the_data_set(objects, types):
    found = channels(published(station(merging_unit("MU", 1, (1, 3, 2), objects)).replace(TYPES, types)))
    assert [(channel.reference, channel.offset, channel.quality_offset) for channel in found] == [
        ("MU/TCTR1.AmpSv", 0, 4), ("MU/TCTR3.AmpSv", 8, 12), ("MU/TCTR2.AmpSv", 16, 20), ("MU/TVTR1.VolSv", 24, 28),
    ]  # fmt: skip


def test_a_whole_object_brings_its_time_stamp():
    found = channels(published(station(merging_unit("MU", 1, (1, 2), objects=True, kind="TCTRstamped"))))
    assert [channel.offset for channel in found] == [0, 16, 32]


@pytest.mark.parametrize(
    ("kind", "values", "scaling"),
    [("TCTR", "", (None, 0)), ("TCTR", SCALED, (2, 500)), ("TCTRfloat", SCALED, (1000, 0))],
)
def test_scaling_comes_from_the_publisher(kind, values, scaling):
    first = channels(published(station(merging_unit("MU", 1, kind=kind, values=values))))[0]
    assert (first.scale, first.bias) == scaling


def test_a_scale_that_is_no_number_is_refused():
    with pytest.raises(SclError, match=r"TCTR1 sVC.scaleFactor is '0,002'"):
        channels(published(station(merging_unit("MU", 1, values=SCALED.replace("0.002", "0,002")))))


def test_goose_places_count_only_the_members_own_constraint():
    places = {slot.path: slot.place for slot in slots(published(station(bay_controller())))}
    assert places == {
        "Pos.stVal": (1, 1), "Pos.q": (1, 2), "Pos.t": (1, 3), "Ind1.q": (2,), "Ind1.stVal": (3,),
        "TapPos.valWTr.posVal": (4, 1, 1), "TapPos.valWTr.transInd": (4, 1, 2), "TapPos.q": (4, 2), "TapPos.t": (4, 3),
    }  # fmt: skip


def test_types_that_multiply_are_refused():
    def level(n):
        return "".join(f'<BDA name="m{m}" bType="Struct" type="w{n + 1}"/>' for m in range(10))

    wide = "".join(f'<DAType id="w{n}">{level(n)}</DAType>' for n in range(10))
    text = (
        station(merging_unit("MU", 1, objects=True))
        .replace('type="i"', 'type="w0"')
        .replace("<EnumType", wide + "<EnumType")
    )
    with pytest.raises(SclError, match="sends over 20000 attributes"):
        channels(published(text))
