"""Each check of the UTRAN simulator meets a UE that breaks it."""

from dataclasses import replace

import pytest

from pytest_gsmconf.codec import cc, rrc, rrc_per
from pytest_gsmconf.codec.cc_elements import State
from pytest_gsmconf.codec.rrc_elements import SecurityCapability, UeIdentity, URnti
from pytest_gsmconf.mmi import BenchError
from pytest_gsmconf.mobile.rrc import RadioResourceControl
from pytest_gsmconf.mobile.sim import Sim
from pytest_gsmconf.pics import load_profile
from pytest_gsmconf.simulator.cc.utran_preambles import utran_active_call
from pytest_gsmconf.simulator.engine.core import Setting, StepFailure
from pytest_gsmconf.simulator.engine.trace import Trace
from pytest_gsmconf.simulator.rrc import UtranSimulator
from tests.utran.bench import FULL, altering, run_every_procedure, sending, updated

COMPLETE = rrc.PhysicalChannelReconfigurationComplete
FAILURE = rrc.PhysicalChannelReconfigurationFailure


def failure_of(**parts):
    with pytest.raises(StepFailure) as caught:
        run_every_procedure(**parts)
    return caught.value


@pytest.mark.parametrize(
    ("kind", "step"),
    [
        (rrc.RrcConnectionSetupComplete, "1"),
        (rrc.SecurityModeComplete, "6"),
        (rrc.RrcConnectionReleaseComplete, "10"),
        (rrc.RadioBearerSetupComplete, "12"),
        (FAILURE, "failure"),
        (COMPLETE, "complete"),
    ],
)
def test_the_transaction_identifier_is_checked(kind, step):
    failure = failure_of(rrc=altering(kind, transaction=0))
    assert failure.step == step
    assert failure.expected.startswith(f"{kind.NAME} with transaction ")


class StaysOnOldChannel(RadioResourceControl):
    def go_back(self, command):
        super().go_back(command)
        self.on_reconfiguration = self.on_reconfigured


class NeverReturns(RadioResourceControl):
    def go_back(self, command):
        self.on_returned(command)


class KeepsDpch(RadioResourceControl):
    def end(self):
        if not self.dpch:
            super().end()


class RepeatsTooOften(RadioResourceControl):
    def on_message(self, message):
        release = isinstance(message, rrc.RrcConnectionRelease)
        super().on_message(replace(message, repetitions=2) if release else message)


def raw(kind, octets_of):
    class Raw(RadioResourceControl):
        def transmit(self, message):
            if isinstance(message, kind):
                self.uu.send(message.CHANNEL, octets_of(message))
            else:
                super().transmit(message)

    return Raw


def by_imsi(request):
    return replace(request, identity=UeIdentity("imsi", [int(digit) for digit in FULL.imsi]))


def as_interactive(request):
    updating = request.cause == rrc.REGISTRATION
    return request if updating else replace(request, cause="originatingInteractiveCall")


BROKEN = {
    "cause": (
        altering(FAILURE, cause="configurationUnsupported"),
        "failure",
        "with cause physicalChannelFailure; received .*configurationUnsupported",
    ),
    "no identifier": (altering(FAILURE, transaction=None), "failure", "with transaction"),
    "false success": (
        sending(FAILURE, lambda failure: COMPLETE(transaction=failure.transaction)),
        "failure",
        "received PHYSICAL CHANNEL RECONFIGURATION COMPLETE",
    ),
    "no return": (NeverReturns, "failure", "nothing within 6 s"),
    "no move": (StaysOnOldChannel, "complete", "UARFCN 10837.*; received .*UARFCN 10700"),
    "identity": (sending(rrc.RrcConnectionRequest, by_imsi), "1", "identity TMSI .*IMSI 001"),
    "establishment cause": (
        sending(rrc.RrcConnectionRequest, as_interactive),
        "1",
        "with cause originatingConversationalCall",
    ),
    "no capability": (altering(rrc.RrcConnectionSetupComplete, security=None), "1", "UIA1"),
    "no UIA1": (
        altering(rrc.RrcConnectionSetupComplete, security=SecurityCapability(integrity=4)),
        "1",
        "offers UIA1; received .*UIA2",
    ),
    "domain": (altering(rrc.UplinkDirectTransfer, domain="ps-domain"), "4", "CS domain alone"),
    "no initial transfer": (
        sending(rrc.InitialDirectTransfer, lambda first: rrc.UplinkDirectTransfer(nas=first.nas)),
        "2",
        "no signalling connection",
    ),
    "second initial transfer": (
        sending(rrc.UplinkDirectTransfer, lambda later: rrc.InitialDirectTransfer(nas=later.nas)),
        "4",
        "a signalling connection exists",
    ),
    "unprotected": (raw(COMPLETE, rrc_per.encode), "complete", "no integrity check info"),
    "unprotected transfer": (
        raw(rrc.UplinkDirectTransfer, rrc_per.encode),
        "8",
        "TMSI REALLOCATION COMPLETE; received .*no integrity check info",
    ),
    "wrong MAC-I": (
        raw(COMPLETE, lambda message: rrc_per.encode(message, protected=True)),
        "complete",
        "MAC-I is 00000000",
    ),
    "cut short": (raw(COMPLETE, lambda _: b"\x80"), "complete", r"cannot be decoded \[80\]"),
    "empty": (raw(COMPLETE, lambda _: b""), "complete", "cannot be decoded"),
    "no release": (KeepsDpch, "11", "leaves the DPCH"),
    "N308": (RepeatsTooOften, "11", "no further message"),
}


