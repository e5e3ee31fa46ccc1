"""Which low and high layer compatibility suits a bearer (TS 24.008 10.5.4.16, 10.5.4.18).

Both elements are coded as in ITU-T Q.931. Either may be absent or empty, and one in a coding
standard other than that of ITU-T is not judged.
"""

from collections.abc import Callable

from ...codec.bearer import BearerCapability, ConnectionElement, Transfer
from ..engine.patterns import ANY, Where

_EXTENSION, _CODING_STANDARD, _LOW_FIVE = 0x80, 0x60, 0x1F
_TELEPHONY, _FAX_GROUP_3 = 0x01, 0x04
_SPEECH, _UNRESTRICTED, _RESTRICTED, _AUDIO = 0x00, 0x08, 0x09, 0x10
_TRANSFERS = {
    Transfer.SPEECH: ("speech", (_SPEECH,)),
    Transfer.UNRESTRICTED_DIGITAL: ("digital information", (_UNRESTRICTED, _RESTRICTED)),
    Transfer.AUDIO_3_1_KHZ: ("3.1 kHz audio", (_AUDIO,)),
    Transfer.FAX_GROUP_3: ("3.1 kHz audio", (_AUDIO,)),
}
# Octet 5 without its extension bit: layer 1, with the rate adaption of V.110.
_V_110 = 0x21
_ASYNCHRONOUS = 0x40
# The codes of octet 5a by the user rate. With 0, the rate is given in the data frames.
_USER_RATES = {75: (23, 24), 300: (30,), 1200: (2,), 2400: (3,), 4800: (5,), 9600: (8,)}


def suitable_hlc(bearer: BearerCapability) -> Where:
    """A bearer service may carry any application, so only a teleservice has a required value."""
    if bearer.is_speech:
        name, code = "telephony", _TELEPHONY
    elif bearer.transfer == Transfer.FAX_GROUP_3:
        name, code = "group 3 fax", _FAX_GROUP_3
    else:
        return ANY
    return _if_given(name, lambda groups: groups[1:] and groups[1][0] & ~_EXTENSION == code)


def suitable_llc(bearer: BearerCapability) -> Where:
    """The transfer capability of the bearer, and with V.110 also its user rate and its timing."""
    name, codes = _TRANSFERS[bearer.transfer]
    if bearer.transfer == Transfer.UNRESTRICTED_DIGITAL:
        name += " with the user rate and the timing of the bearer"
    return _if_given(
        name,
        lambda groups: (
            groups[0][0] & _LOW_FIVE in codes and all(_agrees(each, bearer) for each in groups[2:])
        ),
    )


def _agrees(group: bytes, bearer: BearerCapability) -> bool:
    if group[0] != _V_110 or len(group) < 2 or bearer.user_rate not in _USER_RATES:
        return True
    # A non-transparent connection may have another rate beyond the interworking function.
    transparent = bearer.connection == ConnectionElement.TRANSPARENT
    right_rate = not transparent or group[1] & _LOW_FIVE in (0, *_USER_RATES[bearer.user_rate])
    return right_rate and bool(group[1] & _ASYNCHRONOUS) == bearer.asynchronous


def _if_given(name: str, holds: Callable[[list[bytes]], object]) -> Where:
    return Where(
        f"absent or for {name}",
        lambda given: not given or given[0] & _CODING_STANDARD or holds(_groups(given)),
    )


def _groups(octets: bytes) -> list[bytes]:
    """An octet group ends with the first octet whose extension bit is set."""
    groups = [b""]
    for octet in octets:
        if groups[-1] and groups[-1][-1] & _EXTENSION:
            groups.append(b"")
        groups[-1] += bytes([octet])
    return groups
