"""Whether a traffic channel is through-connected, as far as the observer of layer 1 can tell."""

import math
from collections.abc import Iterator
from contextlib import contextmanager

from ...bts.interface import Channel
from ...codec.rr_elements import AMR_RATES, ChannelMode
from ...radio.traffic import initial_codec_mode
from ..engine.problems import Doubt, Problem, first_problem
from ..engine.rows import Step
from ..engine.waits import STEADY_SECONDS, await_steady, expect_steady, observe
from .audio import expect_heard
from .um import Um

# Traffic flows if a frame has come in this time. The FACCH steals some frames.
_FLOWING_SECONDS = 0.2
# A shorter gap may be lost frames, or signalling.
_INTERRUPTION_SECONDS = 1
# Speech that is required at once: the FACCH goes first, and the speech coder must start.
_FIRST_FRAME_SECONDS = 0.5
_UNCONNECTED = "the TCH not through-connected"


def _codec_mode(channel: Channel) -> int | None:
    multirate = channel.activation.multirate
    return initial_codec_mode(multirate) if multirate else None


def uplink_problem(ss: Um, channel: Channel) -> str | None:
    frame = ss.observer.latest_traffic(channel)
    if not frame or frame.time < ss.clock.now - _FLOWING_SECONDS:
        return "no uplink traffic frames"
    if frame.mode != channel.mode:
        return f"uplink frames in the mode {frame.mode}" if frame.mode else "damaged uplink frames"
    if _codec_mode(channel) not in (None, frame.codec_mode):
        rate = "none" if frame.codec_mode is None else f"{AMR_RATES[frame.codec_mode]} kbit/s"
        return f"the codec mode {rate}"
    return None


def traffic_other_than(ss: Um, mode: ChannelMode | None, since: float | None = None) -> str | None:
    """Uplink frames that are not of `mode`: since a time, or else flowing now."""
    frame = ss.observer.latest_traffic(ss.main)
    since = ss.clock.now - _FLOWING_SECONDS if since is None else since
    if frame and frame.time > since and (mode is None or frame.mode != mode):
        return "uplink traffic frames" + (f" in the mode {frame.mode}" if frame.mode else "")
    return None


def expect_downlink_connected(
    ss: Um, step: Step, channel: Channel | None = None, seconds: float | None = None
) -> None:
    """The user hears, or gets, what the SS sends on the TCH."""
    channel = channel or ss.main
    if _left_to_the_ear(ss, channel):
        expect_heard(ss, step, seconds)
        return
    expected = f"the downlink of {channel} through-connected"
    expect_steady(
        ss, step, expected, lambda: ss.observer.downlink_problem(channel), seconds=seconds
    )


def _left_to_the_ear(ss: Um, channel: Channel) -> bool:
    """Whether only the user can tell that speech gets through."""
    unseen = isinstance(first_problem(lambda: ss.observer.downlink_problem(channel)), Doubt)
    return unseen and channel.mode.is_speech


def _path_problems(ss: Um, channel: Channel, by_ear: bool) -> tuple[Problem, Problem]:
    """Of the downlink, unless that is left to the ear, and of the uplink."""
    return (
        lambda: None if by_ear else ss.observer.downlink_problem(channel),
        lambda: uplink_problem(ss, channel),
    )


def _silence(ss: Um, since: float | None = None) -> str | None:
    return None if traffic_other_than(ss, None, since) else "no uplink traffic frames"


def expect_uplink_connected(ss: Um, step: Step) -> None:
    """The MS sends traffic frames in the channel's mode."""
    expected = f"the uplink of {ss.main} through-connected"
    expect_steady(ss, step, expected, lambda: uplink_problem(ss, ss.main))


@contextmanager
def downlink_connected(ss: Um, step: Step) -> Iterator[None]:
    """The downlink is through-connected before the enclosed steps, and still after them."""
    expect_downlink_connected(ss, step)
    yield
    if first_problem(lambda: ss.observer.downlink_problem(ss.main)):
        expect_downlink_connected(ss, step)


def expect_through_connected(ss: Um, step: Step, seconds: float | None = None) -> None:
    """The TCH carries traffic both ways and in its mode, from some time on (26.9.2)."""
    channel = ss.main
    expected = f"the TCH through-connected in both directions, mode {channel.mode}"
    if (codec_mode := _codec_mode(channel)) is not None:
        expected += f" at {AMR_RATES[codec_mode]} kbit/s"

    by_ear = _left_to_the_ear(ss, channel)

    def began_wrongly() -> str | None:
        first = None if codec_mode is None else ss.observer.first_codec_mode(channel)
        if first is None or first == codec_mode:
            return None
        return f"speech that began at {AMR_RATES[first]} kbit/s"

    problems = (*_path_problems(ss, channel, by_ear), began_wrongly)
    expect_steady(ss, step, expected, lambda: first_problem(*problems), seconds=seconds)
    if by_ear:
        expect_heard(ss, step)


def expect_speech_at_once(ss: Um, step: Step) -> None:
    """As `expect_through_connected`, for speech that is required by now (TS 24.008 5.2.2.9)."""
    seconds = _FIRST_FRAME_SECONDS + ss.clock.lag + ss.time_error
    expected = f"uplink speech within {seconds:.3g} s"
    expect_steady(ss, step, expected, lambda: _silence(ss), seconds=seconds, steady=0)
    expect_through_connected(ss, step, seconds)


def expect_speech_resumed(ss: Um, step: Step) -> None:
    """As `expect_through_connected`, and the very next frame has the channel's codec mode."""
    ss.begin(step)
    since = ss.clock.now
    if not await_steady(ss, lambda: _silence(ss, since), None, steady=0):
        frame, wanted = ss.observer.latest_traffic(ss.main), _codec_mode(ss.main)
        if frame and wanted is not None and frame.codec_mode not in (None, wanted):
            expected = f"speech that resumes at {AMR_RATES[wanted]} kbit/s"
            ss.raise_failure(expected, str(uplink_problem(ss, ss.main)))
    expect_through_connected(ss, step)


def wait_through_connected(ss: Um, step: Step, seconds: float) -> None:
    """A wait at whose start the TCH becomes through-connected, and in which it stays so."""
    channel, end, broken_since = ss.main, ss.clock.now + seconds, math.inf
    expect_through_connected(ss, step, ss.reaction_seconds)
    problems = _path_problems(ss, channel, _left_to_the_ear(ss, channel))

    def interrupted() -> str | None:
        nonlocal broken_since
        found = first_problem(*problems)
        broken_since = min(broken_since, ss.clock.now) if found else math.inf
        return found if ss.clock.now - broken_since >= _INTERRUPTION_SECONDS else None

    observe(ss, step, max(0, end - ss.clock.now), "the TCH still through-connected", interrupted)
    expect_through_connected(ss, step)


def _connection(ss: Um) -> str | None:
    def heard() -> str | None:
        return None if ss.observer.downlink_problem(ss.main) else "an MS whose downlink is attached"

    return first_problem(heard, lambda: traffic_other_than(ss, None))


def expect_not_through_connected(ss: Um, step: Step) -> None:
    """From some time on, the user gets nothing of the TCH, and sends nothing on it."""
    expect_steady(ss, step, _UNCONNECTED, lambda: _connection(ss), seconds=ss.reaction_seconds)


def wait_not_through_connected(ss: Um, step: Step, seconds: float = STEADY_SECONDS) -> None:
    """A wait in which a TCH that has not been through-connected stays so, at every instant."""
    observe(ss, step, seconds, _UNCONNECTED, lambda: _connection(ss))
