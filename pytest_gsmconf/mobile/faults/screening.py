"""Faults in the handling of unknown, unforeseen and erroneous data."""

from collections.abc import Callable
from dataclasses import replace

from ...codec import (
    DecodeError,
    Message,
    UnknownMessage,
    cc,
    decode,
    decode_block,
    encode_block,
    mm,
    rr,
)
from ...codec.cc_elements import Cause, CauseValue
from ...codec.common import IdentityType, MobileIdentity
from ...codec.message import Discriminator, Standard, TransactionMessage
from ...codec.receiving import Invalid, invalid, receive
from ...radio import primitives as l1
from ..cc import Call, CallControl
from ..rr import BcchReader, Screening
from ..station import SeesStation
from .fault import declare, fault, parts_with

_CC, _MM, _RR = Discriminator.CC, Discriminator.MM, Discriminator.RR


def _misreading(name: str, description: str, change: Callable[[bytes], bytes]) -> None:
    """An MS that takes each message on its link for what `change` makes of it."""

    class Misreading(Screening):
        def admit(self, octets: bytes) -> Message | None:
            return super().admit(change(octets))

    declare(name, description, parts_with(Misreading))


def _dropping(name: str, description: str, drops: Callable[[bytes], object]) -> None:
    _misreading(name, description, lambda octets: b"" if drops(octets) else octets)


def _misreading_blocks(
    name: str, description: str, change: Callable[[bytes], bytes | None]
) -> None:
    """The same for the blocks of the BCCH and the CCCH."""

    class Misreading(BcchReader):
        def on_block(self, block: l1.Block) -> None:
            super().on_block(replace(block, octets=block.octets and change(block.octets)))

    declare(name, description, parts_with(Misreading))


def _clearing_as_invalid(name: str, description: str, applies: Callable[[bytes], object]) -> None:
    """An MS that treats such a DISCONNECT or RELEASE by TS 24.008 8.5.3."""

    class Overstrict(Screening):
        def admit(self, octets: bytes) -> Message | None:
            if isinstance(receive(octets), cc.Disconnect | cc.Release) and applies(octets):
                self.mm.on_invalid(invalid(octets))
                return None
            return super().admit(octets)

    declare(name, description, parts_with(Overstrict))


def _first_octet(octets: bytes, value: int) -> bytes:
    return bytes([value]) + octets[1:]


def _without_skip(protocol: int) -> Callable[[bytes], bytes]:
    return lambda octets: _first_octet(octets, protocol) if octets[0] & 15 == protocol else octets


def _is_undefined(protocol: int) -> Callable[[bytes], bool]:
    return lambda octets: octets[0] & 15 == protocol and type(receive(octets)) is UnknownMessage


def _is_invalid(*kinds: type[Message]) -> Callable[[bytes], bool]:
    return lambda octets: isinstance(found := receive(octets), Invalid) and found.kind in kinds


def _has_unknown_element(protocol: int) -> Callable[[bytes], bool]:
    def has(octets: bytes) -> bool:
        message = receive(octets)
        return (
            isinstance(message, Standard)
            and message.protocol == protocol
            and bool(message.other_elements)
        )

    return has


def _has_spare_bits(octets: bytes) -> bool:
    try:
        return any(error.name == "spare-bits" for error in decode(octets).errors)
    except DecodeError:
        return False


def _unless_padded(*types: int) -> Callable[[bytes], bytes | None]:
    """A block of these message types is dropped unless it is coded as the MS would code it."""
    return lambda block: (
        None
        if block[1] == _RR and block[2] in types and block != encode_block(decode_block(block))
        else block
    )


def _ti_111_as_0(octets: bytes) -> bytes:
    return _first_octet(octets, _CC) if octets[0] == 0x70 | _CC else octets


