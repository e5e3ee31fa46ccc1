"""The PIXIT: values that a test needs and that the PICS does not hold."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields
from typing import TYPE_CHECKING, Any, get_type_hints

from ..codec.bearer import Transfer
from ..radio.authentication import ALGORITHMS
from ..radio.bands import BANDS
from . import own
from .errors import PicsError, unknown
from .services import Service

CONNECTION_ELEMENTS = (
    "transparent",
    "non-transparent",
    "both-transparent-preferred",
    "both-non-transparent-preferred",
)

DATA_TRANSFERS = {"UDI": Transfer.UNRESTRICTED_DIGITAL, "3.1kHz": Transfer.AUDIO_3_1_KHZ}

REFERENCE_DIGITS = 8

# A check returns the value as it is stored, or raises ValueError with what it wants.
Check = Callable[[Any], Any]


def _text(pattern: str, wanted: str) -> Check:
    def check(value: Any) -> str:
        if not isinstance(value, str) or not re.fullmatch(pattern, value):
            raise ValueError(wanted)
        return value

    return check


def _one_of(*choices: str) -> Check:
    def check(value: Any) -> str:
        if str(value) not in choices:
            raise ValueError("one of " + ", ".join(choices))
        return str(value)

    return check


def _number(kind: type, lowest: float, highest: float) -> Check:
    def check(value: Any) -> Any:
        if type(value) not in (int, kind) or not lowest <= value <= highest:
            raise ValueError(f"a {'whole ' * (kind is int)}number from {lowest} to {highest}")
        return kind(value)

    return check


def _flag(value: Any) -> bool:
    if not isinstance(value, bool):
        raise ValueError("true or false")
    return value


def _list_of(check_one: Check, fewest: int = 0) -> Check:
    def check(value: Any) -> tuple[Any, ...]:
        if not isinstance(value, list | tuple) or not fewest <= len(set(map(str, value))) <= 50:
            raise ValueError(f"a list of {fewest} to 50 different values")
        return tuple(dict.fromkeys(map(check_one, value)))

    return check


def _commands(value: Any) -> dict[str, str]:
    if not isinstance(value, Mapping):
        raise ValueError("a table of commands")
    line = _text(r"[ -~]{0,200}", "a table of commands in printable ASCII")
    return {str(name): line(command) for name, command in value.items()}


def _value(default: Any, check: Check, meaning: str, example: Any = None) -> Any:
    metadata = {"check": check, "meaning": meaning, "example": example}
    return field(default_factory=lambda: default, metadata=metadata)


_GROUP = _number(int, 1, 99_999_999)
_IA5 = _text(r"[\x00-\x7f]{1,32}", "1 to 32 IA5 characters")


class UnknownValue(PicsError, AttributeError):
    """A case asks for a value that nobody has declared."""


@dataclass(frozen=True)
class Pixit:
    """A default of None means that the value follows from the PICS, or is not needed."""

    band: str | None = _value(
        None, _one_of(*BANDS), "the band to test in; by default the first that the PICS declares"
    )
    power_class: int | None = _value(
        None,
        _number(int, 1, 5),
        "the power class in that band; by default that of the PICS, or else a handset's",
    )
    cipher: str = _value("A5/1", _one_of("A5/1", "A5/3"), "the algorithm that the SS starts")
    imsi: str | None = _value(
        None,
        _text(r"[0-9]{6,15}", "6 to 15 digits, in quotes"),
        "the IMSI of the test SIM; by default one of the band's test network",
    )
    # Any text is taken, as a lab's sheet may have these rows in a form of its own.
    imei: str | None = _value(None, str, "the IMEI of the MS", "001010001234560")
    imeisv: str | None = _value(None, str, "its IMEISV", "0010100012345601")
    ki: str = _value(
        "0123456789abcdef1032547600000000",
        _text(r"(?!0{32})[0-9a-fA-F]{32}", "32 hexadecimal digits, not all zero"),
        "the key of the test SIM or USIM",
    )
    authentication: str = _value(
        ALGORITHMS[0], _one_of(*ALGORITHMS), "how the test SIM or USIM is authenticated on GSM"
    )
    res_octets: int | None = _value(
        None, _number(int, 4, 16), "the length of the USIM's RES; by default any is taken", 8
    )
    called_number: str = _value(
        "0123456789", _text(r"\+?[0-9]{1,40}", "1 to 40 digits, in quotes"), "the number to dial"
    )
    connection_element: str = _value(
        CONNECTION_ELEMENTS[0], _one_of(*CONNECTION_ELEMENTS), "what the MS offers for data calls"
    )
    incoming_data_transfer: str | None = _value(
        None,
        _one_of(*DATA_TRANSFERS),
        "the transfer capability of a data call to the MS; by default UDI, or 3.1kHz if it is dual",
        "3.1kHz",
    )
    dual_first_mode: str = _value(
        "speech", _one_of("speech", "data"), "the mode in which BS61 and TS61 begin"
    )
    immediate_connect_services: tuple[str, ...] = _value(
        (),
        _list_of(_one_of(*Service)),
        "the services that connect at once, for an MS that has both kinds",
    )
    dtmf_characters: str = _value(
        "0123456789#*ABCD",
        _text(r"(?!.*(.).*\1)[0-9#*A-D]+", "characters of 0-9 # * A-D, each once"),
        "the DTMF characters that the MS can send",
    )
    dtmf_key_held: bool = _value(
        True, _flag, "whether a tone lasts until the key is released; if not, the MS ends it"
    )
    dtmf_tone_indicated: bool = _value(False, _flag, "whether the user is told of a DTMF tone")
    uus_setup_text: str = _value("Call Setup", _IA5, "the user-user text of SETUP")
    uus_disconnect_text: str = _value("Call Disconnect", _IA5, "the user-user text of DISCONNECT")
    active_groups: tuple[int, ...] = _value(
        (12, 12348, 20004, 666638, 1111119), _list_of(_GROUP, 5), "groups active on the SIM"
    )
    inactive_groups: tuple[int, ...] = _value(
        (123, 1234), _list_of(_GROUP, 1), "groups on the SIM that are not active"
    )
    absent_group: int | None = _value(
        None,
        _GROUP,
        "a group that is not on the SIM; by default one that no listed group ends",
        555,
    )
    group_call_area: int | None = _value(
        None, _number(int, 1, 9_999_999), "the digits before the group in a call's reference", 9
    )
    uplink_identity_code: int = _value(13, _number(int, 0, 63), "the UIC of UPLINK FREE")
    speak_prompt_seconds: float = _value(
        30.0, _number(float, 1, 600), "how long, at most, a group call waits for its caller to talk"
    )
    response_seconds: float = _value(
        5.0, _number(float, 0.5, 600), "how long the SS waits for an answer, in air time"
    )
    reading_seconds: float = _value(
        1.0, _number(float, 0, 5), "how long the MS gets to read a message before the user acts"
    )
    idle_seconds: float = _value(
        1.0, _number(float, 1, 60), "how long the MS gets to camp again after a release"
    )
    startup_seconds: float = _value(
        120.0, _number(float, 1, 3600), "how long the SS waits for the first location update"
    )
    shutdown_seconds: float = _value(
        30.0,
        _number(float, 1, 600),
        "how long the MS may take to shut down after it is switched off or loses its SIM",
    )
    off_seconds: float = _value(
        10.0, _number(float, 1, 600), "how long the MS stays off after its detach or loss of power"
    )
    sim_seconds: float = _value(
        30.0,
        _number(float, 0, 600),
        "how long a modem that has been switched on may report a missing or failed SIM",
    )
    at_commands: Mapping[str, str] = _value({}, _commands, "AT commands that replace the usual")
    strict_layer1: bool = _value(
        False, _flag, "whether a misuse of the virtual layer 1 ends the item, or is only noted"
    )
    own_value: Callable[[str], Any] | None = field(default=None, compare=False, repr=False)

    def __getitem__(self, name: str) -> Any:
        """Any value by its name, be it the suite's or one that `declare_pixit` has declared."""
        if name in PIXIT_FIELDS:
            return getattr(self, name)
        if name not in own.VALUES:
            known = [*own.VALUES, *(() if own.is_own_value(name) else PIXIT_FIELDS)]
            raise UnknownValue(
                f"{unknown('PIXIT value', name, known)} (declare_pixit declares a new one)"
            )
        return self.own_value(name) if self.own_value else own.VALUES[name].default

    if not TYPE_CHECKING:  # a type checker would take every misspelt name for a value

        def __getattr__(self, name: str) -> Any:
            if name.startswith("_"):
                raise AttributeError(name)
            return self[name]

    def call_reference(self, group: int) -> int:
        """The area, and then the group (TS 43.068 9.1)."""
        return int(f"{self.group_call_area or ''}{group}")

    @property
    def unknown_group(self) -> int:
        """`absent_group`, or one that neither the lists nor the SIM of annex 4 hold."""
        digits = min(3, REFERENCE_DIGITS - len(str(self.group_call_area or "")))
        candidates = range(int("7" * digits), 0, -1)
        free = (each for each in candidates if self.group_in(self.call_reference(each)) is None)
        if (group := self.absent_group or next(free, None)) is None:
            raise PicsError("no group is left that is not on the SIM; set absent_group")
        return group

    @property
    def imei_on_air(self) -> str | None:
        """With 0 in place of the check digit (TS 23.003 6.2.1). None if it is no IMEI."""
        digits = re.sub(r"\D", "", self.imei or "")
        return f"{digits[:14]}0" if len(digits) in (14, 15) else None

    @property
    def imeisv_on_air(self) -> str | None:
        digits = re.sub(r"\D", "", self.imeisv or "")
        return digits if len(digits) == 16 else None

    def group_in(self, reference: int) -> int | None:
        """The longest group on the SIM that `reference` ends in (TS 43.068 9.1)."""
        groups = (*self.active_groups, *self.inactive_groups)
        return max((each for each in groups if str(reference).endswith(str(each))), default=None)


PIXIT_FIELDS = {each.name: each for each in fields(Pixit) if each.metadata}
PIXIT_TYPES = get_type_hints(Pixit)


def check_pixit_value(name: str, value: Any) -> Any:
    if own.is_own_value(name):
        if not own.is_plain(value):
            raise PicsError(f"PIXIT value {name} must be text, a number, true, false or a list")
        return value
    if name not in PIXIT_FIELDS:
        prefix, _, stem = name.lower().partition("_")
        meant_as_own = sorted(f"{prefix}_") == sorted(own.VALUE_PREFIX)
        known = [own.VALUE_PREFIX + stem] if meant_as_own else [*own.VALUES, *PIXIT_FIELDS]
        raise PicsError(unknown("PIXIT value", name, known))
    try:
        return PIXIT_FIELDS[name].metadata["check"](value)
    except ValueError as wanted:
        raise PicsError(f"PIXIT value {name} is {value!r:.80}, but must be {wanted}") from None
