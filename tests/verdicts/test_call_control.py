"""The verdicts of 26.5, 26.8 and 26.9 that the table of requirements cannot express."""

from dataclasses import replace

import pytest

from pytest_gsmconf.cases import Service, case
from pytest_gsmconf.cases.declaration import declaration_of
from pytest_gsmconf.cases.procedures import DualCall
from pytest_gsmconf.codec import cc, rr
from pytest_gsmconf.codec.cc_elements import State
from pytest_gsmconf.devices.reference import ReferenceDevice
from pytest_gsmconf.mobile.cc import Call
from pytest_gsmconf.mobile.faults import FAULTS
from pytest_gsmconf.mobile.station import Parts, SeesStation
from pytest_gsmconf.mobile.timers import Timers
from pytest_gsmconf.runner.case_item import CaseItem
from tests.verdicts.items import Item, not_passing, profile_named, run, told, whole_items
from tests.verdicts.variants import Variant

FULL = profile_named()
CALLS = ("26.9.2", "26.9.3", "26.9.4", "26.9.5", "26.9.7", "26.9.8")
WRONG_ANSWERS = ("26.8.1.4.5.3", "26.8.1.4.5.4")


def with_only(*services, pics=(), **pixit):
    answers = {each.mnemonic: each in services for each in Service}
    return Variant(pics=answers | dict(pics), pixit=pixit).profile


def faulty(name):
    return ReferenceDevice(FAULTS[name].parts)


def first(profile, clause, device=None):
    return run(whole_items(profile, clause)[0], profile, device or ReferenceDevice())


@pytest.mark.parametrize("services", [("BS26", "BS25"), ("BS61", "TS61"), ("TS12",)], ids=str)
def test_the_structured_calls_need_a_teleservice(services):
    assert whole_items(with_only(*services), *CALLS) == []


def test_the_structured_calls_of_an_ms_without_telephony_are_fax_calls():
    profile = with_only("BS26", "TS62", "TS61")
    found = whole_items(profile, *CALLS)
    assert [item.case for item in found] == list(CALLS)
    assert not_passing(run(item, profile, ReferenceDevice()) for item in found) == []
    result = first(profile, "26.9.4", faulty("user-never-attached"))
    assert (result.verdict, result.step) == ("fail", "20")


@pytest.mark.parametrize("outgoing", [True, False])
@pytest.mark.parametrize("mode", ["speech", "data"])
def test_dtmf_in_the_speech_phase_of_a_dual_service(mode, outgoing):
    pics = {"TSPC_AddInfo_MOsvc": outgoing}
    profile = with_only("BS26", "BS61", pics=pics, dual_first_mode=mode, dtmf_characters="#")
    assert first(profile, "26.8.1.4.1.1").verdict == "pass"
    assert first(profile, "26.8.1.4.1.1", faulty("wrong-dtmf-digit")).verdict == "fail"


@pytest.mark.parametrize("mode", ["speech", "data"])
def test_u12_in_the_speech_phase_of_a_dual_service(mode):
    assert first(with_only("BS26", "TS61", dual_first_mode=mode), "26.8.1.2.8.1").verdict == "pass"


@pytest.mark.parametrize(
    ("clause", "verdict"), [("26.8.1.2.2.2", "fail"), ("26.8.1.4.5.2", "pass")]
)
def test_the_dtmf_capability_of_a_dual_service(clause, verdict):
    """Only 26.8.1.4.5.10 leaves it open."""
    assert first(with_only("BS61"), clause, faulty("setup-without-dtmf")).verdict == verdict


