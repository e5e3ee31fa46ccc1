"""Handover, of every kind (TS 44.018 3.4.4)."""

from dataclasses import replace
from itertools import pairwise
from typing import Any

from ...bts.hopping import elements_of
from ...bts.interface import Activation, Channel, Handover, UplinkKind
from ...bts.observer import Transmitter
from ...codec import encode, rr
from ...codec.rr_elements import (
    CellDescription,
    ChannelDescription,
    ChannelMode,
    ChannelType,
    Synchronisation,
    VgcsTargetMode,
)
from ...mmi import CannotTell
from ...radio.tdma import FRAME, HYPERFRAME, frame_at
from ..engine.messages import skip, take_after
from ..engine.patterns import ANY
from ..engine.rows import Step, rows_or_range
from ..engine.trace import Kind, Phase
from .channel_changes import expect_link
from .frame_timing import check_limit, check_start, starting_time
from .um import Um, UmReceived

_NAME = "HANDOVER ACCESS"
# By the new channel: the fewest bursts before PHYSICAL INFORMATION (TS 51.010-1 table 26.6-2), and
# the time from that until HANDOVER COMPLETE is ready (26.6.5).
_BURSTS = {ChannelType.TCH_F: 10, ChannelType.TCH_H: 5}
_SDCCH_BURSTS = 2
_READY_SECONDS = {ChannelType.TCH_F: 0.5, ChannelType.TCH_H: 0.75}
_SDCCH_READY_SECONDS = 1.5
# By whether it is a TCH: how long a block that is ready may take to end, and the longest row of
# frames that the main channel does not use.
_BLOCK_SECONDS = {True: 20 * FRAME, False: 55 * FRAME}
_UNUSED_SECONDS = {True: 2 * FRAME, False: 47 * FRAME}
# A burst that is asked for when the one before is confirmed goes out two frames after that one.
_BURST_SECONDS = 2 * FRAME
DEFAULT_TIMING_ADVANCE = 20


def hand_over(
    ss: Um,
    command: Step,
    accesses: tuple[Step, Step, Step, Step],
    link: Step,
    complete: Step,
    *,
    cell: str | None = None,
    channel: ChannelDescription | None = None,
    target_mode: VgcsTargetMode | None = None,
    synchronisation: Synchronisation = Synchronisation.SYNCHRONISED,
    timing_advance: int | None = None,
    after_frames: int | None = None,
    **elements: Any,
) -> None:
    """A synchronised handover, by default within the cell.

    A pre- or pseudo-synchronised one leads to `timing_advance`. `elements` are of the answer.
    """
    ss.begin(command)
    optional: dict[str, Any] = {"synchronisation": synchronisation, "target_mode": target_mode}
    advance = ss.main.activation.timing_advance
    if synchronisation.kind == Synchronisation.PRE_SYNCHRONISED:
        optional["timing_advance"] = timing_advance
        advance = 1 if timing_advance is None else timing_advance
    elif synchronisation.kind == Synchronisation.PSEUDO_SYNCHRONISED:
        # The MS observes no time difference, so the real one is that of the paths (TS 45.010 A.1).
        wanted = advance if timing_advance is None else timing_advance
        optional["real_time_difference"], advance = (advance - wanted) % 256, wanted
    handover = Handover(_reference(ss), synchronised=True, answered=False)
    new = _activate(ss, handover, channel, cell, advance, optional)
    start = _command(ss, command, new, after_frames, optional)
    _expect_accesses(ss, accesses, new, start)
    if ss.base_station.capabilities.hides_bursts:
        skip(ss, lambda arrival: _is_access(arrival, new))
    expect_link(ss, link, new)
    if advance or synchronisation.kind != Synchronisation.SYNCHRONISED:
        _check_timing_advance(ss, new)
    ss.expect(complete, rr.HandoverComplete, **elements)


