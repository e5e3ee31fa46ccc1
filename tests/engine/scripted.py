"""The step engine on a radio that only does what a test tells it."""

from dataclasses import replace

from pytest_gsmconf.codec import UnknownMessage, cc, encode, mm, rr
from pytest_gsmconf.codec.cc_elements import Cause, CauseValue
from pytest_gsmconf.codec.common import Classmark2, MobileIdentity
from pytest_gsmconf.codec.message import Sequenced
from pytest_gsmconf.radio.clock import Clock
from pytest_gsmconf.simulator.engine.core import Setting
from pytest_gsmconf.simulator.engine.steps import Steps
from pytest_gsmconf.simulator.engine.subscriber import Subscriber
from pytest_gsmconf.simulator.engine.trace import Kind, Phase, Trace
from tests.verdicts.items import profile_named

CLASSMARK = Classmark2.decode(bytes.fromhex("331f01"), [])
IDENTIFIED = {"cksn": 1, "classmark": CLASSMARK, "identity": MobileIdentity.tmsi(1)}
PAGING_RESPONSE = rr.PagingResponse(**IDENTIFIED)
CLASSMARK_CHANGE = rr.ClassmarkChange(classmark=CLASSMARK)
DISCONNECT = cc.Disconnect(cause=Cause(CauseValue.NORMAL_CLEARING, location=0))


def request(service):
    return mm.CmServiceRequest(service_type=service, **IDENTIFIED)


def status(state, **header):
    cause = Cause(CauseValue.RESPONSE_TO_STATUS_ENQUIRY)
    return cc.Status(cause=cause, state=state, **header)


class Keypad:
    def __init__(self):
        self.performed = []

    def perform(self, action):
        self.performed.append(action)

    def shows(self, sign):
        return False


class ScriptedRadio(Steps):
    """`sent` has each message of a step with its link, and `answers` those outside the steps."""

    connected, settling_seconds = False, 0.1

    def __init__(self, waivers=()):
        setting = Setting(profile_named(), Clock(), Trace(), "1", frozenset(waivers), contents={})
        super().__init__(setting, Subscriber())
        self.connect_mmi(Keypad())
        self.sent, self.answers, self._numbered = [], [], 0

    @classmethod
    def connected_in_body(cls, **how):
        ss = cls(**how)
        ss.connected = True
        ss.ms_sends(PAGING_RESPONSE)
        ss.expect(1, rr.PagingResponse)
        ss.enter(Phase.BODY)
        return ss

    def ms_sends(self, *messages, after=0.5):
        """One every 0.1 s. Octets go as they are, and a message gets its N(SD)."""
        for index, message in enumerate(messages):
            self.clock.after(after + index / 10, lambda message=message: self._receive(message))

    def _receive(self, message):
        if isinstance(message, Sequenced) and not isinstance(message, UnknownMessage):
            message = replace(message, send_sequence=self._numbered % 4)
            self._numbered += 1
        octets = message if isinstance(message, bytes) else encode(message)
        self.inbox.put_message(self.clock.now, self.new_event(Kind.UPLINK, octets=octets), None)

    @property
    def steps_of_messages(self):
        events = (e for e in self.trace.events if e.kind is Kind.UPLINK and e.phase is Phase.BODY)
        return [(event.text, event.step) for event in events]

    def transmit(self, message, octets, link):
        self.sent.append((message, link))
        self.record(Kind.DOWNLINK, message.NAME)

    def send_outside_steps(self, message):
        self.answers.append(message)

    def misplaced(self, arrival):
        return None

    def _serve_access(self):
        return False

    def start_up(self, *, fresh):
        raise NotImplementedError

    postamble = switch_off = start_up