@pytest.mark.parametrize(
    ("service", "element", "octets", "verdict"),
    [
        ("TS11", "hlc_1", "", "pass"),
        ("TS11", "hlc_1", "91", "fail"),
        ("TS11", "hlc_1", "d1 84", "pass"),  # a national coding standard
        ("TS11", "llc_1", "80 90 a3", "pass"),
        ("TS62", "hlc_1", "91 84", "pass"),
        ("TS62", "hlc_1", "91 81", "fail"),
        ("TS62", "llc_1", "90 90 a3", "pass"),
        ("TS62", "llc_1", "80 90", "fail"),
        ("BS26", "hlc_1", "91 b2", "pass"),
        ("BS26", "llc_1", "88 90 21 48 40 bb", "pass"),
        ("BS26", "llc_1", "08 80 90 21 48 40 bb", "pass"),  # with octet 3a
        ("BS26", "llc_1", "88 90 21 45 20 bb", "fail"),  # 4800 bit/s
        ("BS26", "llc_1", "88 90 21 08 40 bb", "fail"),  # synchronous
        ("BS26", "llc_1", "80 90", "fail"),
    ],
)
def test_the_contents_of_llc_and_hlc(service, element, octets, verdict):
    class Compatible(Call):
        def setup(self):
            return replace(super().setup(), **{element: bytes.fromhex(octets)})

    profile = with_only(service, connection_element="transparent")
    result = first(profile, "26.8.1.2.2.2", Variant((Compatible,)).device)
    assert result.verdict == verdict, told(result)


@pytest.mark.parametrize("clause", WRONG_ANSWERS)
@pytest.mark.parametrize("seconds", [20, 300])
def test_t323_decides_nothing_after_a_wrong_answer(clause, seconds):
    assert first(FULL, clause, ReferenceDevice(Parts(Timers(t323=seconds)))).verdict == "pass"


def test_a_users_case_can_wait_for_t323_after_a_wrong_answer():
    @case("1", "T323 goes on")
    def own(ss):
        call = DualCall.set_up(ss, Service.BS61, dial=1, request=1)
        call.expect_modify(15)
        call.complete(16, call.old_bearer)
        call.expect_t323_still_runs(17)

    item = Item(own, {}, CaseItem(declaration_of(own), {}, ()), isolated=False)
    assert run(item, FULL, ReferenceDevice()).verdict == "pass"
    assert run(item, FULL, faulty("wrong-answer-stops-t323")).verdict == "fail"


@pytest.mark.parametrize(
    ("is_of_the_call", "verdict"), [(True, "inconclusive"), (False, "pass")], ids=["CC", "RR"]
)
def test_a_message_that_does_not_come_again_is_no_fail(is_of_the_call, verdict):
    class Once(Call, SeesStation):
        def change_mode(self):
            super().change_mode()
            self.me.clock.after(5, self._send_it)

        def _send_it(self):
            assert self.state is State.U26
            if is_of_the_call:
                self.send(cc.StatusEnquiry())
            else:
                self.station.rr.send(rr.ClassmarkChange(classmark=self.me.classmark))

    result = first(FULL, WRONG_ANSWERS[0], Variant((Once,)).device)
    assert result.verdict == verdict, told(result)


@pytest.mark.parametrize(("fault", "verdict"), [(None, "pass"), ("no-ringing", "inconclusive")])
def test_ringing_is_looked_for_though_the_pics_declares_none(fault, verdict):
    profile = Variant(pics={"TSPC_AddInfo_AlertInd": False}).profile
    assert first(profile, "26.9.5", fault and faulty(fault)).verdict == verdict


def test_an_imei_that_the_pixit_lacks_is_not_taken_to_be_correct():
    values = {name: value for name, value in FULL.pixit_values.items() if name != "imei"}
    result = first(replace(FULL, pixit_values=values), "26.9.6.2.2")
    assert (result.verdict, result.step) == ("inconclusive", "5"), told(result)


def test_a_pics_without_a_speech_version_means_full_rate_version_1():
    profile = Variant(
        base="emergency-only", pics={"TSPC_AddInfo_Full_rate_version_1": False}
    ).profile
    assert first(profile, "26.9.6.1.1").verdict == "pass"
