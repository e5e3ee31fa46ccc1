"""The tamperings that the specification allows, and after which a test item may therefore pass.

`RULES` hold in every case. An allowance of a single case is a `MayPass` in its entry of
`pytest_gsmconf.requirements`.
"""

from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

from pytest_gsmconf.codec.message import Sequenced
from pytest_gsmconf.requirements.notes import MayPass, Way
from pytest_gsmconf.requirements.table import notes_on
from pytest_gsmconf.simulator.engine.trace import Kind, Phase

MORE_OR_LESS = (Way.DROP, Way.REPEAT)


class Rule(NamedTuple):
    """`example` is a case that needs the rule. `shown` also gets the trace of the tampered run."""

    allowed: MayPass
    example: str
    holds: Callable = lambda sent: True
    shown: Callable = lambda sent, trace: True


def _detach_ends_without_disc(sent, trace):
    texts = [event.text for event in trace.events if event.kind is Kind.UPLINK]
    return any(a == "IMSI DETACH INDICATION" and b != "DISC" for a, b in pairwise([*texts, ""]))


def _uplink_ends_without_disc(sent, trace):
    events = [e for e in trace.events if e.kind is Kind.UPLINK or e.text == "UPLINK RELEASE"]
    texts = [event.text for event in events]
    return any(a == "UPLINK RELEASE" and b != "DISC" for a, b in pairwise([*texts, ""]))


def _copy_follows_channel_change(sent, trace):
    uplink = [event for event in trace.events if event.kind is Kind.UPLINK]
    seen = [e for e in uplink if isinstance(e.message, Sequenced) or e.text == "SABM"]
    return any(
        (first.text, between.text, copy.octets) == (sent.name, "SABM", first.octets)
        for first, between, copy in zip(seen, seen[1:], seen[2:], strict=False)
    )


def _repeated(message, clause):
    return MayPass(message, f"{clause}: {message} is repeated until it is answered", MORE_OR_LESS)


def _any_ti(message):
    reason = "TS 24.007 11.2.3.1.3: the MS chooses the TI of a transaction that goes no further"
    return MayPass(message, reason, (Way.TI_VALUE,))


def _ends_the_call(sent):
    return sent.followed_by in ("DISC", "")


ANY_MESSAGE = "any message"
RULES = (
    Rule(
        _repeated("CHANNEL REQUEST", "TS 44.018 3.3.1.1.2"),
        "26.8.1.2.1.1",
        lambda sent: not sent.in_series,
    ),
    Rule(_repeated("UPLINK ACCESS", "TS 44.018 3.3.1.2.1"), "26.14.4.1"),
    Rule(
        _repeated("HANDOVER ACCESS", "TS 44.018 3.4.4.2.2"),
        "26.9.7",
        lambda sent: sent.non_synchronised,
    ),
    Rule(
        MayPass(
            "CHANNEL REQUEST",
            "TS 51.010-1, initial conditions: no table covers the location update before a case",
        ),
        "26.8.1.2.3.1",
        lambda sent: (
            sent.phase is not Phase.BODY and sent.followed_by == "LOCATION UPDATING REQUEST"
        ),
    ),
    Rule(
        MayPass(
            ANY_MESSAGE,
            "TS 44.018 3.1.4.3: the latest message may come again after a channel change",
            (Way.REPEAT,),
        ),
        "26.8.1.4.3.1",
        shown=_copy_follows_channel_change,
    ),
    Rule(
        MayPass("DISC", "TS 24.008 4.3.4.3: the MS may power down after IMSI DETACH INDICATION"),
        "26.2.2",
        shown=_detach_ends_without_disc,
    ),
    Rule(
        MayPass("DISC", "TS 44.018 3.4.13.4: after UPLINK RELEASE the MS may end the link locally"),
        "26.14.1.1",
        shown=_uplink_ends_without_disc,
    ),
    Rule(_any_ti("REGISTER"), "26.7.5.7.2"),
    Rule(_any_ti("SETUP"), "26.7.5.3", _ends_the_call),
    Rule(_any_ti("EMERGENCY SETUP"), "26.7.2.2", _ends_the_call),
)


def rules_of(case):
    """The allowances in the entry of this case."""
    return [Rule(note, case) for note in notes_on(case) if isinstance(note, MayPass)]


def concerns(rule, tampering):
    """Whether the rule may apply, as far as that is known before the tampered run."""
    allowed, sent = rule.allowed, tampering.sent
    return (
        allowed.message in (sent.name, ANY_MESSAGE)
        and tampering.way in allowed.ways
        and allowed.step in (None, sent.step)
        and rule.holds(sent)
    )


def allowance(tampering, trace):
    """The first rule by which an MS may do this, if there is one. The general rules come first."""
    for rule in (*RULES, *rules_of(tampering.item.case)):
        if concerns(rule, tampering) and rule.shown(tampering.sent, trace):
            return rule
    return None
