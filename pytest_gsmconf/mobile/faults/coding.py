"""Faults in coding and in ciphering, which no single requirement names."""

from dataclasses import replace

from ...codec import Message, cc
from ...codec.message import TransactionMessage
from ...radio import primitives as l1
from ..cc import Call
from ..interfaces import Purpose
from ..mm import MobilityManagement
from ..rr import RadioResource
from .fault import fault

_ITU_T_CODING = 0


@fault("wrong-coding-standard", "The cause of DISCONNECT is in the coding standard of ITU-T.")
class WrongCodingStandard(Call):
    def send(self, message: TransactionMessage) -> None:
        if isinstance(message, cc.Disconnect):
            message = replace(message, cause=replace(message.cause, coding_standard=_ITU_T_CODING))
        super().send(message)


@fault("stuck-sequence-number", "N(SD) stays at 0, except in a location update.")
class StuckSequenceNumber(MobilityManagement):
    _counts = True

    def connect(self, purpose: Purpose, first: Message) -> None:
        self._counts = purpose is Purpose.LOCATION_UPDATING
        super().connect(purpose, first)

    def next_sequence_number(self, protocol: int) -> int:
        return super().next_sequence_number(protocol) if self._counts else 0


@fault("wrong-cipher-key", "Kc goes to layer 1 with its octets in reverse order.")
class WrongCipherKey(RadioResource):
    def cipher(self, algorithm: int) -> l1.Cipher:
        return l1.Cipher(algorithm, self.sim.key[::-1])


@fault("no-ciphering", "CIPHERING MODE COMMAND is answered, but nothing is ciphered.")
class NoCiphering(RadioResource):
    def cipher(self, algorithm: int) -> l1.Cipher:
        return l1.Cipher()