@pytest.mark.parametrize(("ue", "step", "text"), BROKEN.values(), ids=BROKEN)
def test_a_broken_ue_fails_its_step(ue, step, text):
    with pytest.raises(StepFailure, match=text) as caught:
        run_every_procedure(rrc=ue)
    assert caught.value.step == step


def usim(change):
    class Usim(Sim):
        def authenticate(self, rand, autn):
            return change(super().authenticate(rand, autn))

    return Usim


@pytest.mark.parametrize("octets", [4, 8, 16])
def test_res_may_have_any_length(octets):
    ss = run_every_procedure(sim=usim(lambda res: res[:octets]))
    response = next(e.message for e in ss.trace.events if e.text == "AUTHENTICATION RESPONSE")
    assert len(response.sres + (response.res_extension or b"")) == octets


@pytest.mark.parametrize("change", [lambda res: bytes(4) + res[4:], lambda res: res[:4] + bytes(4)])
def test_all_of_res_is_checked(change):
    assert failure_of(sim=usim(change)).expected.startswith("AUTHENTICATION RESPONSE with")


def test_the_ue_discards_what_has_a_wrong_mac():
    ss, _ = updated()
    call = utran_active_call(ss)
    integrity, ss.integrity = ss.integrity, None
    call.send(1, cc.Release())
    ss.integrity = integrity
    call.expect_state(2, 3, State.U10)
    call.send(4, cc.Release())
    assert call.expect(5, cc.ReleaseComplete).ti == call.ti


def test_a_ue_that_stays_on_serves_the_next_item_after_a_broken_one():
    first, ms = updated()
    utran_active_call(first)
    first.switch_off()
    ss = UtranSimulator(Setting(FULL, first.clock, Trace(), "2"), first.subscriber, first.uu)
    ss.connect_mmi(ms.user)
    ss.start_up(fresh=False)
    utran_active_call(ss)
    assert ms.sim.location_area == ss.cell.location_area != first.cell.location_area


def test_a_ue_for_emergency_calls_alone_makes_one():
    profile = load_profile("emergency-only")
    umts = dict.fromkeys(("pc_CS", "pc_MO_Serv", "pc_OnlyEmergency"), True)
    ss, _ = updated(replace(profile, answers={**profile.answers, **umts}))
    utran_active_call(ss)
    shown = [str(event) for event in ss.trace.events]
    assert any("cause emergencyCall" in text for text in shown)
    assert any(text.startswith("EMERGENCY SETUP") for text in shown)


def test_a_ue_without_speech_is_beyond_the_bench():
    ss, _ = updated(replace(FULL, answers={**FULL.answers, "pc_Speech": False}))
    with pytest.raises(BenchError, match="pc_Speech"):
        utran_active_call(ss)


def protected_amiss(update):
    return rrc_per.encode(update, protected=True)


@pytest.mark.parametrize(
    ("ue", "text"),
    [
        (altering(rrc.CellUpdate, u_rnti=URnti(1, 1)), "CELL UPDATE with u_rnti"),
        (raw(rrc.CellUpdate, rrc_per.encode), "no integrity check info"),
        (raw(rrc.CellUpdate, protected_amiss), "MAC-I is 00000000, not .*RB 0"),
    ],
)
def test_cell_update_is_checked(ue, text):
    ss, _ = updated(rrc=ue)
    utran_active_call(ss)
    ss.stop_dpch(1)
    with pytest.raises(StepFailure, match=text):
        ss.release_after_cell_update(2, 3)