def hand_over_non_synchronised(
    ss: Um,
    command: Step,
    access: Step | None = None,
    physical: Step | None = None,
    link: Step | None = None,
    complete: Step | None = None,
    *,
    cell: str | None = None,
    channel: ChannelDescription | None = None,
    timing_advance: int | None = DEFAULT_TIMING_ADVANCE,
    after_frames: int | None = None,
    **optional: Any,
) -> None:
    """A handover with PHYSICAL INFORMATION, up to a timely HANDOVER COMPLETE.

    A `timing_advance` of None is drawn. With `after_frames`, the command has a starting time so
    many frames after it. `optional` are further elements of it, such as `mode` and `power`.
    The five rows may be given as a range, without the row of UA: "1-4, 6".
    """
    command, access, physical, link, complete = rows_or_range(
        command, access, physical, link, complete
    )
    ss.begin(command)
    if timing_advance is None:
        usual = (0, DEFAULT_TIMING_ADVANCE, ss.main.activation.timing_advance)
        timing_advance = ss.draw("timing advance", [n for n in range(64) if n not in usual])
    handover = Handover(_reference(ss), synchronised=False)
    new = _activate(ss, handover, channel, cell, timing_advance, optional)
    start, kind = _command(ss, command, new, after_frames, optional), new.description.kind
    bursts = _expect_accesses(ss, (access,) * _BURSTS.get(kind, _SDCCH_BURSTS), new, start)
    ss.begin(physical)
    if not ss.base_station.capabilities.sends_physical_information:
        if ss.base_station.capabilities.hides_bursts:
            ss.await_uplink()
        message, sent = rr.PhysicalInformation(timing_advance=timing_advance), list[bool]()
        new.send_unacknowledged(encode(message), lambda: sent.append(True))
        ss.run_until(sent.__len__)
        ss.record_downlink(message, new)
        if bursts and ss.phase is Phase.BODY:  # a preamble only needs to get there
            _check_only_accesses(ss, access, bursts, new)
    informed_at = ss.clock.now
    _skip_accesses(ss, access, link, new, new)
    sabm = expect_link(ss, link, new)
    if sabm.time < informed_at:
        ss.raise_failure("HANDOVER ACCESS until PHYSICAL INFORMATION", "SABM before it", sabm.event)
    _check_timing_advance(ss, new)
    ss.expect(complete, rr.HandoverComplete)
    allowed = (
        _READY_SECONDS.get(kind, _SDCCH_READY_SECONDS) + _BLOCK_SECONDS[new.description.is_traffic]
    )
    took = ss.clock.now - ss.seconds_since(rr.HandoverComplete) - informed_at
    check_limit(ss, rr.HandoverComplete.NAME, rr.PhysicalInformation.NAME, took, allowed)


def hand_over_unanswered(
    ss: Um,
    command: Step,
    access: Step | None = None,
    failure: Step | None = None,
    *,
    cell: str,
    channel: ChannelDescription | None = None,
    silent: bool = False,
    within: float | None = None,
    cause: object = None,
    **optional: Any,
) -> None:
    """A non-synchronised handover without PHYSICAL INFORMATION, which T3124 ends.

    A `silent` channel has no SACCH either. HANDOVER FAILURE has any `cause` given, and must come
    `within` so many seconds of the command, whose further elements are `optional`. If they name a
    `power`, the bursts must have it, and the way back the old power and timing advance.
    The three rows may be given as a range.
    """
    command, access, failure = rows_or_range(command, access, failure)
    ss.begin(command)
    before = _transmitter(ss, ss.main) if "power" in optional else None
    handover = Handover(_reference(ss), synchronised=False, answered=False, silent=silent)
    new = _activate(ss, handover, channel, cell, 0, optional)
    _command(ss, command, new, None, optional)
    _expect_accesses(ss, (access, access), new, None)  # "several"
    if before and (used := _transmitter(ss, new)):
        _check(ss, f"{_NAME} at the power level", optional["power"], used.power)
    _skip_accesses(ss, access, failure, new, ss.main)
    expect_link(ss, failure, ss.main)
    if before:
        _check(ss, "SABM with", before, _transmitter(ss, ss.main))
    new.deactivate()
    ss.expect(failure, rr.HandoverFailure, cause=ANY if cause is None else cause)
    if within is not None:
        took = ss.seconds_since(rr.HandoverCommand) - ss.seconds_since(rr.HandoverFailure)
        check_limit(ss, rr.HandoverFailure.NAME, rr.HandoverCommand.NAME, took, within)


def _reference(ss: Um) -> int:
    return ss.draw("handover reference", range(256))


def _activate(
    ss: Um,
    handover: Handover,
    channel: ChannelDescription | None,
    cell: str | None,
    timing_advance: int,
    optional: dict[str, Any],
) -> Channel:
    """What the `optional` elements of the command do not change stays as on the old channel."""
    old = ss.main.activation
    mode = old.mode if optional.get("mode") is None else optional["mode"]
    activation = replace(
        old,
        description=channel or ss.free_channel(cell=cell),
        handover=handover,
        mode=mode,
        multirate=optional.get("multirate") or old.multirate
        if mode == ChannelMode.SPEECH_3
        else None,
        timing_advance=timing_advance,
        power=optional.get("power", Activation.power),
    )
    return ss.activate(activation, cell)


