"""The LAPDm entity of one SAPI on one channel, for either side (TS 44.006 clause 5)."""

from collections import deque
from collections.abc import Callable
from enum import Enum, auto
from typing import Protocol

from ..codec import DecodeError
from ..codec.lapdm import Frame, FrameType, decode_frame, encode_frame, frame_size, n201
from ..codec.rr_elements import ChannelType
from .clock import Clock, Timer

# On the main DCCH (5.8.3).
N201 = n201(sacch=False)
# 5.8.2.1
N200_UNNUMBERED = N200_SACCH = 5
N200 = {
    ChannelType.TCH_F: 34,
    ChannelType.TCH_H: 29,
    ChannelType.SDCCH_4: 23,
    ChannelType.SDCCH_8: 23,
}
LONGEST_MESSAGE = 251
_MOST_RESPONSES = 8


class LinkUser(Protocol):
    """Layer 3 above the link, and layer 1 below it."""

    def frame_waiting(self) -> None: ...

    def link_established(self, information: bytes) -> None: ...

    def link_data(self, octets: bytes, *, acknowledged: bool) -> None: ...

    def link_released(self) -> None: ...

    def link_failed(self, reason: str) -> None: ...


class LinkState(Enum):
    IDLE = auto()
    ESTABLISHING = auto()
    ESTABLISHED = auto()
    RELEASING = auto()


Notice = Callable[[], object] | None


