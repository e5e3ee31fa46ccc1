"""Faults of the random access, and of IMSI attach and detach."""

from collections.abc import Callable
from dataclasses import replace

from ...codec import Message, broadcast, mm
from ...codec.message import Discriminator
from ..interfaces import Purpose
from ..mm import MobilityManagement
from ..power import Power
from ..rr import BcchReader, EstablishmentCauses, RandomAccess
from .fault import fault


@fault("paging-answered-late", "The first CHANNEL REQUEST waits for 160 slots more.")
class PagingAnsweredLate(RandomAccess):
    def first_slots(self, tx_integer: int) -> int:
        return super().first_slots(tx_integer) + 160


@fault("first-request-hardly-spread", "The first CHANNEL REQUEST is spread over 4 slots only.")
class FirstRequestHardlySpread(RandomAccess):
    def first_slots(self, tx_integer: int) -> int:
        return self.draw("first", 4)


@fault("request-repeated-early", "CHANNEL REQUEST is repeated one slot too early.")
class RequestRepeatedEarly(RandomAccess):
    def further_slots(self, spacing: int, tx_integer: int) -> int:
        return super().further_slots(spacing - 1, tx_integer)


@fault("repetitions-not-spread", "CHANNEL REQUEST is always repeated after exactly S slots.")
class RepetitionsNotSpread(RandomAccess):
    def further_slots(self, spacing: int, tx_integer: int) -> int:
        return spacing


@fault("repetitions-spread-over-16", "CHANNEL REQUEST is never spread over more than 16 slots.")
class RepetitionsSpreadOver16(RandomAccess):
    def further_slots(self, spacing: int, tx_integer: int) -> int:
        return super().further_slots(spacing, min(tx_integer, 16))


@fault("one-tx-integer-misread", "Tx-integer 16 spreads CHANNEL REQUEST over 32 slots.")
class OneTxIntegerMisread(RandomAccess):
    def further_slots(self, spacing: int, tx_integer: int) -> int:
        return super().further_slots(spacing, 32 if tx_integer == 16 else tx_integer)


@fault("request-repeated-too-often", "An answer to paging has one CHANNEL REQUEST too many.")
class RequestRepeatedTooOften(RandomAccess):
    def start(self, purpose: Purpose) -> None:
        super().start(purpose)
        self._left += purpose is Purpose.ANSWER_TO_PAGING


@fault("three-random-references", "CHANNEL REQUEST has one of three random references.")
class ThreeRandomReferences(RandomAccess):
    def draw(self, what: str, count: int) -> int:
        return super().draw(what, 3 if what == "reference" else count)


@fault("neci-ignored", "The establishment cause is always that of a cell with NECI 0.")
class NeciIgnored(EstablishmentCauses):
    @property
    def neci(self) -> bool:
        return False


@fault("channel-needed-ignored", "Paging is always answered as if for any channel.")
class ChannelNeededIgnored(EstablishmentCauses):
    def for_paging(self, channel_needed: int) -> str:
        return super().for_paging(0)


@fault("sequence-starts-at-1", "After PAGING RESPONSE, the first N(SD) is 1.")
class SequenceStartsAt1(MobilityManagement):
    def connect(self, purpose: Purpose, first: Message) -> None:
        super().connect(purpose, first)
        self._sent[Discriminator.MM] += purpose is Purpose.ANSWER_TO_PAGING


@fault("att-always-set", "Every cell is taken to ask for IMSI attach and detach.")
class AttAlwaysSet(BcchReader):
    def _read(self, message: Message, octets: bytes) -> None:
        if isinstance(message, broadcast.SystemInformation3):
            message = replace(message, control=replace(message.control, attach=True))
        super()._read(message, octets)


class _NeverDetaches(MobilityManagement):
    def detach(self, then: Callable[[], None]) -> None:
        then()


fault("attaches-unasked", "The MS attaches in every cell, and never detaches.", _NeverDetaches)(
    AttAlwaysSet
)


@fault("no-detach-at-switch-off", "Switching off is like removing the power.")
class NoDetachAtSwitchOff(Power):
    def switch_off(self) -> None:
        self.on = False
        self._restart()


@fault("no-detach-without-sim", "There is no IMSI detach when the SIM is removed.")
class NoDetachWithoutSim(Power):
    def remove_sim(self) -> None:
        self.has_sim = False
        self._restart()


@fault("attach-as-normal-update", "An IMSI attach has the type of a normal location update.")
class AttachAsNormalUpdate(MobilityManagement):
    def _update_location(self, kind: mm.UpdatingType = mm.UpdatingType.NORMAL) -> None:
        attach = kind == mm.UpdatingType.IMSI_ATTACH
        super()._update_location(mm.UpdatingType.NORMAL if attach else kind)
