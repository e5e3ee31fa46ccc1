"""The blocks of a dedicated channel, rebuilt from RSL for the capture.

RSL shows no supervisory frame and no repetition, so the sequence numbers are counted here.
"""

from collections.abc import Callable

from ...codec.encoding import BLOCK_SIZE
from ...codec.lapdm import HEADER_SIZE, Frame, FrameType, encode_frame

_N201 = BLOCK_SIZE - HEADER_SIZE
_L1_HEADER_SIZE = 2


def segments(octets: bytes, size: int = _N201) -> list[bytes]:
    return [octets[at : at + size] for at in range(0, len(octets), size)]


class Blocks:
    """`emit` gets a block, whether it is uplink, and whether it is on the SACCH."""

    def __init__(self, emit: Callable[[bytes, bool, bool], object]) -> None:
        self._emit = emit
        # By whether it is uplink.
        self._sent = {True: 0, False: 0}
        self._on_sacch: set[bytes] = set()

    def established(self, information: bytes) -> None:
        self._sent = {True: 0, False: 0}
        self._command(FrameType.SABM, information[:_N201])

    def released(self) -> None:
        self._command(FrameType.DISC, b"")

    def numbered(self, octets: bytes, *, uplink: bool) -> None:
        parts = segments(octets)
        for index, part in enumerate(parts, 1):
            ns, nr = self._sent[uplink] % 8, self._sent[not uplink] % 8
            frame = Frame(FrameType.I, int(not uplink), False, ns, nr, part, index < len(parts))
            self._emit(encode_frame(frame), uplink, False)
            self._sent[uplink] += 1

    def unnumbered(self, octets: bytes, *, uplink: bool) -> None:
        frame = Frame(FrameType.UI, int(not uplink), information=octets[:_N201])
        self._emit(encode_frame(frame), uplink, False)

    def short(self, block: bytes) -> None:
        self._emit(block, False, False)

    def sacch(self, block: bytes, *, uplink: bool) -> None:
        """A block that only repeats itself is recorded once."""
        if block not in self._on_sacch:
            self._on_sacch.add(block)
            self._emit(block, uplink, True)

    def measurement_report(self, l1_information: bytes, octets: bytes) -> None:
        """RSL has the power level three bits higher than the block has (TS 48.058 9.3.10)."""
        header = bytes([l1_information[0] >> 3, l1_information[1]])
        frame = Frame(FrameType.UI, 0, information=octets[: _N201 - _L1_HEADER_SIZE])
        self.sacch(header + encode_frame(frame, BLOCK_SIZE - _L1_HEADER_SIZE), uplink=True)

    def _command(self, kind: FrameType, information: bytes) -> None:
        """The MS's command and the UA."""
        self._emit(encode_frame(Frame(kind, 0, True, information=information)), True, False)
        answer = Frame(FrameType.UA, 0, True, information=information)
        self._emit(encode_frame(answer), False, False)
