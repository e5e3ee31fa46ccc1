"""What the MS measures on a channel, and reports on the SACCH (TS 45.008 clause 8)."""

from functools import lru_cache

from ...codec import encode, rr
from ...codec.frequency_list import FrequencyList, NeighbourList, in_hopping_order
from ...codec.lapdm import Frame, FrameType, encode_frame
from ...codec.measurement import MOST_NEIGHBOURS, MeasurementResults, Neighbour
from ...radio import primitives as l1
from ..equipment import Equipment


@lru_cache(maxsize=64)
def _frame(level: int, neighbours: tuple[Neighbour, ...] | None, sequence: int) -> bytes:
    results = MeasurementResults(level, level, neighbours, ba_used=sequence)
    report = rr.MeasurementReport(results=results.encode())
    return encode_frame(Frame(FrameType.UI, 0, information=encode(report)), 21)


class Measurements:
    """Of one cell. The SACCH gives the neighbours, and the NCCs that may be reported."""

    def __init__(self, me: Equipment, serving: int) -> None:
        self.me, self.serving = me, serving
        self.ncc_permitted = 0
        self._listed: tuple[int, ...] | None = None
        self._carriers: tuple[int, ...] = ()
        self._latest = l1.NeighbourLevels([])
        self._parts: dict[int, tuple[int, ...]] = {}
        self._sequence = 0
        self._whole_list: FrequencyList | None = None
        self._reported: tuple[object, bytes] = None, b""

    def on_part_of_list(self, message_type: int, listed: FrequencyList) -> None:
        """The list may be spread over two messages of one BA-IND (TS 44.018 10.5.2.22)."""
        if listed is self._whole_list:
            return
        partial, sequence = (
            (listed.partial, listed.sequence) if isinstance(listed, NeighbourList) else (False, 0)
        )
        self._whole_list = None if partial else listed
        if sequence != self._sequence or not partial:
            self._parts = {}
        self._parts[message_type], self._sequence = listed.arfcns, sequence
        if len(self._parts) > partial:
            self.on_neighbour_list(tuple(sorted(set().union(*self._parts.values()))))

    def on_neighbour_list(self, arfcns: tuple[int, ...]) -> None:
        if arfcns != self._listed:
            self._listed = arfcns
            self._carriers = tuple(map(self.me.band.carrier, in_hopping_order(arfcns)))
            measured = tuple(sorted({self.serving, *self._carriers}))
            self.me.layer1.request(l1.MeasureNeighbours(measured))

    def on_levels(self, indication: l1.NeighbourLevels) -> None:
        self._latest = indication

    def strongest(self) -> tuple[Neighbour, ...] | None:
        if self._listed is None:
            return None
        levels, bsics = dict(self._latest.levels), self._latest.bsics
        found = [
            Neighbour(levels[carrier], position, bsics[carrier])
            for position, carrier in enumerate(self._carriers[:32])
            if carrier in bsics and self.ncc_permitted >> (bsics[carrier] >> 3) & 1
        ]
        return tuple(sorted(found, reverse=True)[:MOST_NEIGHBOURS])

    def report(self, level: int) -> bytes:
        """The LAPDm frame, for this level of the channel."""
        measured = level, self._latest, self._listed, self.ncc_permitted, self._sequence
        if measured != self._reported[0]:
            self._reported = measured, _frame(level, self.strongest(), self._sequence)
        return self._reported[1]
