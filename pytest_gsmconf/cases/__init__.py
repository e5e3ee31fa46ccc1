"""What every case is written with, besides the messages of `pytest_gsmconf.codec`."""

from .. import usage
from ..codec.cc_elements import State
from ..pics import Service
from ..pics.own import declare_pics, declare_pixit
from ..simulator.cc.call import Call
from ..simulator.cc.defaults import (
    BUSY_OR_INCOMPATIBLE,
    CM_SERVICE_REJECT,
    DISCONNECT,
    DISCONNECT_WITH_TONES,
    NORMAL_CLEARING,
    NORMAL_UNSPECIFIED,
    RELEASE,
    TIMER_EXPIRY_OR_ABSENT,
)
from ..simulator.engine.contents import (
    CALL_CONTROL,
    HEADERS_ONLY,
    RADIO_RESOURCE,
    STRUCTURED_PROCEDURES,
)
from ..simulator.engine.expected import Expected
from ..simulator.engine.handlers import Default
from ..simulator.engine.patterns import ABSENT, ANY, PRESENT, Where
from ..simulator.engine.rows import Step, rows
from ..simulator.engine.timers import T303, T305, T308, T308_AND_T3240, T310, T313, T323, Tolerance
from ..simulator.engine.transaction import Transaction
from ..simulator.mm.simulator import Simulator
from ..simulator.rr.access import EstablishmentCause
from . import aliases as aliases
from .decorators import (
    also,
    case,
    cells,
    default_contents,
    each,
    each_digit,
    each_dual_service,
    each_ti,
    pics,
    preamble,
    ruled_out,
    utran,
    when,
)

__all__ = [
    "ABSENT",
    "ANY",
    "BUSY_OR_INCOMPATIBLE",
    "CALL_CONTROL",
    "CM_SERVICE_REJECT",
    "DISCONNECT",
    "DISCONNECT_WITH_TONES",
    "HEADERS_ONLY",
    "NORMAL_CLEARING",
    "NORMAL_UNSPECIFIED",
    "PRESENT",
    "RADIO_RESOURCE",
    "RELEASE",
    "STRUCTURED_PROCEDURES",
    "T303",
    "T305",
    "T308",
    "T308_AND_T3240",
    "T310",
    "T313",
    "T323",
    "TIMER_EXPIRY_OR_ABSENT",
    "Call",
    "Default",
    "EstablishmentCause",
    "Expected",
    "Service",
    "Simulator",
    "State",
    "Step",
    "Tolerance",
    "Transaction",
    "Where",
    "also",
    "case",
    "cells",
    "declare_pics",
    "declare_pixit",
    "default_contents",
    "each",
    "each_digit",
    "each_dual_service",
    "each_ti",
    "pics",
    "preamble",
    "rows",
    "ruled_out",
    "utran",
    "when",
]

for _wake in usage.on_first_import:
    _wake()