_misreading(
    "unknown-protocol-as-cc",
    "A message of an unknown protocol is given to call control.",
    lambda octets: (
        _first_octet(octets, octets[0] & 0xF0 | _CC) if octets[0] & 15 == 0b1101 else octets
    ),
)
_misreading_blocks(
    "skip-indicator-unread-on-ccch",
    "The skip indicator is not looked at on the CCCH.",
    lambda block: block[:1] + _without_skip(_RR)(block[1:]),
)
_misreading(
    "skip-indicator-unread-in-rr",
    "RR does not look at the skip indicator on its link.",
    _without_skip(_RR),
)
_misreading(
    "skip-indicator-unread-in-mm", "MM does not look at the skip indicator.", _without_skip(_MM)
)
_misreading("ti-111-taken", "The TI value 111 is taken for 000.", _ti_111_as_0)
_dropping(
    "undefined-mm-type-ignored",
    "An MM message of an unknown type gets no MM STATUS.",
    _is_undefined(_MM),
)
_dropping(
    "undefined-rr-type-ignored",
    "An RR message of an unknown type gets no RR STATUS.",
    _is_undefined(_RR),
)
_dropping(
    "release-needs-its-cause",
    "CHANNEL RELEASE without a cause is ignored.",
    _is_invalid(rr.ChannelRelease),
)
_dropping(
    "invalid-rr-unreported",
    "An invalid RR command gets no RR STATUS.",
    _is_invalid(rr.CipheringModeCommand, rr.HandoverCommand),
)
_dropping(
    "invalid-cc-unreported",
    "An invalid CC message gets no answer.",
    _is_invalid(cc.Disconnect, cc.Status, cc.Connect),
)
_misreading(
    "comprehension-never-required",
    "A last element with the IEI 0 is passed over like any unknown one.",
    lambda octets: (
        octets[:-3] if isinstance(receive(octets), Invalid) and octets[-3:-1] == b"\0\1" else octets
    ),
)
for _protocol in (_CC, _MM, _RR):
    _dropping(
        f"unknown-element-spoils-{_protocol.name.lower()}",
        f"{_protocol.name} ignores a message that has an unknown element.",
        _has_unknown_element(_protocol),
    )
_dropping(
    "spare-bits-spoil-message",
    "An MM or CC message with a spare bit set is ignored.",
    _has_spare_bits,
)
_dropping(
    "spare-bit-spoils-assignment",
    "ASSIGNMENT COMMAND with the spare bit of its power command set is ignored.",
    lambda octets: isinstance(found := receive(octets), rr.AssignmentCommand) and found.power >> 7,
)
_misreading_blocks(
    "spare-bits-spoil-paging",
    "PAGING REQUEST is ignored unless it ends in padding.",
    _unless_padded(0x21),
)
_misreading_blocks(
    "spare-bits-spoil-bcch",
    "SYSTEM INFORMATION TYPE 3 and 4 are ignored unless they end in padding.",
    _unless_padded(0x1B, 0x1C),
)
_misreading_blocks(
    "spare-bits-spoil-grant",
    "IMMEDIATE ASSIGNMENT with a spare bit set is ignored.",
    _unless_padded(0x3F),
)
_misreading_blocks(
    "reject-with-spare-bits-dropped",
    "IMMEDIATE ASSIGNMENT REJECT with a spare bit set is ignored.",
    _unless_padded(0x3A),
)


_clearing_as_invalid(
    "unknown-element-clears-with-96",
    "DISCONNECT or RELEASE with an unknown element is answered with cause #96.",
    _has_unknown_element(_CC),
)
_clearing_as_invalid(
    "spare-bits-clear-with-96",
    "DISCONNECT or RELEASE with a spare bit set is answered with cause #96.",
    _has_spare_bits,
)


@fault("unknown-protocol-ends-connection", "On an unknown protocol, the MS leaves its channel.")
class UnknownProtocolEndsConnection(SeesStation, Screening):
    def admit(self, octets: bytes) -> Message | None:
        if octets[0] & 15 == 0b1101:
            self.station.rr.leave_channel()
        return super().admit(octets)


@fault("invalid-rr-reported-and-obeyed", "An invalid RR command gets RR STATUS, and is obeyed.")
class InvalidRrReportedAndObeyed(SeesStation, Screening):
    def admit(self, octets: bytes) -> Message | None:
        if _is_invalid(rr.CipheringModeCommand, rr.HandoverCommand)(octets):
            self.station.clock.after(1, lambda: self._obey(octets))
        return super().admit(octets)

    def _obey(self, octets: bytes) -> None:
        station = self.station
        if not station.channel.assignment:
            return
        if command := receive(octets[:-3]):
            station.rr.on_message(command)
        else:
            station.channel.set_cipher(station.rr.cipher(1))


