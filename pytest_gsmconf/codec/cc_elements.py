"""Call control elements (TS 24.008 10.5.4), except the bearer capability."""

from typing import Self

from .common import join_halves, swap_halves
from .errors import MalformedError
from .values import Code, Packed, Value, bits, pack, spare, unpack

GSM_CODING = 3


class CauseValue(Code):
    """Table 10.5.123."""

    UNASSIGNED_NUMBER = 1
    NO_ROUTE_TO_DESTINATION = 3
    OPERATOR_DETERMINED_BARRING = 8
    NORMAL_CLEARING = 16
    USER_BUSY = 17
    NO_USER_RESPONDING = 18
    CALL_REJECTED = 21
    NUMBER_CHANGED = 22
    INVALID_NUMBER_FORMAT = 28
    RESPONSE_TO_STATUS_ENQUIRY = 30
    NORMAL_UNSPECIFIED = 31
    NO_CHANNEL_AVAILABLE = 34
    TEMPORARY_FAILURE = 41
    RESOURCES_UNAVAILABLE = 47
    BEARER_NOT_AUTHORIZED = 57
    BEARER_NOT_AVAILABLE = 58
    SERVICE_NOT_AVAILABLE = 63
    BEARER_NOT_IMPLEMENTED = 65
    INVALID_TI = 81
    INCOMPATIBLE_DESTINATION = 88
    INVALID_MANDATORY_INFORMATION = 96
    MESSAGE_TYPE_UNKNOWN = 97
    MESSAGE_TYPE_NOT_COMPATIBLE = 98
    MESSAGE_NOT_COMPATIBLE = 101
    TIMER_EXPIRY = 102

    def __str__(self) -> str:
        named = not self.name.startswith("VALUE_")
        return f"#{self.value} ({super().__str__()})" if named else f"#{self.value}"


class Cause(Value):
    """10.5.4.11. Location 0 is the user."""

    value: CauseValue
    location: int = 0
    coding_standard: int = GSM_CODING
    diagnostics: bytes = b""

    def encode(self) -> bytes:
        head = pack("u1,u2,u1,u4,u1,u7", 1, self.coding_standard, 0, self.location, 1, self.value)
        return head + self.diagnostics

    @classmethod
    def decode(cls, octets: bytes, errors: list[str]) -> Self:
        last, standard, spare_bit, location = unpack("u1,u2,u1,u4", octets)
        # Octet 3a goes with other coding standards only.
        value_at = 1 if last or len(octets) == 2 else 2
        if (not last and (standard == GSM_CODING or value_at == 1)) or octets[value_at] < 0x80:
            errors.append("cause-extension-bit")
        if standard != GSM_CODING:
            errors.append("cause-coding-standard")
        if spare_bit:
            errors.append("spare-bits")
        return cls(CauseValue(octets[value_at] & 0x7F), location, standard, octets[value_at + 1 :])

    def __str__(self) -> str:
        return str(self.value)


class State(Code):
    """The call states of the MS (table 10.5.117)."""

    U0 = 0
    U1 = 1
    U0_1 = 2
    U3 = 3
    U4 = 4
    U6 = 6
    U7 = 7
    U8 = 8
    U9 = 9
    U10 = 10
    U11 = 11
    U12 = 12
    U19 = 19
    U26 = 26
    U27 = 27

    def __str__(self) -> str:
        return self.name.replace("_", ".") if self.name[0] == "U" else super().__str__()


class CallStateCoding:
    """10.5.4.6."""

    @staticmethod
    def encode(state: State) -> bytes:
        return pack("u2,u6", GSM_CODING, state)

    @staticmethod
    def decode(octets: bytes, errors: list[str]) -> State:
        standard, state = unpack("u2,u6", octets)
        if standard != GSM_CODING:
            errors.append("call-state-coding-standard")
        return State(state)


