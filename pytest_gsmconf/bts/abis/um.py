"""The blocks of a dedicated channel, rebuilt from RSL for the capture.

RSL shows no supervisory frame and no repetition, so the sequence numbers are counted here.
"""

from collections import Counter
from collections.abc import Callable

from ...codec.lapdm import (
    LAYER_1_HEADER_SIZE,
    SACCH_DOWNLINK_HEADER,
    Frame,
    FrameType,
    encode_downlink_ui,
    encode_frame,
    frame_size,
    n201,
)
from ...radio.links import SACCH_LINK, LinkId


def segments(octets: bytes, link: LinkId) -> list[bytes]:
    size = n201(sacch=link.sacch)
    return [octets[at : at + size] for at in range(0, len(octets), size)]


class Blocks:
    """`emit` gets a block, whether it is uplink, and whether it is on the SACCH."""

    def __init__(self, emit: Callable[[bytes, bool, bool], object]) -> None:
        self._emit = emit
        # The I frames sent, by link and by whether they are uplink.
        self._sent: Counter[tuple[LinkId, bool]] = Counter()
        self._on_sacch: set[bytes] = set()
        # The latest layer 1 header of the SACCH, by whether it is uplink.
        self._headers = dict.fromkeys((False, True), SACCH_DOWNLINK_HEADER[:LAYER_1_HEADER_SIZE])

    def established(self, link: LinkId, information: bytes = b"", *, by_ms: bool = True) -> None:
        self._sent[link, True] = self._sent[link, False] = 0
        self._command(link, FrameType.SABM, information[: n201(sacch=link.sacch)], by_ms=by_ms)

    def released(self, link: LinkId) -> None:
        self._command(link, FrameType.DISC, b"", by_ms=True)

    def numbered(self, link: LinkId, octets: bytes, *, uplink: bool) -> None:
        parts = segments(octets, link)
        for index, part in enumerate(parts, 1):
            ns, nr = self._sent[link, uplink] % 8, self._sent[link, not uplink] % 8
            frame = Frame(FrameType.I, int(not uplink), False, ns, nr, part, index < len(parts))
            self._frame(link, _encode(frame, link), uplink=uplink)
            self._sent[link, uplink] += 1

    def unnumbered(self, link: LinkId, octets: bytes, *, uplink: bool) -> None:
        if uplink:
            self._frame(link, _uplink_ui(octets, link), uplink=True)
        else:
            self._frame(link, encode_downlink_ui(octets, link.sapi, sacch=link.sacch), uplink=False)

    def short(self, block: bytes) -> None:
        self._emit(block, False, False)

    def sacch(self, block: bytes, *, uplink: bool) -> None:
        """A block that only repeats itself is recorded once."""
        if block not in self._on_sacch:
            self._on_sacch.add(block)
            self._emit(block, uplink, True)

    def measurement_report(self, l1_information: bytes, octets: bytes) -> None:
        """RSL has the power level three bits higher than the block has (TS 48.058 9.3.10)."""
        header = self._headers[True] = bytes([l1_information[0] >> 3, l1_information[1]])
        self.sacch(header + _uplink_ui(octets, SACCH_LINK), uplink=True)

    def _command(self, link: LinkId, kind: FrameType, information: bytes, *, by_ms: bool) -> None:
        """A command and its UA."""
        for each, uplink in ((kind, by_ms), (FrameType.UA, not by_ms)):
            frame = Frame(each, int(not by_ms), True, information=information)
            self._frame(link, _encode(frame, link), uplink=uplink)

    def _frame(self, link: LinkId, frame: bytes, *, uplink: bool) -> None:
        self._emit(self._headers[uplink] * link.sacch + frame, uplink, link.sacch)


def _encode(frame: Frame, link: LinkId) -> bytes:
    return encode_frame(frame._replace(sapi=link.sapi), frame_size(sacch=link.sacch))


def _uplink_ui(octets: bytes, link: LinkId) -> bytes:
    return _encode(Frame(FrameType.UI, 0, information=octets[: n201(sacch=link.sacch)]), link)
