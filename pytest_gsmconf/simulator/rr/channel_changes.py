"""Steps that change the channel within its cell, or its mode (TS 44.018 3.4.3, 3.4.5, 3.4.6)."""

from dataclasses import replace
from typing import Any

from ...bts.hopping import Carriers, HoppingChannel, arfcns_of, described, elements_of
from ...bts.interface import Activation, Channel, UplinkKind
from ...codec import rr
from ...codec.frequency_list import FrequencyList, mobile_allocation
from ...codec.rr_elements import (
    ChannelDescription,
    ChannelMode,
    ChannelType,
    MultiRateConfiguration,
    RrCause,
    StartingTime,
    VgcsTargetMode,
)
from ...mmi import BenchError, CannotTell
from ...radio.tdma import FRAME
from ..engine.messages import take_after
from ..engine.rows import Step, rows_or_range
from ..engine.trace import Kind
from ..engine.waits import expect_steady
from .frame_timing import check_start, starting_time
from .um import Um, UmReceived

# Six times T200, which the MS must spend on a dead channel, is no part of the wait for an answer.
_FUTILE_SABM_SECONDS = 1.5
# From a starting time to the end of the first block after it, on any channel.
_FIRST_BLOCK_SECONDS = 56 * FRAME


def hopping_channel(
    ss: Um,
    kind: ChannelType,
    carriers: Carriers,
    *,
    cyclic: bool = False,
    maio: int | None = None,
    cell_allocation: FrequencyList | None = None,
    cell: str | None = None,
) -> ChannelDescription:
    """A free channel that hops on a list of any kind, or on a mobile allocation of ARFCNs."""
    free = ss.free_channel(kind, tsc=ss.draw("TSC", range(8)), cell=cell)
    # With MAIO 0, an MS that takes no notice of it would be right.
    maio = ss.draw("MAIO", range(1, len(arfcns_of(carriers))) or (0,)) if maio is None else maio
    hsn = 0 if cyclic else ss.draw("HSN", range(1, 64))
    place = (free.kind, free.timeslot, free.tsc, None, free.subchannel)
    return HoppingChannel(*place, maio, hsn, carriers, cell_allocation)


def modify_mode(
    ss: Um, command: Step, acknowledge: Step, mode: ChannelMode, **elements: Any
) -> None:
    """CHANNEL MODE MODIFY, and its acknowledgement."""
    description = described(ss.main.description)
    ss.send(command, rr.ChannelModeModify(channel=description, mode=mode, **elements))
    ss.main.modify_mode(mode, elements.get("multirate"))
    ss.expect(acknowledge, rr.ChannelModeModifyAcknowledge, channel=description, mode=mode)


def expect_mode(ss: Um, step: Step, *, initial: bool = True) -> None:
    """Even without a call, the MS has the channel's mode, codec set and `initial` codec mode."""
    channel, multirate = ss.main, ss.main.activation.multirate
    expected = f"the channel mode {channel.mode}" + (f", {multirate}" if multirate else "")
    expect_steady(
        ss,
        step,
        expected,
        lambda: ss.observer.mode_problem(channel, initial=initial),
        seconds=ss.reaction_seconds,
        steady=0,
    )


def assign(
    ss: Um,
    command: Step,
    complete: Step,
    mode: ChannelMode,
    *,
    link: Step | None = None,
    channel: ChannelDescription | None = None,
    multirate: MultiRateConfiguration | None = None,
    after_frames: int | None = None,
    power: int = Activation.power,
    target_mode: VgcsTargetMode | None = None,
    cell_allocation: FrequencyList | None = None,
    timing_advance: int | None = None,
    **elements: Any,
) -> None:
    """Assign a TCH/F, or `channel`. `link` is for a table that gives the SABM a step.

    With `after_frames`, the command has a starting time so many frames after it. The new SACCH
    orders any `timing_advance` given.
    """
    ss.begin(command)
    old, description = ss.main.activation, channel or ss.free_channel()
    activation = Activation(description, mode, old.cipher, multirate)
    advance = old.timing_advance if timing_advance is None else timing_advance
    new = ss.activate(replace(activation, timing_advance=advance, power=power))
    given: dict[str, Any] = {"target_mode": target_mode, "cell_allocation": cell_allocation}
    place = given | elements_of(description, ss.cell)
    message = rr.AssignmentCommand(**place, mode=mode, multirate=multirate, power=power)
    start = None
    if after_frames is not None:
        time, start = starting_time(ss, message, ss.serving, after_frames)
        message = replace(message, starting_time=time)
    ss.send(command, message)
    if start is not None:
        ss.await_uplink(start - ss.clock.now)
    sabm = expect_link(ss, complete if link is None else link, new)
    if start is not None:
        check_start(ss, "SABM", sabm.time - start, _FIRST_BLOCK_SECONDS, sabm.event)
    ss.expect(complete, rr.AssignmentComplete, **elements)


