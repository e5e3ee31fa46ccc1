"""Whatever its peer sends, a data link raises nothing, sends valid frames and comes to rest.

The first octet chooses the side. Each three after it are the header of a frame from the peer,
or else a request of layer 3.
"""

from pytest_gsmconf.codec.lapdm import decode_frame
from pytest_gsmconf.codec.rr_elements import ChannelType
from pytest_gsmconf.radio.clock import Clock
from pytest_gsmconf.radio.datalink import LONGEST_MESSAGE, DataLink, LinkState

_T200 = 1.0
_MOST_FRAMES_UNANSWERED = 50
SEEDS = [
    bytes.fromhex("01 013f09 010053 010209 80402d 032101 034101 015301"),
    bytes.fromhex("00 800002 017309 80402d 012101 032053 032209 800300 800100 017301"),
    b"\x01\x01\x3f\x01" + b"".join(bytes([1, n % 8 << 1, 0x53]) for n in range(14)),
]


class _Layer3:
    def frame_waiting(self) -> None: ...

    def link_established(self, information: bytes) -> None: ...

    def link_released(self) -> None: ...

    def link_failed(self, reason: str) -> None: ...

    def link_data(self, octets: bytes, *, acknowledged: bool) -> None:
        assert 0 < len(octets) <= LONGEST_MESSAGE


def check(octets: bytes) -> None:
    clock, network = Clock(), bool(octets and octets[0] & 1)
    link = DataLink(clock, _Layer3(), ChannelType.SDCCH_4, _T200, network=network)
    for start in range(1, len(octets) - 2, 3):
        first, second, third = octets[start : start + 3]
        if first & 0x80:
            _request(link, clock, second, third)
        else:
            link.receive(octets[start : start + 3] + bytes(20))
        if not first & 0x40:
            _transmit(link)
    for _ in range(_MOST_FRAMES_UNANSWERED):
        _transmit(link)
        _wait(clock)
        if not link.has_frame:
            break
    assert not link.has_frame
    # Either all is delivered or the link is given up: nothing waits for ever.
    assert link.state is LinkState.IDLE or (
        link.state is LinkState.ESTABLISHED and link.all_acknowledged
    )


def _request(link: DataLink, clock: Clock, kind: int, length: int) -> None:
    match kind:
        case 0:
            link.establish(bytes(length % 21))
        case 1:
            link.release()
        case 2:
            link.release_locally()
        case 3:
            link.suspend()
            link.resume(b"\x06\x29\x00")
        case 4:
            link.suspend()
            link.withdraw_first()
        case 5:
            _wait(clock)
        case _:
            link.send(bytes(length % LONGEST_MESSAGE + 1))


def _transmit(link: DataLink) -> None:
    expected, block = link.has_frame, link.next_frame()
    assert (block is not None) == expected
    if block is not None:
        decode_frame(block)
        link.frame_sent()


def _wait(clock: Clock) -> None:
    clock.run_until(lambda: False, clock.now + _T200)
