"""Sending damaged messages, and what the tables of 26.5 check after one."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from ...bts.hopping import HoppingChannel
from ...bts.interface import Activation, Handover
from ...codec import cc, mm, rr
from ...codec.cc_elements import CauseValue, State
from ...codec.damage import SpareBits, SpareRestOctets, damaged
from ...codec.frequency_list import BIT_MAP_0, VARIABLE_BIT_MAP, FrequencyList
from ...codec.message import Change, Standard
from ...codec.rr_elements import CellDescription, ChannelDescription, ChannelType
from ...mmi import BenchError
from ...pics import Service
from ..engine.core import Engine, Step
from ..engine.patterns import ANY, Where
from ..engine.waits import observe
from ..mm.simulator import Simulator
from .call import Call
from .preambles import incoming_call, new_incoming_call
from .service_requests import pass_over_answer

TAKES_CALLS = "TSPC_AddInfo_MTsvc"
# What TS 24.008 8.5.3 prescribes for a message that the MS cannot take as it is.
NOT_AS_INVALID = Where(
    "absent or other than #96",
    lambda given: given is None or given.value != CauseValue.INVALID_MANDATORY_INFORMATION,
)
_USER = 0
# In which an MS that has reported a command would go on to obey it.
_OBEYING_SECONDS = 3


@contextmanager
def damaging(
    ss: Engine[Any], kind: type[Standard], *changes: Change, **elements: Any
) -> Iterator[None]:
    """Each message of this kind that the enclosed steps send has these changes and elements."""
    outer, sent = ss.outgoing, list[Standard]()

    def outgoing(message: Any) -> Any:
        if isinstance(message, kind) and not ss.is_outside_steps:
            sent.append(message := damaged(replace(message, **elements), *changes))
        return outer(message)

    ss.outgoing = outgoing
    try:
        yield
    finally:
        ss.outgoing = outer
    if not sent:
        raise BenchError(f"the steps have sent no {kind.NAME} that could be damaged")


def paged(ss: Simulator) -> None:
    """A preamble: the MS has answered paging, and has an RR connection."""
    ss.page(1, 2, 3, 4)


def pageable(ss: Simulator) -> None:
    """A preamble that shows how soon the MS hears paging, so that its silence means something."""
    ss.page(1, 2, 3, 4)
    ss.release_channel(5)


def answered_call(ss: Simulator, ti: int | None = None) -> Call:
    """A preamble: table 26.8.1.3/1 up to U10."""
    return incoming_call(ss, State.U10, 1, ti=ti)


def call_or_connection(ss: Simulator) -> None:
    """A preamble: `answered_call` if the MS takes calls, and else `paged`."""
    (answered_call if TAKES_CALLS in ss.profile else paged)(ss)


def expect_status(call: Call, step: Step, cause: int, state: State | None = None) -> None:
    """STATUS with this cause, whose location is the user (26.5.8)."""
    wanted = Where(
        f"{CauseValue(cause)} and the location user",
        lambda given: (given.value, given.location) == (cause, _USER),
    )
    call.expect(step, cc.Status, cause=wanted, state=ANY if state is None else state)


def enquire(call: Call, enquiry: Step, status: Step, state: State = State.U10) -> None:
    """STATUS ENQUIRY, and `expect_status` with cause #30 and this state."""
    call.send(enquiry, cc.StatusEnquiry())
    expect_status(call, status, CauseValue.RESPONSE_TO_STATUS_ENQUIRY, state)


def offer_call(ss: Simulator, setup: Step, answer: int) -> None:
    """SETUP. CALL CONFIRMED follows in branch A, or RELEASE COMPLETE in B if no call suits."""
    ss.begin(setup)
    if TAKES_CALLS in ss.profile:
        call = new_incoming_call(ss)
        call.send_setup(setup)
        call.expect_call_confirmed(f"A{answer}")
        pass_over_answer(ss, f"A{answer}")
    else:
        call = Call(ss, Service.TS11, incoming=True)
        call.send_setup(setup)
        call.expect(f"B{answer}", cc.ReleaseComplete)


def wait_on_channel(ss: Simulator, step: Step, seconds: float) -> None:
    """A wait in which the MS sends no message, and goes on transmitting on its channel."""
    channel = ss.main

    def problem() -> str | None:
        return None if ss.observer.transmits(channel) else f"no frames on {channel}"

    observe(ss, step, seconds, "fill frames and no message", problem)


def expect_unchanged(ss: Simulator, step: Step, seconds: float = _OBEYING_SECONDS) -> None:
    """A wait, after which the MS answers IDENTITY REQUEST on its channel, ciphered as before."""
    with ss.connection_kept():
        ss.wait(step, seconds)
    ss.identify(step, step)


def assignment_command(ss: Simulator, step: Step) -> rr.AssignmentCommand:
    """A good command. Its SDCCH is activated, so that an MS which obeys it is seen."""
    ss.begin(step)
    channel = ss.free_channel(ChannelType.SDCCH_8)
    ss.activate(Activation(channel, cipher=ss.main.activation.cipher))
    return rr.AssignmentCommand(channel=channel)


def handover_command(ss: Simulator, step: Step) -> rr.HandoverCommand:
    """As `assignment_command`, to a channel like the present one in the same cell."""
    ss.begin(step)
    old, reference = ss.main.activation, ss.draw("handover reference", range(256))
    channel = ss.free_channel(
        ChannelType.TCH_F if old.description.is_traffic else ChannelType.SDCCH_8
    )
    handover = Handover(reference, synchronised=False, answered=False)
    ss.activate(replace(old, description=channel, handover=handover))
    cell = CellDescription(ss.cell.arfcn, *divmod(ss.cell.bsic, 8))
    return rr.HandoverCommand(cell=cell, channel=channel, reference=reference)


def hopping_on_last(
    ss: Simulator, step: Step, arfcns: tuple[int, ...], hsn: int
) -> ChannelDescription:
    """A TCH/F that hops on the last ARFCN alone of a cell channel description of `arfcns`."""
    ss.begin(step)
    band, free = ss.cell.band, ss.free_channel(tsc=ss.draw("TSC", range(8)))
    coding = BIT_MAP_0 if band.name == "900" else VARIABLE_BIT_MAP if band.is_high else 128
    place = (free.kind, free.timeslot, free.tsc, None, 0)
    return HoppingChannel(*place, 0, hsn, arfcns[-1:], FrequencyList(arfcns, coding))


def authenticate_with_spare_bits(ss: Simulator, request: Step, response: Step) -> None:
    """AUTHENTICATION REQUEST with the CKSN 0 and every spare bit set, and the answer."""
    spare = SpareBits("cksn", 0b1000), SpareBits("spare", 0b1111)
    with damaging(ss, mm.AuthenticationRequest, *spare, cksn=0):
        ss.authenticate(request, response)
    ss.subscriber.cksn = 0


def broadcast_spare_bits(
    ss: Simulator, step: Step, rest: SpareRestOctets, *of_type_3: Change
) -> None:
    """The cell gets a new LAC, `rest` in SYSTEM INFORMATION TYPE 3 and 4, and these changes."""
    ss.begin(step)
    ss.await_idle()
    damage = ((3, rest), (4, rest), *((3, each) for each in of_type_3))
    lac = ss.cell.lac + 1
    ss.configure(step, f"LAC {lac}, with spare bits set", lac=lac, damage=damage)
