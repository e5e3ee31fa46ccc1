"""Default contents: what each uplink message must hold, unless a step names the element."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Protocol

from ...codec import Message, cc, mm, rr
from ...codec.cc_elements import CauseValue
from ...codec.common import IdentityType, MobileIdentity
from ...codec.rr_elements import RrCause
from ...pics import Profile
from ...radio.bands import Band
from .patterns import ABSENT, PRESENT, Where
from .subscriber import Subscriber

Contents = Mapping[type[Message], Mapping[str, Any]]


class KnownOfMs(Protocol):
    """What the SS knows of the MS when a message comes."""

    profile: Profile
    subscriber: Subscriber

    @property
    def serving_band(self) -> Band: ...


@dataclass(frozen=True)
class Current:
    """A wanted value that depends on the MS, and is looked up when the message comes."""

    value: Callable[[KnownOfMs], object]


def _omitted(*names: str) -> dict[str, Any]:
    return dict.fromkeys(names, ABSENT)


def declared_classmark(profile: Profile, band: Band) -> Where:
    """The pattern of a classmark 1 or 2 with the ES IND, power class and A5/1 of the PICS.

    The power class is that of `band`, in which the MS sends the classmark (TS 24.008 10.5.1.5).
    """
    early = "TSPC_Controlled_Early_Classmark_Sending" in profile
    a5_1, power = "TSPC_Feat_A51" in profile, profile.power_class_in(band)
    return Where(
        f"with ES IND {early:d}, power class {power} and {'' if a5_1 else 'no '}A5/1",
        lambda given: (
            (given.early_sending, given.rf_power + 1, not given.a5_1_missing)
            == (early, power, a5_1)
        ),
    )


_DTMF = Where("that show DTMF", lambda given: given and given.dtmf)
# It is the first optional element (TS 44.018 9.1.16), and the codec does not name it.
_NO_TIME_DIFFERENCE = Where("without a time difference", lambda given: given[:1] != b"\x77")
_ONE_MODE = _omitted("bearer_repeat", "bearer_2", "llc_repeat", "llc_2", "hlc_repeat", "hlc_2")
_IDENTIFIED = {
    "cksn": Current(lambda ss: ss.subscriber.cksn),
    "identity": Current(lambda ss: ss.subscriber.tmsi),
}

# For the clauses that give CC no default contents, and so leave all to the step (26.1.3).
HEADERS_ONLY: Contents = {cc.Status: {"cause": CauseValue.RESPONSE_TO_STATUS_ENQUIRY}}

# 26.8.4
CALL_CONTROL: Contents = {
    cc.Disconnect: _omitted("facility", "user_user", "ss_version"),
    cc.Status: _omitted("auxiliary_states") | {"cause": CauseValue.RESPONSE_TO_STATUS_ENQUIRY},
    cc.Setup: {
        **_ONE_MODE,
        **_omitted("facility", "calling_subaddress", "called_subaddress", "user_user"),
        **_omitted("ss_version", "clir_suppression"),
        "capabilities": Current(lambda ss: _DTMF if ss.profile.needs_dtmf else PRESENT),
    },
}

# 26.6.14 and its like for the other bands
RADIO_RESOURCE: Contents = {
    **HEADERS_ONLY,
    rr.AssignmentComplete: {"cause": RrCause.NORMAL_EVENT},
    rr.CipheringModeComplete: _omitted("identity"),
    rr.HandoverComplete: {"cause": RrCause.NORMAL_EVENT, "other_elements": _NO_TIME_DIFFERENCE},
    rr.PagingResponse: _IDENTIFIED,
}

# 26.9.9. It lacks the messages of a handover, which are thus those of 26.6.14.
STRUCTURED_PROCEDURES: Contents = {
    **RADIO_RESOURCE,
    mm.CmServiceRequest: _IDENTIFIED,
    cc.Setup: _ONE_MODE | _omitted("called_subaddress"),
}

_AS_IN_THE_PICS = {"classmark": Current(lambda ss: declared_classmark(ss.profile, ss.serving_band))}
_AS_ON_THE_SIM = {
    "cksn": _IDENTIFIED["cksn"],
    "identity": Current(
        lambda ss: ss.subscriber.tmsi or MobileIdentity(IdentityType.IMSI, ss.profile.imsi)
    ),
}
# 26.7.0. What LOCATION UPDATING REQUEST holds is for `expect_update` to say.
MOBILITY: Contents = {
    **HEADERS_ONLY,
    rr.CipheringModeComplete: _omitted("identity"),
    rr.PagingResponse: _AS_ON_THE_SIM | _AS_IN_THE_PICS,
    mm.CmServiceRequest: _AS_ON_THE_SIM | _AS_IN_THE_PICS,
    mm.CmReestablishmentRequest: _AS_IN_THE_PICS,
    mm.ImsiDetachIndication: {"identity": _AS_ON_THE_SIM["identity"]} | _AS_IN_THE_PICS,
}