class KeypadCoding:
    """10.5.4.17: one IA5 character."""

    @staticmethod
    def encode(character: str) -> bytes:
        return character.encode("ascii")

    @staticmethod
    def decode(octets: bytes, errors: list[str]) -> str:
        if octets[0] & 0x80:
            errors.append("spare-bits")
        return chr(octets[0] & 0x7F)


_TO_BCD = str.maketrans("*#abc", "abcde")
_FROM_BCD = str.maketrans("abcde", "*#abc")


class PartyNumber(Value):
    """10.5.4.7. Type of number 1 is international; plan 1 is ISDN."""

    digits: str
    type_of_number: int = 0
    plan: int = 1

    @classmethod
    def dialled(cls, number: str) -> Self:
        return cls(number.removeprefix("+"), int(number.startswith("+")))

    def encode(self) -> bytes:
        head = pack("u1,u3,u4", 1, self.type_of_number, self.plan)
        return head + join_halves(self.digits.translate(_TO_BCD))

    @classmethod
    def decode(cls, octets: bytes, errors: list[str]) -> Self:
        last, type_of_number, plan = unpack("u1,u3,u4", octets)
        if not last:
            raise MalformedError("a called party number has no octet 3a")
        digits = swap_halves(octets[1:]).removesuffix("f")
        if "f" in digits:
            raise MalformedError("an end mark stands among the digits")
        return cls(digits.translate(_FROM_BCD), type_of_number, plan)

    def __str__(self) -> str:
        return "+" * (self.type_of_number == 1) + self.digits


class ProgressIndicator(Packed):
    """10.5.4.21. Location 2 is the public network that serves the local user."""

    last_3: int = spare(1, 1)
    coding_standard: int = spare(2, GSM_CODING)
    spare_5: int = spare(1)
    location: int = spare(4, 2)
    last_4: int = spare(1, 1)
    description: int = bits(7)

    def __str__(self) -> str:
        return f"#{self.description}"


IN_BAND_INFORMATION = ProgressIndicator(description=8)


class CcCapabilities(Value):
    """10.5.4.5a. Early releases end after the first octet."""

    dtmf: bool = True
    first_octet_rest: int = 0
    later_octets: bytes = b""

    def encode(self) -> bytes:
        return pack("u7,u1", self.first_octet_rest, int(self.dtmf)) + self.later_octets

    @classmethod
    def decode(cls, octets: bytes, errors: list[str]) -> Self:
        others, dtmf = unpack("u7,u1", octets)
        return cls(bool(dtmf), others, octets[1:])

    def __str__(self) -> str:
        return "DTMF" if self.dtmf else "no DTMF"


class UserUser(Value):
    """10.5.4.25. Protocol 4 is IA5 characters."""

    information: bytes
    protocol: int = 4

    def encode(self) -> bytes:
        return bytes([self.protocol]) + self.information

    @classmethod
    def decode(cls, octets: bytes, errors: list[str]) -> Self:
        return cls(octets[1:], octets[0])

    def __str__(self) -> str:
        if self.protocol == 4:
            return repr(self.information.decode("ascii", "backslashreplace"))
        return super().__str__()


class Repeat(Code):
    """10.5.4.22."""

    CIRCULAR = 1
    SEQUENTIAL = 3


class Notification(Code):
    """10.5.4.20, extension bit included."""

    USER_SUSPENDED = 0x80
    USER_RESUMED = 0x81
    BEARER_CHANGE = 0x82


class Signal(Code):
    """10.5.4.23."""

    DIAL_TONE = 0
    RING_BACK_TONE = 1
    INTERCEPT_TONE = 2
    CONGESTION_TONE = 3
    BUSY_TONE = 4
    CONFIRM_TONE = 5
    ANSWER_TONE = 6
    CALL_WAITING_TONE = 7
    OFF_HOOK_WARNING_TONE = 8
    TONES_OFF = 0x3F
    ALERTING_OFF = 0x4F