def _command(
    ss: Um, step: Step, new: Channel, after_frames: int | None, optional: dict[str, Any]
) -> float | None:
    """It returns the starting time on the clock, if there is one."""
    ss.name_bursts(_NAME)
    message = rr.HandoverCommand(
        cell=CellDescription(new.cell.arfcn, *divmod(new.cell.bsic, 8)),
        reference=_reference_of(new),
        **elements_of(new.description, new.cell),
        **optional,
    )
    start = None
    if after_frames is not None:
        time, start = starting_time(ss, message, new.cell.name, after_frames)
        message = replace(message, starting_time=time)
    ss.send(step, message)
    return start


def _expect_accesses(
    ss: Um, steps: tuple[Step, ...], new: Channel, start: float | None
) -> list[UmReceived]:
    """Bursts on the SACCH may come too, and do not count. The others are returned."""
    bursts = []
    expected = f"{_NAME} with reference {_reference_of(new):08b} on {new}"
    for step in steps:
        ss.begin(step)
        if reason := ss.base_station.capabilities.hides_bursts:
            ss.cannot_see(reason)
            continue
        if start is not None and start > ss.clock.now:
            ss.await_uplink(start - ss.clock.now)
        arrival = take_after(
            ss, lambda each: _is_access(each, new) and each.origin.link.sacch, lambda: expected
        )
        if not _is_access(arrival, new):
            ss.raise_failure(expected, f"{arrival} on {arrival.event.channel}", arrival.event)
        if start is not None:
            unused = _UNUSED_SECONDS[new.description.is_traffic]
            late = arrival.origin.frame - frame_at(start) + HYPERFRAME // 2
            late = late % HYPERFRAME - HYPERFRAME // 2
            check_start(ss, _NAME, late * FRAME, unused, arrival.event)
            start = None
        bursts.append(arrival)
    return bursts


def _check_only_accesses(ss: Um, step: Step, bursts: list[UmReceived], new: Channel) -> None:
    """The `bursts` had no pause, and nothing else came (TS 44.018 3.4.4.2.2)."""
    ss.begin(step)
    gap = max((b.origin.frame - a.origin.frame) % HYPERFRAME for a, b in pairwise(bursts))
    allowed = _BURST_SECONDS + _UNUSED_SECONDS[new.description.is_traffic]
    check_limit(ss, f"each {_NAME}", "the one before", gap * FRAME, allowed)
    if other := ss.observer.normal_bursts(new):
        ss.raise_failure(f"nothing but {_NAME} until PHYSICAL INFORMATION", other)


def _skip_accesses(ss: Um, access: Step, link: Step, new: Channel, linked: Channel) -> None:
    """Up to whatever else comes. Each further burst must be right as well."""
    skip(ss, lambda arrival: _is_access(arrival, new))
    if not ss.inbox:
        ss.begin(link)
        ss.raise_failure(f"SABM on {linked}", ss.silence(ss.pixit.response_seconds))
    if ss.inbox.head.origin.kind is UplinkKind.BURST:
        _expect_accesses(ss, (access,), new, None)


def _check_timing_advance(ss: Um, new: Channel) -> None:
    try:
        used = ss.observer.timing_advance(new)
    except CannotTell as reason:
        ss.cannot_see(str(reason))
        return
    _check(ss, "SABM with the timing advance", new.activation.timing_advance, used)


def _transmitter(ss: Um, channel: Channel) -> Transmitter | None:
    try:
        return ss.observer.transmitter(channel)
    except CannotTell as reason:
        ss.cannot_see(str(reason))
        return None


def _check(ss: Um, what: str, wanted: object, found: object) -> None:
    if found != wanted:
        ss.raise_failure(f"{what} {wanted}", f"{what} {found}")
    ss.record(Kind.CHECK, f"{what} {wanted}")


def _reference_of(channel: Channel) -> int:
    assert channel.activation.handover
    return channel.activation.handover.reference


def _is_access(arrival: UmReceived, channel: Channel) -> bool:
    uplink = arrival.origin
    if uplink.kind is not UplinkKind.BURST:
        return False
    return uplink.channel is channel and uplink.octets[0] == _reference_of(channel)
