"""DTMF on one call (TS 24.008 5.5.7)."""

from collections import deque
from enum import Enum, auto
from typing import TYPE_CHECKING

from ...codec import cc
from ...codec.message import TransactionMessage
from ...radio.clock import Timer
from ..equipment import Equipment

if TYPE_CHECKING:
    from .call import Call


class Tone(Enum):
    OFF = auto()
    STARTING = auto()
    ON = auto()
    STOPPING = auto()


class Dtmf:
    # Of a tone that the MS ends by itself.
    TONE_SECONDS = 0.5

    def __init__(self, me: Equipment, call: "Call") -> None:
        self.me, self.call = me, call
        self.tone = Tone.OFF
        self._keys: deque[str] = deque()
        self._key_down = False
        self._timer = Timer()

    @property
    def indicated(self) -> bool:
        return self.tone in (Tone.ON, Tone.STOPPING)

    def press(self, character: str) -> None:
        self.release()
        self._keys.append(character)
        self._key_down = True
        if self.tone is Tone.OFF:
            self._next()

    def release(self) -> None:
        self._key_down = False
        if self.tone is Tone.ON:
            self.end_tone()

    def stop(self) -> None:
        self._keys.clear()
        self._next()

    def _next(self) -> None:
        self._timer.stop()
        self.tone = Tone.STARTING if self._keys else Tone.OFF
        if self._keys:
            self.call.send(cc.StartDtmf(keypad=self._keys.popleft()))
            self._timer = self.me.clock.after(self.me.timers.t336, self.stop)

    def end_tone(self) -> None:
        self._timer.stop()
        self.tone = Tone.STOPPING
        self.call.send(cc.StopDtmf())
        self._timer = self.me.clock.after(self.me.timers.t337, self.stop)

    def on_message(self, message: TransactionMessage) -> None:
        if isinstance(message, cc.StartDtmfAcknowledge) and self.tone is Tone.STARTING:
            self._timer.stop()
            self.tone = Tone.ON
            if not (self.me.profile.pixit.dtmf_key_held and self._key_down and not self._keys):
                self._timer = self.me.clock.after(self.TONE_SECONDS, self.end_tone)
        elif (type(message), self.tone) in (
            (cc.StartDtmfReject, Tone.STARTING),
            (cc.StopDtmfAcknowledge, Tone.STOPPING),
        ):
            self._next()
