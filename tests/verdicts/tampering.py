"""An MS that tampers with one thing of all that it sends: a message, an access burst or a DISC."""

import random
from collections import Counter
from dataclasses import dataclass, replace
from itertools import takewhile, zip_longest
from typing import NamedTuple

from pytest_gsmconf.codec import DecodeError, decode, rr
from pytest_gsmconf.codec.message import REGISTRY, WITH_TI, Discriminator
from pytest_gsmconf.mobile import SeesStation
from pytest_gsmconf.mobile.faults.fault import parts_with
from pytest_gsmconf.mobile.rr import Channel, Mode
from pytest_gsmconf.radio import primitives as l1
from pytest_gsmconf.radio.datalink import DataLink
from pytest_gsmconf.report.results import Verdict
from pytest_gsmconf.requirements.notes import Way
from pytest_gsmconf.simulator.engine.trace import Kind, Phase, Trace
from tests.verdicts.items import Item, run, told
from tests.verdicts.wiring import Tap, Tapped

# A bit of the establishment cause, or of the handover reference.
_BURST_BIT = 0b0100_0000
# An answer ends a random access, and paging begins a new one.
_ENDS_A_SERIES = ("IMMEDIATE ASSIGNMENT", "PAGING REQUEST")
# In seconds. Repetitions come sooner, and a new attempt after T3213 comes later.
_LONGEST_GAP = 3


class Sent(NamedTuple):
    """`index` counts all that the MS has sent. `step` is the one that was running.

    `followed_by` is the name of the next thing that the MS sends without tampering.
    `in_series` says that the SS lets the MS repeat this CHANNEL REQUEST, and so counts the bursts.
    `non_synchronised` says that the latest HANDOVER COMMAND was for a non-synchronised cell.
    """

    index: int
    name: str
    phase: Phase
    step: str
    ways: tuple[Way, ...]
    followed_by: str = ""
    in_series: bool = False
    non_synchronised: bool = False


@dataclass(frozen=True)
class Tampering:
    item: Item
    sent: Sent
    way: Way

    @property
    def name(self):
        return str(self)

    def __str__(self):
        sent = self.sent
        return f"{self.item.name}, {self.way}: {sent.name} (no. {sent.index}, {sent.phase})"


class Tamperer:
    """Notes what is sent, and says when the turn of its `target` has come."""

    def __init__(self, target=None):
        self.target, self.sent = target, []
        # What the MS took back before it was on the air.
        self.withdrawn = set()
        self.channel = None
        self.trace = Trace(on_step=self.on_step)
        # For each thing sent: how many events the trace had at that time.
        self.positions = []
        self._now = Phase.START_UP, ""

    def on_step(self, phase, step):
        self._now = phase, step

    def way_for(self, name, *ways):
        self.sent.append(Sent(len(self.sent), name, *self._now, ways))
        self.positions.append(len(self.trace.events))
        hit = self.target and self.target.sent.index == self.sent[-1].index
        return self.target.way if hit else None

    def versions_of(self, octets):
        """What goes out in place of a message, each with whether it takes a new N(SD)."""
        protocol = octets[0] & 15
        ways = [Way.DROP, Way.REPEAT, Way.TYPE, Way.TI_FLAG]
        ways += [Way.REPEAT_NUMBERED] * (protocol != Discriminator.RR)
        ways += [Way.TI_VALUE] * (protocol in WITH_TI)
        match self.way_for(decode(octets).message.NAME, *ways):
            case Way.DROP:
                return []
            case Way.REPEAT | Way.REPEAT_NUMBERED as way:
                return [(octets, True), (octets, way is Way.REPEAT_NUMBERED)]
            case Way.TYPE:
                octets = _of_another_type(octets, random.Random(str(self.target)))
            case Way.TI_FLAG:
                octets = bytes([octets[0] ^ 0x80]) + octets[1:]
            case Way.TI_VALUE:
                ti = ((octets[0] >> 4 & 7) + 1) % 7
                octets = bytes([octets[0] & 0x8F | ti << 4]) + octets[1:]
        return [(octets, True)]


def _of_another_type(octets, chance):
    """If there is a type that the octets are well coded for, one of those: the harder to catch."""
    own = decode(octets).message
    others = [
        bytes([octets[0], code]) + octets[2:]
        for (protocol, code), kind in sorted(REGISTRY.items())
        if protocol == own.protocol and kind is not type(own)
    ]
    return chance.choice([each for each in others if _is_well_coded(each)] or others)


def _is_well_coded(octets):
    try:
        return not decode(octets).errors
    except DecodeError:
        return False


