from dataclasses import replace
from itertools import pairwise

import pytest
from open61850 import data, goose

from ampturn.goose.message import QUALITY_INVALID, QUALITY_TEST, ControlBlock, Kind
from ampturn.goose.publish import Publisher
from ampturn.goose.subscribe import decode
from ampturn.wire.frames import Address, WireError
from tests.wire.capture import tshark, write_pcap

MS = 10**6
UTC_NS = 1_800_000_000_250_000_000
MEMBERS = (
    Kind.BOOLEAN, Kind.QUALITY, ((Kind.FLOAT,), Kind.INTEGER, Kind.TIMESTAMP), Kind.UNSIGNED, Kind.DOUBLE_POINT,
)  # fmt: skip
BLOCK = ControlBlock("T1PROT/LLN0$GO$Trip", "T1PROT/LLN0$Data", "T1", Address("01:0c:cd:01:00:01", 9, 5), MEMBERS, 3)


def sent(publisher, start_ms, end_ms):
    polled = ((ms, publisher.poll(ms * MS, UTC_NS + ms * MS)) for ms in range(start_ms, end_ms))
    return [(ms, goose.decode_goose_frame(frame, strict=True)[1]) for ms, frame in polled if frame]


def test_a_change_is_repeated_fast_and_then_beats():
    publisher = Publisher(BLOCK)
    sent(publisher, 0, 5000)
    publisher.set(0, True)
    times, messages = zip(*sent(publisher, 5000, 9100), strict=True)
    assert [ms - 5000 for ms in times] == [0, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2024, 3024, 4024]
    assert [message.sq_num for message in messages] == list(range(14))
    assert {(message.st_num, message.timestamp.timestamp()) for message in messages} == {(2, 1_800_000_005.25)}
    for (earlier, later), message in zip(pairwise(times), messages, strict=False):
        assert 2 * (later - earlier) < message.time_allowed_to_live <= 3 * (later - earlier) + 20


def test_the_same_value_is_no_change():
    publisher = Publisher(BLOCK)
    sent(publisher, 0, 3000)
    publisher.set(0, False)
    assert publisher.poll(3000 * MS, UTC_NS) is None


def test_disabled_it_is_silent_and_enabled_it_starts_again():
    publisher = Publisher(BLOCK)
    sent(publisher, 0, 10)
    publisher.enable(False)
    publisher.set(0, True)
    assert not sent(publisher, 10, 3000)
    publisher.enable(True)
    ((_, first),) = sent(publisher, 3000, 3001)
    assert (first.st_num, first.sq_num, first.all_data[0].value) == (1, 0, True)


@pytest.mark.parametrize("number", [0, 127, 128, -128, -129, 2**31 - 1, -(2**31)])
def test_open61850_reads_every_kind(number):
    publisher = Publisher(BLOCK)
    for leaf, value in enumerate([True, QUALITY_INVALID | QUALITY_TEST, -2.5, number, UTC_NS, 2**32 - 1, 2]):
        publisher.set(leaf, value)
    frame = publisher.poll(0, UTC_NS)
    state, quality, structure, unsigned, position = goose.decode_goose_frame(frame, strict=True)[1].all_data
    assert (state.value, unsigned.value) == (True, 2**32 - 1)
    assert (quality, position) == (data.BitStringData(b"\x40\x10", 3), data.BitStringData(b"\x80", 6))
    assert (structure.members[0].members[0].value, structure.members[1].value) == (-2.5, number)
    assert decode(frame).values == [True, 0x802, [[-2.5], number, UTC_NS], 2**32 - 1, 2]


def test_tshark_has_no_complaint(tmp_path):
    publishers = [Publisher(replace(BLOCK, members=MEMBERS * copies)) for copies in (1, 3, 25)]
    publishers[1].simulate(True)
    path = write_pcap(tmp_path / "goose.pcap", [(0, each.poll(0, UTC_NS)) for each in publishers])
    rows = tshark(path, "_ws.expert", "goose.gocbRef", "goose.confRev", "goose.numDatSetEntries", "goose.reserve1")
    assert rows == [
        ["", BLOCK.reference, "3", entries, reserved]
        for entries, reserved in (("5", "0x0000"), ("15", "0x8000"), ("125", "0x0000"))
    ]


@pytest.mark.parametrize(
    "changes", [{"members": (Kind.TIMESTAMP,) * 150}, {"members": MEMBERS * 99}, {"min_time_ms": 0}]
)
def test_a_block_that_cannot_be_sent_is_refused(changes):
    with pytest.raises(WireError):
        Publisher(replace(BLOCK, **changes))