class DataLink:
    """Layer 1 takes each frame with `next_frame` and reports it with `frame_sent`.

    The window is one frame (5.8.4). RNR counts as RR: T200 repeats what a busy peer discards.
    On the `sacch`, frames are taken and given without the two octets of the layer 1 header.
    """

    def __init__(
        self,
        clock: Clock,
        user: LinkUser,
        kind: ChannelType,
        t200: float,
        *,
        network: bool,
        sapi: int = 0,
        sacch: bool = False,
    ) -> None:
        self.state = LinkState.IDLE
        self.kind = kind
        self.t200 = t200
        self._clock = clock
        self._user = user
        self._network = network
        self._sapi, self._sacch = sapi, sacch
        self._size, self._n201 = frame_size(sacch=sacch), n201(sacch=sacch)
        # The network alone waits for SAPI 0 to be established. Both sides wait for SAPI 3.
        self._accepts_sabm = network or sapi != 0
        self._followed_command: FrameType | None = None
        self._command_bit = int(network)
        self._timer = Timer()
        self._messages: deque[tuple[bytes, Notice]] = deque()
        self._first: tuple[bytes, Notice] | None = None
        self._unnumbered: deque[Frame] = deque()
        self._contention = b""
        self._reset()

    def _reset(self) -> None:
        self._timer.stop()
        self._send_state = self._receive_state = 0
        self._offset = 0
        self._segments = b""
        self._outstanding: Frame | None = None
        self._outstanding_due = self._outstanding_taken = False
        self._retransmissions = 0
        self._acknowledgement_due = self._used = False

    @property
    def has_frame(self) -> bool:
        due = self._unnumbered or self._outstanding_due or self._acknowledgement_due
        return bool(due) or self._may_send()

    @property
    def all_acknowledged(self) -> bool:
        return not self._messages

    def _may_send(self) -> bool:
        free = self._outstanding is None
        return free and bool(self._messages) and self.state is LinkState.ESTABLISHED

    def establish(self, contention: bytes = b"") -> None:
        """5.4.1. With an information field, contention is resolved."""
        self._contention = contention
        self._command(LinkState.ESTABLISHING, FrameType.SABM, contention)

    def release(self) -> None:
        """5.4.4."""
        self._messages.clear()
        self._command(LinkState.RELEASING, FrameType.DISC, b"")

    def suspend(self) -> None:
        """A local end release that keeps the messages not yet acknowledged (5.4.3)."""
        self.state = LinkState.IDLE
        self._unnumbered.clear()
        self._reset()

    def resume(self, first: bytes) -> None:
        """Establish again, and send `first` ahead of what was kept."""
        self._first = first, None
        self._messages.appendleft(self._first)
        self.establish()

    def withdraw_first(self) -> None:
        """Take back the message of a `resume` that failed, unless it is gone already."""
        if self._messages and self._messages[0] is self._first:
            self._messages.popleft()

    def release_locally(self) -> None:
        self._messages.clear()
        self.suspend()

    def drop_pending(self) -> None:
        """Stop T200 and discard all that waits to be sent. The state variables stay."""
        variables = self._send_state, self._receive_state, self._used
        self._messages.clear()
        self._unnumbered.clear()
        self._reset()
        self._send_state, self._receive_state, self._used = variables
        if self.state is not LinkState.ESTABLISHED:
            self.state = LinkState.IDLE

    def follow(self, block: bytes, *, sent: bool) -> None:
        """Track a frame that has bypassed this entity, so that the entity can take over later."""
        try:
            frame = decode_frame(block)
        except DecodeError:
            return
        if frame.sapi != self._sapi or frame.type is FrameType.UI:
            return
        if frame.type in (FrameType.SABM, FrameType.DISC):
            self._followed_command = frame.type
            self._contention = frame.information
        elif frame.type in (FrameType.UA, FrameType.DM):
            command, self._followed_command = self._followed_command, None
            if command is not None:
                accepted = command is FrameType.SABM and frame.type is FrameType.UA
                self.state = LinkState.ESTABLISHED if accepted else LinkState.IDLE
                self._reset()
        elif sent:
            self._receive_state, self._used = frame.nr, True
        else:
            self._send_state, self._used = frame.nr, True

    def send(self, octets: bytes, on_air: Notice = None) -> None:
        """`on_air` is called when the last segment is first taken."""
        self._messages.append((octets, on_air))
        self._user.frame_waiting()

    def _command(self, state: LinkState, kind: FrameType, information: bytes) -> None:
        if self._acknowledgement_due:
            self._respond(FrameType.RR, final=False)
        self._reset()
        self.state = state
        self._outstanding = Frame(kind, self._command_bit, True, information=information)
        self._outstanding_due = True
        self._user.frame_waiting()

    def next_frame(self) -> bytes | None:
        frame = self._next_frame()
        if frame is None:
            return None
        return encode_frame(frame._replace(sapi=self._sapi) if self._sapi else frame, self._size)

    def _next_frame(self) -> Frame | None:
        if self._unnumbered:
            return self._unnumbered.popleft()
        if self._may_send():
            self._take_segment()
        if self._outstanding_due and (frame := self._outstanding) is not None:
            self._outstanding_due, self._outstanding_taken = False, True
            if frame.type is FrameType.I:
                self._acknowledgement_due = False
                kind, cr, _, ns, _, segment, more, _ = frame
                polled = self._retransmissions > 0
                frame = Frame(kind, cr, polled, ns, self._receive_state, segment, more)
            return frame
        if self._acknowledgement_due:
            self._acknowledgement_due = False
            return Frame(FrameType.RR, 1 - self._command_bit, nr=self._receive_state)
        return None

    def _take_segment(self) -> None:
        octets, on_air = self._messages[0]
        segment = octets[self._offset : self._offset + self._n201]
        more = self._offset + self._n201 < len(octets)
        self._outstanding = Frame(
            FrameType.I, self._command_bit, ns=self._send_state, information=segment, more=more
        )
        self._outstanding_due = True
        if on_air and not more:
            self._messages[0] = octets, None  # a resumed link takes the message again
            on_air()

    def frame_sent(self) -> None:
        if self._outstanding_taken:
            self._outstanding_taken = False
            self._timer.stop()
            self._timer = self._clock.after(self.t200, self._t200_expired)

    def _t200_expired(self) -> None:
        """5.4.1.3, 5.4.4.3 and 5.5.7."""
        limit = N200_SACCH if self._sacch else N200[self.kind]
        if self.state is not LinkState.ESTABLISHED:
            limit = N200_UNNUMBERED
        if self._retransmissions < limit:
            self._retransmissions += 1
            self._outstanding_due = True
            self._user.frame_waiting()
        elif self.state is LinkState.RELEASING:
            self._released()
        else:
            self._fail(f"T200 expired {limit + 1} times")

    def _released(self) -> None:
        self.state = LinkState.IDLE
        self._reset()
        self._user.link_released()

    def _fail(self, reason: str) -> None:
        self.suspend()
        self._user.link_failed(reason)

    def _respond(self, kind: FrameType, *, final: bool, information: bytes = b"") -> None:
        nr = self._receive_state if kind in (FrameType.RR, FrameType.REJ) else 0
        if len(self._unnumbered) < _MOST_RESPONSES:
            self._unnumbered.append(Frame(kind, 1 - self._command_bit, final, 0, nr, information))

    def receive(self, block: bytes) -> None:
        try:
            frame = decode_frame(block)
        except DecodeError:
            return  # annex G: an invalid frame is ignored
        if frame.sapi != self._sapi:
            return
        is_command = frame.cr != self._command_bit
        if is_command is not _IS_COMMAND.get(frame.type, is_command):
            return
        if handle := _UNNUMBERED.get(frame.type):
            handle(self, frame)
        elif self.state is LinkState.ESTABLISHED:
            self._on_numbered(frame, is_command)
        elif (
            self.state is LinkState.IDLE and is_command and frame.poll_final and self._accepts_sabm
        ):
            self._respond(FrameType.DM, final=True)
        if self.has_frame:
            self._user.frame_waiting()

    def _on_ui(self, frame: Frame) -> None:
        if frame.information:
            self._user.link_data(frame.information, acknowledged=False)

    def _on_sabm(self, frame: Frame) -> None:
        if not self._accepts_sabm:
            return
        if self.state is LinkState.ESTABLISHING:  # 5.4.6.1: each side waits for the other's UA
            self._respond(FrameType.UA, final=frame.poll_final, information=frame.information)
            return
        if self.state is LinkState.RELEASING:  # 5.4.6.2: different commands collide
            self._respond(FrameType.DM, final=frame.poll_final)
            self._released()
            return
        established = self.state is LinkState.ESTABLISHED
        if established and frame.information and frame.information != self._contention:
            return  # 5.4.1.4: another MS has won
        self._respond(FrameType.UA, final=frame.poll_final, information=frame.information)
        if established and (frame.information or not (self._used or self._contention)):
            return  # our UA was lost
        self._messages.clear()
        self._reset()
        self.state, self._contention = LinkState.ESTABLISHED, frame.information
        self._user.link_established(frame.information)

    def _on_disc(self, frame: Frame) -> None:
        has_link = self.state in (LinkState.ESTABLISHED, LinkState.RELEASING)
        self._respond(FrameType.UA if has_link else FrameType.DM, final=frame.poll_final)
        if self.state is not LinkState.IDLE:
            self._messages.clear()
            self._released()

    def _on_answer(self, frame: Frame) -> None:
        if not frame.poll_final:
            return
        if self.state is LinkState.RELEASING:
            self._released()
        elif self.state is LinkState.ESTABLISHING:
            if frame.type is FrameType.DM:
                self._fail("establishment was refused")
            elif frame.information != self._contention:
                self._fail("contention was lost")
            else:
                self._reset()
                self.state = LinkState.ESTABLISHED
                self._user.link_established(b"")

    def _on_numbered(self, frame: Frame, is_command: bool) -> None:
        sent = self._outstanding
        if sent is not None and frame.nr == (self._send_state + 1) % 8:
            self._acknowledged(sent)
        elif frame.nr != self._send_state:
            self._fail("N(R) sequence error")  # 5.7.4
            return
        elif sent is not None and frame.type is FrameType.REJ:
            self._outstanding_due = True
        if frame.type is FrameType.I:
            self._on_information(frame)
        elif is_command and frame.poll_final:
            self._respond(FrameType.RR, final=True)

    def _acknowledged(self, sent: Frame) -> None:
        self._timer.stop()
        self._send_state = (self._send_state + 1) % 8
        self._used = True
        self._outstanding = None
        self._outstanding_due = self._outstanding_taken = False
        self._retransmissions = 0
        self._offset = self._offset + self._n201 if sent.more else 0
        if not sent.more:
            self._messages.popleft()

    def _on_information(self, frame: Frame) -> None:
        if frame.ns != self._receive_state:
            self._respond(FrameType.REJ, final=frame.poll_final)  # 5.7.1
            return
        self._receive_state = (self._receive_state + 1) % 8
        self._used = True
        if frame.poll_final:
            self._respond(FrameType.RR, final=True)
        else:
            self._acknowledgement_due = True
        self._segments += frame.information
        if len(self._segments) > LONGEST_MESSAGE:
            self._fail(f"a message is longer than {LONGEST_MESSAGE} octets")
        elif not frame.more:
            message, self._segments = self._segments, b""
            self._user.link_data(message, acknowledged=True)


_UNNUMBERED = {
    FrameType.UI: DataLink._on_ui,
    FrameType.SABM: DataLink._on_sabm,
    FrameType.DISC: DataLink._on_disc,
    FrameType.UA: DataLink._on_answer,
    FrameType.DM: DataLink._on_answer,
}
_IS_COMMAND = {
    FrameType.I: True,
    FrameType.SABM: True,
    FrameType.UI: True,
    FrameType.DISC: True,
    FrameType.UA: False,
    FrameType.DM: False,
}
