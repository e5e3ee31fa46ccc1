"""Default message contents (TS 51.010-1 26.8.4) beyond the codec's own defaults."""

from typing import Any

from ...codec import UnknownMessage, cc, mm
from ...codec.cc_elements import IN_BAND_INFORMATION, Cause, CauseValue
from ..engine.core import Engine
from ..engine.patterns import Where

NORMAL_CLEARING = Cause(CauseValue.NORMAL_CLEARING)
NORMAL_UNSPECIFIED = Cause(CauseValue.NORMAL_UNSPECIFIED)

DISCONNECT = cc.Disconnect(cause=NORMAL_CLEARING)
DISCONNECT_WITH_TONES = cc.Disconnect(cause=NORMAL_CLEARING, progress=IN_BAND_INFORMATION)
RELEASE = cc.Release(cause=NORMAL_UNSPECIFIED)
START_DTMF_REJECT = cc.StartDtmfReject(cause=Cause(CauseValue.RESOURCES_UNAVAILABLE))
CM_SERVICE_REJECT = mm.CmServiceReject(cause=mm.RejectCause.SERVICE_NOT_AVAILABLE)
UNKNOWN_MESSAGE = UnknownMessage(type_code=0x04)

# An MS that takes no calls may check compatibility first (TS 24.008 5.2.2.2).
BUSY_OR_INCOMPATIBLE = Where(
    "#17 or #88",
    lambda cause: (
        cause and cause.value in (CauseValue.USER_BUSY, CauseValue.INCOMPATIBLE_DESTINATION)
    ),
)
TIMER_EXPIRY_OR_ABSENT = Where(
    "#102 or absent", lambda cause: cause is None or cause.value == CauseValue.TIMER_EXPIRY
)


def arbitrary_cause(ss: Engine[Any]) -> Cause:
    """Any cause, drawn by the seed."""
    return Cause(ss.draw("cause", list(CauseValue)))
