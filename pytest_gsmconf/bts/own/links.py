"""The LAPDm links of one dedicated channel, on the side of the network (TS 44.006).

The main DCCH and the SACCH each have a `Multiplexer`. It gives each uplink frame to the entity of
its SAPI, and chooses the frame for the next downlink block. It knows nothing of blocks and time.
"""

from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from ...codec import DecodeError, Message, decode
from ...codec.encoding import PADDING
from ...codec.lapdm import Frame, FrameType, decode_frame, encode_frame, frame_size, sapi_of
from ...codec.rr_elements import ChannelType
from ...radio.clock import Clock
from ...radio.datalink import DataLink, LinkState
from ...radio.links import MAIN_LINK, SACCH_LINK, SAPIS, LinkId
from ..interface import OnAir, Refused, UplinkKind, check_link

# Takes the kind, the link, the octets and the reason of an indication.
Indicate = Callable[[UplinkKind, LinkId, bytes, str], None]


def t200(kind: ChannelType, link: LinkId) -> float:
    """Long enough that an MS which misses its first chance to answer is not polled.

    The MS gives SAPI 0 priority, so SAPI 3 gets twice as many block periods (4.2.2).
    """
    if link.sacch:
        return 2.0
    seconds = 0.25 if kind in (ChannelType.TCH_F, ChannelType.TCH_H) else 0.5
    return 2 * seconds if link.sapi else seconds


class Outgoing(NamedTuple):
    """A frame for the next block. `on_air` is to be called when that block has ended."""

    frame: bytes
    on_air: OnAir | None = None


class Link:
    """One LAPDm entity, whose primitives become indications to layer 3."""

    def __init__(
        self,
        clock: Clock,
        kind: ChannelType,
        link: LinkId,
        indicate: Indicate,
        frame_waiting: Callable[[], None],
    ) -> None:
        self.id, self.frame_waiting, self._indicate = link, frame_waiting, indicate
        self.entity = DataLink(
            clock, self, kind, t200(kind, link), network=True, sapi=link.sapi, sacch=link.sacch
        )
        self.raw = False
        self._requested = False
        self._on_air: OnAir | None = None
        self._acknowledging = True
        self._unanswered_kind: type[Message] | None = None
        self._unanswered: bytes | None = None

    @property
    def established(self) -> bool:
        return self.entity.state is LinkState.ESTABLISHED

    def establish(self) -> None:
        self._require_entity()
        self._requested = True
        self.entity.establish()

    def release(self) -> None:
        self._requested = False
        self.entity.release_locally()

    def send(self, octets: bytes, on_air: OnAir) -> None:
        self._require_entity()
        self.entity.send(octets, lambda: setattr(self, "_on_air", on_air))

    def stop_acknowledging(self, kind: type[Message] | None) -> None:
        self._acknowledging, self._unanswered_kind = False, kind

    @contextmanager
    def bypassed(self) -> Iterator[None]:
        outer, self.raw, self._requested = self.raw, True, False
        self.entity.drop_pending()
        try:
            yield
        finally:
            self.raw = outer

    def next_frame(self) -> Outgoing | None:
        if (frame := self.entity.next_frame()) is None:
            return None
        on_air, self._on_air = self._on_air, None
        return Outgoing(frame, on_air)

    def receive(self, block: bytes) -> None:
        if self.raw:
            self.entity.follow(block, sent=False)
            self._indicate(UplinkKind.FRAME, self.id, block, "")
        elif self.id == SACCH_LINK:
            self._receive_unacknowledged(block)
        elif self._acknowledging or not self._leaves_unanswered(block):
            self.entity.receive(block)

    def link_established(self, information: bytes) -> None:
        kind = UplinkKind.IN_SABM if information else UplinkKind.ESTABLISHED
        requested, self._requested = self._requested, False
        self._indicate(UplinkKind.CONFIRMED if requested else kind, self.id, information, "")

    def link_data(self, octets: bytes, *, acknowledged: bool) -> None:
        kind = UplinkKind.IN_I_FRAME if acknowledged else UplinkKind.IN_UI_FRAME
        self._indicate(kind, self.id, octets, "")

    def link_released(self) -> None:
        self._requested = False
        self._indicate(UplinkKind.RELEASED, self.id, b"", "")

    def link_failed(self, reason: str) -> None:
        self._requested = False
        self._indicate(UplinkKind.FAILED, self.id, b"", reason)

    def _require_entity(self) -> None:
        check_link(self.id, acknowledged=True)
        if self.raw:
            raise Refused(f"{self.id} is in use for raw frames")

    def _receive_unacknowledged(self, block: bytes) -> None:
        """Nothing is answered on this link, but layer 3 sees a message in any kind of frame."""
        try:
            frame = decode_frame(block)
        except DecodeError:
            return
        if frame.information:
            self.link_data(frame.information, acknowledged=frame.type is FrameType.I)

    def _leaves_unanswered(self, block: bytes) -> bool:
        """From an I frame that is left unanswered, the entity gets only the N(R)."""
        try:
            frame = decode_frame(block)
            whole = frame.type is FrameType.I and not frame.more
            chosen = whole and type(decode(frame.information).message) is self._unanswered_kind
        except DecodeError:
            return False
        if frame.type is FrameType.DISC:
            self.entity.release_locally()
            self.link_released()
            return True
        if chosen:
            self.entity.receive(encode_frame(Frame(FrameType.RR, 1, nr=frame.nr)))
            if frame.information != self._unanswered:
                self._unanswered = frame.information
                self.link_data(frame.information, acknowledged=True)
        return chosen


class Multiplexer:
    """The links of the main DCCH, or those of the SACCH. `links` is by SAPI."""

    def __init__(
        self,
        clock: Clock,
        kind: ChannelType,
        indicate: Indicate,
        frame_waiting: Callable[[], None],
        *,
        sacch: bool,
    ) -> None:
        self.links = {
            sapi: Link(clock, kind, LinkId(sapi, sacch), indicate, frame_waiting) for sapi in SAPIS
        }
        self._signalling, self._short_messages = self.links.values()
        self._frame_waiting = frame_waiting
        self._size = frame_size(sacch=sacch)
        self._unacknowledged: deque[Outgoing] = deque()

    @property
    def has_frame(self) -> bool:
        signalling, short_messages = self._signalling.entity, self._short_messages.entity
        return signalling.has_frame or bool(self._unacknowledged) or short_messages.has_frame

    def send_frame(self, frame: bytes, on_air: OnAir | None, sapi: int = MAIN_LINK.sapi) -> None:
        if len(frame) > self._size:
            raise Refused(f"a frame of {len(frame)} octets does not fit a block of {self._size}")
        frame = frame.ljust(self._size, PADDING)
        if (link := self.links.get(sapi)) and link.raw:
            link.entity.follow(frame, sent=True)
        self._unacknowledged.append(Outgoing(frame, on_air))
        self._frame_waiting()

    def next_frame(self) -> Outgoing | None:
        """SAPI 0 has priority (4.2.2)."""
        if outgoing := self._signalling.next_frame():
            return outgoing
        if self._unacknowledged:
            return self._unacknowledged.popleft()
        return self._short_messages.next_frame()

    def frame_sent(self) -> None:
        for link in self.links.values():
            link.entity.frame_sent()

    def receive(self, block: bytes) -> None:
        """A frame with a reserved SAPI is ignored, unless a raw port is open to show it."""
        link = self.links.get(sapi_of(block))
        if link := link or next((each for each in self.links.values() if each.raw), None):
            link.receive(block)

    def release(self) -> None:
        for link in self.links.values():
            link.release()