@fault("status-from-a-network", "The cause of STATUS has the location of a private network.")
class StatusFromANetwork(Call):
    def send_status(self, cause: CauseValue) -> None:
        self.send(cc.Status(cause=Cause(cause, location=1), state=self.state))


@fault("spare-bit-in-identity-type", "The spare bit of the identity type is read as part of it.")
class SpareBitInIdentityType(Screening):
    def without_spare_bits(self, message: Message) -> Message:
        return message


@fault("reserved-identity-answered", "A request for a reserved type of identity gets the IMSI.")
class ReservedIdentityAnswered(Screening):
    def knows(self, identity_type: IdentityType) -> bool:
        return True


@fault(
    "last-identity-counts",
    "Of two mobile identities in LOCATION UPDATING ACCEPT, a last TMSI counts.",
)
class LastIdentityCounts(Screening):
    def admit(self, octets: bytes) -> Message | None:
        message = super().admit(octets)
        if isinstance(message, mm.LocationUpdatingAccept) and octets[-7:-4] == b"\x17\x05\xf4":
            return replace(message, identity=MobileIdentity.tmsi(int.from_bytes(octets[-4:])))
        return message


@fault("stray-release-complete-answered", "RELEASE COMPLETE for an unknown TI gets cause #81.")
class StrayReleaseCompleteAnswered(CallControl):
    def on_new_transaction(self, message: TransactionMessage) -> None:
        if isinstance(message, cc.ReleaseComplete):
            self.on_unknown_transaction(message)
        super().on_new_transaction(message)


@fault("setup-with-ti-flag-refused", "SETUP with the TI flag set gets cause #81.")
class SetupWithTiFlagRefused(CallControl):
    def on_new_transaction(self, message: TransactionMessage) -> None:
        if isinstance(message, cc.Setup) and message.ti_flag:
            self.on_unknown_transaction(message)
        super().on_new_transaction(message)


@fault("second-setup-answered", "SETUP for a TI that is in use gets STATUS.")
class SecondSetupAnswered(Call):
    def on_message(self, message: TransactionMessage) -> None:
        if isinstance(message, cc.Setup):
            self.send_status(CauseValue.MESSAGE_TYPE_NOT_COMPATIBLE)
        else:
            super().on_message(message)


@fault("wrong-state-as-unknown-type", "A CC message that does not fit the state gets cause #97.")
class WrongStateAsUnknownType(Call):
    def send_status(self, cause: CauseValue) -> None:
        misfit = cause is CauseValue.MESSAGE_TYPE_NOT_COMPATIBLE
        super().send_status(CauseValue.MESSAGE_TYPE_UNKNOWN if misfit else cause)


@fault("error-triggers-enquiry", "STATUS for an erroneous message is followed by STATUS ENQUIRY.")
class ErrorTriggersEnquiry(Call):
    def send_status(self, cause: CauseValue) -> None:
        super().send_status(cause)
        if cause != CauseValue.RESPONSE_TO_STATUS_ENQUIRY:
            self.send(cc.StatusEnquiry())


@fault("second-setup-triggers-enquiry", "SETUP for a TI that is in use gets STATUS ENQUIRY.")
class SecondSetupTriggersEnquiry(Call):
    def on_message(self, message: TransactionMessage) -> None:
        super().on_message(message)
        if isinstance(message, cc.Setup):
            self.send(cc.StatusEnquiry())


@fault("skipped-message-triggers-classmark", "A skip indicator not 0 gets CLASSMARK CHANGE.")
class SkippedMessageTriggersClassmark(Screening, SeesStation):
    def admit(self, octets: bytes) -> Message | None:
        if octets[0] & 0x0F in (_MM, _RR) and octets[0] >> 4:
            self.station.rr.send(rr.ClassmarkChange(classmark=self.station.me.classmark))
        return super().admit(octets)