def redefine_frequencies(
    ss: Um,
    command: Step,
    check: Step,
    arfcns: tuple[int, ...],
    after_frames: int,
    *,
    maio: int = 0,
    hsn: int | None = None,
    cell_allocation: FrequencyList | None = None,
) -> None:
    """FREQUENCY REDEFINITION, and the change to the new sequence in the frame that it names."""
    ss.begin(command)
    channel, old = ss.main, ss.main.description
    if not isinstance(old, HoppingChannel):
        raise BenchError("only the frequencies of a hopping channel can be redefined")
    hsn = old.hsn if hsn is None else hsn
    new = replace(old, carriers=arfcns, maio=maio, hsn=hsn, cell_allocation=cell_allocation)
    message = rr.FrequencyRedefinition(
        **elements_of(new, ss.cell), starting_time=StartingTime.of(0)
    )
    time, start = starting_time(ss, message, ss.serving, after_frames)
    channel.redefine(new, start)
    ss.send(command, replace(message, starting_time=time))
    ss.wait(check, start + FRAME - ss.clock.now)
    expected = f"the MS on {channel} from {time} on"
    try:
        since = ss.observer.tuned_since(channel)
    except CannotTell as reason:
        ss.cannot_see(str(reason))
        return
    if since is None:
        ss.raise_failure(expected, "an MS that is on other frequencies then")
    if frames := round((since - start) / FRAME):
        ss.raise_failure(
            expected, f"a change {abs(frames)} frames {'later' if frames > 0 else 'sooner'}"
        )
    ss.record(Kind.CHECK, expected)


def assign_dead_channel(
    ss: Um, command: Step, link: Step | None = None, failure: Step | None = None, **elements: Any
) -> None:
    """Assign a channel that is never activated: a hopping TCH/F, unless `elements` name one.

    The three rows may be given as a range.
    """
    command, link, failure = rows_or_range(command, link, failure)
    ss.begin(command)
    ss.send(command, rr.AssignmentCommand(mode=ss.main.mode, **elements or _dead_channel(ss)))
    ss.begin(link)
    ss.await_uplink(_FUTILE_SABM_SECONDS)
    expect_link(ss, link, ss.main)
    ss.expect(failure, rr.AssignmentFailure, cause=RrCause.PROTOCOL_ERROR_UNSPECIFIED)


def _dead_channel(ss: Um) -> dict[str, Any]:
    cell = ss.cell
    carriers = cell.fixed_arfcns or cell.band.traffic
    hopping = [arfcn for arfcn in carriers if arfcn != cell.arfcn] or [cell.arfcn]
    allocation = mobile_allocation(hopping, cell.allocation)
    maio, hsn = ss.draw("MAIO", range(len(hopping))), ss.draw("HSN", range(64))
    channel = replace(ss.free_channel(), arfcn=None, maio=maio, hsn=hsn)
    return {"channel": channel, "mobile_allocation": allocation}


def expect_link(ss: Um, step: Step, channel: Channel) -> UmReceived:
    """The MS establishes the link on `channel`, which becomes the main one."""
    ss.begin(step)
    old, expected = ss.main, f"SABM without information on {channel}"

    def old_link_lapsed(arrival: UmReceived) -> bool:
        uplink = arrival.origin  # the MS need not acknowledge the command
        return uplink.kind is UplinkKind.FAILED and uplink.channel is old

    arrival = take_after(ss, old_link_lapsed, lambda: expected)
    uplink = arrival.origin
    if uplink.kind is not UplinkKind.ESTABLISHED or uplink.channel is not channel:
        ss.raise_failure(expected, f"{arrival} on {arrival.event.channel}", arrival.event)
    ss.acknowledge_command(channel)
    if channel is not old:
        old.deactivate()
    ss.use_channel(channel)
    ss.serve_from(channel.cell.name)
    ss.command_answered()
    return arrival