class _Link(DataLink):
    """It numbers the messages again, so that a gap in N(SD) gives no tampering away."""

    def __init__(self, *arguments, **keywords):
        super().__init__(*arguments, **keywords)
        self._counts, self._resumed_with = Counter(), None

    def _versions(self, octets):
        return [self._numbered(*each) for each in self._tamperer.versions_of(octets)]

    def _numbered(self, octets, new):
        protocol = octets[0] & 15
        if protocol == Discriminator.RR:
            return octets
        own = protocol in (Discriminator.GCC, Discriminator.BCC)
        flow = protocol if own else Discriminator.MM
        self._counts[flow] += new
        number = (self._counts[flow] - 1) % (2 if own else 4)
        return bytes([octets[0], octets[1] & 0x3F | number << 6]) + octets[2:]

    def establish(self, contention=b""):
        if not contention:
            super().establish()
            return
        self._counts.clear()
        first, *again = self._versions(contention) or [b""]
        super().establish(first)
        for octets in again:
            super().send(octets)

    def send(self, octets, on_air=None):
        for each in self._versions(octets):
            super().send(each, on_air)

    def resume(self, first):
        self._resumed_with = len(self._tamperer.sent)
        versions = self._versions(first)
        if not versions:
            self.establish()
            return
        super().resume(versions[0])
        for octets in versions[1:]:
            super().send(octets)

    def withdraw_first(self):
        waiting = len(self._messages)
        super().withdraw_first()
        if len(self._messages) < waiting:
            self._tamperer.withdrawn.add(self._resumed_with)

    def release(self):
        if self._tamperer.way_for("DISC", Way.DROP):
            self.release_locally()
            self._clock.after(0, self._user.link_released)
        else:
            super().release()


class _Bursts(Tap):
    def __init__(self, bench, tamperer):
        super().__init__(bench)
        self._tamperer = tamperer
        self._latest = self._again = None
        self._copy_waits = False

    def request(self, request):
        if isinstance(request, l1.SendBurst):
            tamperer = self._tamperer
            self._latest = len(tamperer.sent)
            tamperer.withdrawn.add(self._latest)
            listening = tamperer.channel.station.rr.mode is Mode.GROUP_RECEIVE
            name = "UPLINK ACCESS" if listening else "HANDOVER ACCESS"
            name = "CHANNEL REQUEST" if request.channel == l1.RACH else name
            way = tamperer.way_for(name, Way.DROP, Way.REPEAT, Way.TYPE)
            if way is Way.DROP:
                self.lose_burst()
                return
            if way is Way.TYPE:
                request = replace(request, reference=request.reference ^ _BURST_BIT)
            self._again = replace(request, offset=0) if way is Way.REPEAT else None
        super().request(request)

    def indicate(self, indication):
        """The MS does not learn of the copy of a burst."""
        if isinstance(indication, l1.BurstSent):
            if self._copy_waits:
                self._copy_waits = False
                return
            self._tamperer.withdrawn.discard(self._latest)
            if again := self._again:
                self._again, self._copy_waits = None, True
                super().request(again)
        super().indicate(indication)


def _run(item, profile, tamperer):
    class TamperedLink(_Link):
        def __init__(self, clock, channel, *arguments, **keywords):
            super().__init__(clock, channel, *arguments, **keywords)
            self._tamperer, tamperer.channel = tamperer, channel

    class SeeingChannel(Channel, SeesStation):
        pass

    parts = parts_with(SeeingChannel, TamperedLink)
    device = Tapped(parts, lambda bench: _Bursts(bench, tamperer))
    return run(item, profile, device, trace=tamperer.trace), tamperer.trace


def _in_series(requests, events):
    """The indexes of the CHANNEL REQUESTs that follow or precede another with no answer between."""
    series, latest = [[]], 0
    waiting = iter(requests)
    for event in events:
        if event.kind is Kind.UPLINK and event.text == "CHANNEL REQUEST":
            if event.time - latest > _LONGEST_GAP:
                series.append([])
            series[-1].append(next(waiting).index)
            latest = event.time
        elif event.kind is Kind.DOWNLINK and event.text.startswith(_ENDS_A_SERIES):
            series.append([])
    return {index for each in series if len(each) > 1 for index in each}


def _non_synchronised(events):
    commands = [each.message for each in events if isinstance(each.message, rr.HandoverCommand)]
    return bool(commands) and not (commands[-1].synchronisation or 0) & 3


def tamperings(item, profile):
    """Every way to tamper with each thing that the MS puts on the air in this item."""
    tamperer = Tamperer()
    result, trace = _run(item, profile, tamperer)
    assert result.verdict is Verdict.PASS, f"without tampering, {told(result)}"
    on_air = [sent for sent in tamperer.sent if sent.index not in tamperer.withdrawn]
    seen = {e.text for e in trace.events if e.kind is Kind.UPLINK and e.message}
    missed = seen - {sent.name for sent in on_air} - {rr.MeasurementReport.NAME}
    assert not missed, f"these messages do not pass through the tampered link: {missed}"
    counted = _in_series([sent for sent in on_air if sent.name == "CHANNEL REQUEST"], trace.events)
    found = []
    for sent, later in zip_longest(on_air, [each.name for each in on_air[1:]], fillvalue=""):
        sent = sent._replace(followed_by=later, in_series=sent.index in counted)
        if sent.name == "HANDOVER ACCESS":
            # The MS can react to a command before the trace has recorded it.
            position = tamperer.positions[sent.index]
            pending = takewhile(lambda e: e.kind is not Kind.UPLINK, trace.events[position:])
            before = [*trace.events[:position], *pending]
            sent = sent._replace(non_synchronised=_non_synchronised(before))
        found += [Tampering(item, sent, way) for way in sent.ways]
    return found


def run_tampered(tampering, profile):
    """The result and the trace."""
    return _run(tampering.item, profile, Tamperer(tampering))
