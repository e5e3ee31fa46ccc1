"""How an RR connection ends (TS 44.018 3.4.13)."""

from ...bts.interface import UplinkKind
from ...codec import rr
from ...codec.rr_elements import ChannelDescription
from ..engine.messages import await_expiry, rule_out_timers, take
from ..engine.rows import Step
from ..engine.timers import Tolerance
from ..engine.waits import settle
from .um import Um, UmReceived

# A released channel stays on, to answer a DISC whose UA was lost (TS 44.018 3.4.13.1.1).
_T3111 = 2
_DISC = "DISC on the main signalling link"


def release_channel(
    ss: Um, step: Step, disc: Step | None = None, *, group: ChannelDescription | None = None
) -> None:
    """CHANNEL RELEASE, and the MS's DISC. `disc` is for a table that gives that a step."""
    settle(ss)
    ss.send(step, rr.ChannelRelease(group_channel=group))
    expect_link_release(ss, step if disc is None else disc)


def expect_link_release(ss: Um, step: Step) -> None:
    """The MS releases the main signalling link."""
    ss.begin(step)
    arrival = take(ss, lambda: _DISC)
    if arrival.origin.kind is UplinkKind.RELEASED:
        rule_out_timers(ss, arrival, awaited=True)
    _judge_release(ss, arrival)


def expect_link_release_on_expiry(ss: Um, wait: Step, step: Step, timer: Tolerance) -> None:
    """The MS releases the main signalling link within the tolerance of `timer`."""
    _judge_release(ss, await_expiry(ss, wait, step, timer, _DISC))


def _judge_release(ss: Um, arrival: UmReceived) -> None:
    uplink = arrival.origin
    if uplink.kind is not UplinkKind.RELEASED or uplink.channel is not ss.channel:
        ss.raise_failure(_DISC, str(arrival), arrival.event)
    ss.acknowledge_command(ss.main)
    ss.clock.after(_T3111, ss.main.deactivate)
    ss.end_connection(orderly=True)


def stop_transmission(ss: Um, step: Step) -> None:
    """A lower layer failure: no good SACCH block, until the radio link times out (26.4)."""
    settle(ss)
    ss.note(step, f"the SS stops sending on {ss.main}")
    ss.main.deactivate()
    ss.end_connection()


def postamble(ss: Um) -> None:
    """Table 26.8.1.1/1."""
    if ss.channel:
        ss.send("n", rr.ChannelRelease())
        expect_link_release(ss, "n+1")
