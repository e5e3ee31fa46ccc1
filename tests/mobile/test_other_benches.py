"""The reference MS on a layer 1 and a network that are less forgiving than ours."""

from dataclasses import replace

import pytest

from pytest_gsmconf.codec import rr
from pytest_gsmconf.devices.reference import ReferenceDevice
from pytest_gsmconf.radio import primitives as l1
from pytest_gsmconf.radio.layer1_rules import Misuse
from pytest_gsmconf.simulator.engine.trace import Trace
from tests.verdicts.items import gsm_cases, is_long, items, profile_named, run, told
from tests.verdicts.wiring import Tap, Tapped

LENIENT = profile_named()
STRICT = replace(LENIENT, pixit_values={**LENIENT.pixit_values, "strict_layer1": True})
# A ciphered call, an assignment, and a handover with PHYSICAL INFORMATION.
HANDOVER = "26.8.1.4.3.1"


class SkipsReset(Tap):
    def request(self, request):
        if request != l1.Reset():
            super().request(request)


class ReturnsWithoutSynchronising(Tap):
    """It hides the search that follows a channel, and answers it itself."""

    returning = False

    def request(self, request):
        if self.returning and isinstance(request, l1.Synchronise):
            self.returning = False
            super().request(l1.SetCcchMode(request.ccch_mode))
            self.clock.after(0, lambda: self.receiver(l1.Synchronised(request.carrier, 0, 13, 60)))
        elif not (self.returning and request == l1.Reset()):
            self.returning |= isinstance(request, l1.Untune)
            super().request(request)


class NamesNoChannel(Tap):
    def request(self, request):
        ciphers = isinstance(request, l1.SetCipher)
        super().request(l1.SetCipher(request.cipher) if ciphers else request)


class CiphersOnce(Tap):
    last = None

    def request(self, request):
        if not (isinstance(request, l1.SetCipher) and isinstance(self.last, l1.Tune)):
            super().request(request)
        self.last = request


class ResetsAfterAccess(Tap):
    accessing = False

    def request(self, request):
        if isinstance(request, l1.SendBurst):
            self.accessing = request.channel != l1.RACH
        elif self.accessing and isinstance(request, l1.SendBlock) and not request.sacch:
            self.accessing = False
            super().request(l1.Reset(full=False))
        super().request(request)


@pytest.mark.parametrize(
    ("tap", "misuse"),
    [
        (SkipsReset, Misuse.NO_RESET),
        (ReturnsWithoutSynchronising, Misuse.NO_SYNCHRONISATION),
        (NamesNoChannel, Misuse.CIPHER_CHANNEL),
        (CiphersOnce, Misuse.CIPHER_NOT_REPEATED),
        (ResetsAfterAccess, Misuse.CHANNEL_RESET),
    ],
)
def test_a_misuse_is_noted_once_and_ends_a_strict_item(tap, misuse):
    item, trace = next(items(LENIENT, HANDOVER)), Trace()
    assert run(item, LENIENT, Tapped(tap=tap), trace=trace).verdict == "pass"
    assert [event.text for event in trace.events if "misuses" in event.text] == [str(misuse)]
    result = run(item, STRICT, Tapped(tap=tap))
    assert result.verdict == "inconclusive"
    assert misuse.value in result.reason


def test_the_reference_ms_keeps_the_rules_in_every_case():
    firsts = [
        item for case in gsm_cases() if not is_long(case) for item in list(items(STRICT, case))[:1]
    ]
    results = [run(item, STRICT, ReferenceDevice()) for item in firsts]
    assert len(results) > 100
    assert [told(result) for result in results if result.verdict != "pass"] == []


@pytest.mark.parametrize(("mask", "answered"), [(None, True), (b"\x70", True), (b"\x80", False)])
def test_classmark_enquiry(mask, answered):
    def enquire(ss):
        ss.send(1, rr.ClassmarkEnquiry(mask=mask))
        ss.run_until(bool, 2)

    item, trace = replace(next(items(LENIENT, HANDOVER)), function=enquire), Trace()
    run(item, LENIENT, ReferenceDevice(), trace=trace)
    messages = [event.message for event in trace.events if event.message]
    first = next(
        each
        for each in messages
        if hasattr(each, "classmark") and each.NAME != "LOCATION UPDATING REQUEST"
    )
    answers = [each for each in messages if isinstance(each, rr.ClassmarkChange | rr.RrStatus)]
    assert answers == [rr.ClassmarkChange(classmark=first.classmark)] * answered
