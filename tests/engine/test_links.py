"""Background messages and SAPI 3, through our own base station and the reference MS."""

import pytest

from pytest_gsmconf.cases import Default
from pytest_gsmconf.cases.declaration import Declaration
from pytest_gsmconf.cases.procedures import active_call
from pytest_gsmconf.codec import UnknownMessage, encode, rr
from pytest_gsmconf.codec.lapdm import Frame, FrameType, decode_frame, encode_frame
from pytest_gsmconf.codec.message import Discriminator
from pytest_gsmconf.radio import primitives as l1
from pytest_gsmconf.simulator.engine.core import StepFailure
from pytest_gsmconf.simulator.engine.trace import Phase, Trace
from pytest_gsmconf.simulator.engine.transaction import Transaction
from tests.verdicts.items import profile_named, rig_for
from tests.verdicts.wiring import Tap, Tapped

CP_DATA = UnknownMessage(discriminator=Discriminator.SMS, type_code=1, ti=4, body=b"\x00")
CP_ACK = UnknownMessage(discriminator=Discriminator.SMS, type_code=4)
SABM = Frame(FrameType.SABM, 0, True, sapi=3)
DATA = Frame(FrameType.I, 0, information=encode(CP_DATA), sapi=3)


class Sapi3(Tap):
    """It sends the frames that a test gives it, and keeps those that come on SAPI 3."""

    def __init__(self, bench):
        super().__init__(bench)
        self.frames, self.answers_sabm = [], True

    def request(self, request):
        if isinstance(request, l1.Tune):
            self.channel = request.channel
        super().request(request)

    def send(self, *frames, sacch):
        for frame in frames:
            octets = bytes(2) + encode_frame(frame, 21) if sacch else encode_frame(frame)
            self.layer1.request(l1.SendBlock(self.channel, sacch, octets))

    def indicate(self, block):
        dedicated = isinstance(block, l1.Block) and block.channel not in (l1.BCCH, l1.CCCH)
        octets = dedicated and block.octets and block.octets[2 * block.sacch :]
        if not (octets and octets[0] >> 2 == 3):
            super().indicate(block)
            return
        self.frames.append(frame := decode_frame(octets))
        if frame.type is FrameType.SABM and self.answers_sabm:
            self.send(Frame(FrameType.UA, 1, True, sapi=3), sacch=block.sacch)


def connected(*, on_tch):
    taps = []
    rig = rig_for(profile_named(), Tapped(tap=lambda bench: taps.append(Sapi3(bench)) or taps[0]))
    ss = rig.simulator(Declaration(max_seconds=60), "links", Trace())
    rig.start(ss)
    active_call(ss) if on_tch else ss.page("1-4")
    ss.enter(Phase.BODY)
    ss.wait(1, 1)
    return ss, taps[0]


both_channels = pytest.mark.parametrize("on_tch", [False, True], ids=["SDCCH", "TCH"])


@both_channels
def test_a_measurement_report_is_traced_only_if_a_step_takes_it(on_tch):
    ss, _ = connected(on_tch=on_tch)
    ss.expect(2, rr.MeasurementReport)
    ss.wait(3, 2)
    (event,) = (each for each in ss.trace.events if each.text == "MEASUREMENT REPORT")
    assert (event.step, event.channel) == ("2", f"SACCH of {ss.main}")
    with ss.suspended(Default.MEASUREMENT_REPORTS), pytest.raises(StepFailure, match="MEASUREMENT"):
        ss.wait(4, 2)


@both_channels
def test_cp_data_fails_a_wait_for_no_message_and_the_link_alone_does_not(on_tch):
    ss, ms = connected(on_tch=on_tch)
    ms.send(SABM, sacch=on_tch)
    ss.wait(2, 2)
    ms.send(DATA, sacch=on_tch)
    with pytest.raises(StepFailure, match="49 01 00"):
        ss.wait(3, 2)


@both_channels
def test_a_transaction_on_sapi_3(on_tch):
    ss, ms = connected(on_tch=on_tch)
    ms.send(SABM, DATA, sacch=on_tch)
    transaction = Transaction(ss, discriminator=Discriminator.SMS)
    transaction.expect_first(2, UnknownMessage, type_code=1)
    transaction.send(3, CP_ACK)
    ss.clock.run_until(bool, ss.clock.now)
    assert [each.information.hex() for each in ms.frames if each.information] == ["c904"]


def test_a_short_message_on_the_facch_is_on_the_wrong_link():
    ss, ms = connected(on_tch=True)
    ms.send(SABM, DATA, sacch=False)
    with pytest.raises(StepFailure, match="on the SACCH"):
        ss.expect(2, UnknownMessage, discriminator=Discriminator.SMS)


@both_channels
def test_the_ss_establishes_sapi_3_for_its_first_message(on_tch):
    ss, ms = connected(on_tch=on_tch)
    Transaction(ss, incoming=True).send(2, CP_DATA)
    assert [each.type for each in ms.frames] == [FrameType.SABM, FrameType.I]


def test_an_ms_that_does_not_answer_that_sabm_fails():
    ss, ms = connected(on_tch=False)
    ms.answers_sabm = False
    with pytest.raises(StepFailure, match="UA on SAPI 3"):
        Transaction(ss, incoming=True).send(2, CP_DATA)
