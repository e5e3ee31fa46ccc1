"""Mobile stations that differ from the reference MS, and that the specifications all allow."""

from dataclasses import dataclass, field, replace

from pytest_gsmconf.codec import broadcast, cc, encode, gcc, mm, rr
from pytest_gsmconf.codec.bearer import BearerCapability, Transfer
from pytest_gsmconf.codec.cc_elements import Cause, CauseValue, CcCapabilities, State
from pytest_gsmconf.codec.message import MmMessage
from pytest_gsmconf.codec.rr_elements import ChannelType
from pytest_gsmconf.devices.reference import ReferenceDevice
from pytest_gsmconf.mmi import JoinCall, Notified, RequestRefused, Talking
from pytest_gsmconf.mobile.cc import Call, CallControl, Dtmf
from pytest_gsmconf.mobile.cc.dtmf import Tone
from pytest_gsmconf.mobile.faults.fault import parts_with
from pytest_gsmconf.mobile.groups import GroupCallControl, GroupRr
from pytest_gsmconf.mobile.mm import MobilityManagement
from pytest_gsmconf.mobile.power import Power
from pytest_gsmconf.mobile.rr import ChannelChange, RadioResource
from pytest_gsmconf.mobile.sim import Sim
from pytest_gsmconf.mobile.user import User
from pytest_gsmconf.radio import primitives as l1
from pytest_gsmconf.radio.datalink import N201, LinkState
from pytest_gsmconf.radio.tdma import FRAME, frame_at
from tests.verdicts.items import profile_named


@dataclass(frozen=True)
class Variant:
    """`pics` and `pixit` are changes to the profile `base`. `cases` are the clauses concerned."""

    parts: tuple[type, ...] = ()
    pics: dict = field(default_factory=dict)
    pixit: dict = field(default_factory=dict)
    base: str | None = None
    cases: tuple[str, ...] = ()

    @property
    def profile(self):
        usual = profile_named(self.base)
        answers, values = {**usual.answers, **self.pics}, {**usual.pixit_values, **self.pixit}
        return replace(usual, answers=answers, pixit_values=values)

    @property
    def device(self):
        return ReferenceDevice(parts_with(*self.parts))


def _extended(message, elements):
    return replace(message, other_elements=message.other_elements + bytes.fromhex(elements))


class UnknownElements(RadioResource):
    """TS 24.008 8.6.1, TS 44.018 8.6.1: one with a length, and one of a single octet."""

    def octets_of(self, message):
        single = "95" if isinstance(message, gcc.GroupStatus) else "b5"  # which that one knows
        extended = encode(_extended(message, f"6b 02 00 ff {single}"))
        in_sabm = self.channel.link.state is LinkState.IDLE
        return encode(message) if in_sabm and len(extended) > N201 else extended


class OptionalElements(RadioResource):
    """All that TS 51.010-1 26.8.4 leaves open."""

    def octets_of(self, message):
        normal = Cause(CauseValue.NORMAL_CLEARING)
        match message:
            case cc.Setup(bearer_2=None) if message.bearer_1.is_speech:
                message = replace(message, hlc_1=bytes.fromhex("91 81"))
            case cc.Connect():
                message = _extended(message, "4d 03 80 50 31")  # connected subaddress
            case cc.Release(cause=None) | cc.ReleaseComplete(cause=None):
                message = replace(message, cause=normal)
            case cc.Release():
                message = replace(message, second_cause=Cause(CauseValue.TIMER_EXPIRY))
            case cc.Disconnect(cause=Cause(value=CauseValue.TIMER_EXPIRY)):
                message = replace(message, cause=replace(message.cause, diagnostics=b"303"))
            case cc.Status(cause=Cause(value=CauseValue.MESSAGE_TYPE_UNKNOWN)):
                message = replace(message, cause=replace(message.cause, diagnostics=b"\x04"))
            case mm.CmServiceRequest():
                message = replace(message, priority=1)
        return encode(message)


class Phase2(RadioResource):
    """GSM 04.08: revision level 01, no SS screening, and N(SD) of one bit."""

    sequence_modulus = 2

    def __init__(self, me):
        super().__init__(me)
        self.me.classmark = replace(self.me.classmark, revision=1, ss_screening=0)


class LateRelease(RadioResource):
    """What TS 24.008 has added from R99 to Release 10."""

    sequence_modulus = 4

    def __init__(self, me):
        super().__init__(me)
        flags = ("classmark_3", "location_services", "ucs2", "service_prompt", "short_messages")
        self.me.classmark = replace(self.me.classmark, **dict.fromkeys(flags, True))

    def octets_of(self, message):
        match message:
            case cc.Setup() | cc.CallConfirmed():
                # One bearer, PCP and ENICM; then the stream identifier and the codec list.
                capabilities = CcCapabilities(True, 0b0001_011, b"\x01")
                message = replace(
                    message, capabilities=capabilities, bearer_1=_with_ctm(message.bearer_1)
                )
                message = _extended(message, "2d 01 01  40 08 04 02 60 00 00 02 1f 00")
            case cc.Connect():
                message = _extended(message, "2d 01 01")
            case mm.CmServiceRequest():
                message = _extended(message, "c2 d0")  # update parameters, device properties
            case mm.LocationUpdatingRequest():
                message = _extended(message, "d0 e1")  # device properties, feature support
            case rr.PagingResponse():
                message = _extended(message, "c1")
        return encode(message)


def _with_ctm(bearer):
    """Text telephony in octet 3a, which names AMR-WB, a version that the PICS has no item for."""
    if not bearer or len(bearer.groups[0]) < 2:
        return bearer
    first, *versions = bearer.groups[0]
    return BearerCapability((bytes([first, 0x20 | 0b1000, *versions]),))


def counting_modulo(modulus):
    return type("Counting", (RadioResource,), {"sequence_modulus": modulus})


def using_ti(ti):
    return type("OwnTi", (CallControl,), {"new_ti": lambda self: ti})


class EarlyClassmark(RadioResource):
    """TS 44.018 3.3.1.1.4.1 and 3.3.1.1.4.2: it comes before any answer."""

    def connect(self, purpose, first):
        super().connect(purpose, first)
        self._classmark_due = True

    def on_link_established(self):
        if vars(self).pop("_classmark_due", False):
            self.send(rr.ClassmarkChange(classmark=self.me.classmark, classmark_3=b"\x60\x14\x00"))
            self.send(rr.UtranClassmarkChange(classmark=bytes(30)))
            self.send(rr.GprsSuspensionRequest(tlli=bytes(4), routeing_area=bytes(6), cause=0))
        super().on_link_established()


class CrossingRequest(RadioResource):
    """The next CHANNEL REQUEST is out before the MS has read the answer to the first."""

    def on_common_block(self, message, frame):
        act = super().on_common_block
        if isinstance(message, broadcast.ImmediateAssignment):
            self.me.clock.after(0.5, lambda: act(message, frame))
        else:
            act(message, frame)


class AccessOnSacchToo(ChannelChange):
    """TS 44.018 3.4.4.2: bursts on the SACCH, before the last one on the main channel."""

    _sent = 0
    _on_sacch = False

    def send_access(self, reference):
        self._sent += 1
        self._on_sacch = self._sent == 2
        number = self.channel.current.description.number
        self.me.layer1.request(l1.SendBurst(reference, channel=number, sacch=self._on_sacch))

    def on_burst_sent(self):
        if self._on_sacch:
            self.send_access(self.command.reference)
        else:
            super().on_burst_sent()


class AccessInOwnFrames(ChannelChange):
    """TS 45.002 7: a TCH/H has every other frame, and no TCH has frames 12 and 25."""

    def on_burst_sent(self):
        half = self.command.channel.kind is ChannelType.TCH_H
        unused = (frame_at(self.me.clock.now) + 1) % 13 == 12
        self.me.clock.after((half + unused) * FRAME, super().on_burst_sent)


class StrictT3240(MobilityManagement):
    """TS 24.008 11.2.1: paging starts it, MM messages start it anew, and only a call stops it."""

    def on_connected(self):
        super().on_connected()
        super().await_release()

    def await_release(self):
        if not self._t3240.running or self.connections:
            super().await_release()

    def on_message(self, message):
        super().on_message(message)
        if self._t3240.running and isinstance(message, MmMessage | cc.Setup):
            super().await_release()


class SetupOf26_9_9(Call):
    """What that clause allows and 26.8.4 does not."""

    def setup(self):
        setup = super().setup()
        if isinstance(setup, cc.EmergencySetup):
            return setup
        return replace(setup, capabilities=None, clir_suppression=True)


class NewModeFramesInU26(CallControl):
    """Only the old mode is forbidden."""

    def attach_user(self):
        call, access = self.in_state(State.U26), self.mm.access
        if call and access.carries(call.bearers[1]):
            access.attach_user(uplink=True, downlink=False)
        else:
            super().attach_user()


class ShortTone(Dtmf):
    TONE_SECONDS = 0.07

    @property
    def indicated(self):
        return self.tone is Tone.ON


class BriefSigns(User):
    """A beep of 0.2 s tells of a notification, a refusal, or the right to talk."""

    def __init__(self, me):
        super().__init__(me)
        self._began = {}

    def perform(self, action):
        self._began.pop(RequestRefused(), None)
        if isinstance(action, JoinCall):  # a later notification of this call is a new one
            self._began.pop(Notified(action.reference, action.vgcs), None)
        super().perform(action)

    def shows(self, sign):
        if not isinstance(sign, Notified | RequestRefused | Talking):
            return super().shows(sign)
        if not super().shows(sign):
            self._began.pop(sign, None)
            return False
        return self.me.clock.now < self._began.setdefault(sign, self.me.clock.now) + 0.2


class TalkerReleasesLocally(GroupRr):
    """TS 44.018 3.4.13.4."""

    def on_preempted(self):
        self.channel.link.release_locally()
        self._listen_again()

    def _disconnect_when_acknowledged(self):
        if self.channel.link.all_acknowledged:
            self.channel.link.release_locally()
            self.rr.on_link_released()
        else:
            super()._disconnect_when_acknowledged()


class TalkerMutes(GroupRr):
    """The downlink holds the talker's own echo."""

    def on_uplink_taken(self):
        super().on_uplink_taken()
        self.channel.attach_user(uplink=True, downlink=False)


class TalkerCountsOn(GroupRr):
    """The caller's N(SD) runs on over TALKER INDICATION."""

    def _on_grant(self):
        counts = self.mm._sent.copy()
        super()._on_grant()
        if self.user.started:
            self.mm._sent.update(counts)


class UplinkOnlyForStatus(GroupCallControl):
    """A listener that has answered GET STATUS gives the uplink back."""

    def on_unacknowledged(self, message):
        if isinstance(message, gcc.GetStatus) and self.is_addressed(message):
            self._when_linked(lambda: (self.on_message(message), self.release_uplink()))


class CountingUsim(Sim):
    """It has been used before, and takes only a sequence number above its highest."""

    highest = 0x1234_5678

    def sqn_ahead_of(self, sqn, amf):
        if int.from_bytes(sqn) <= self.highest or super().sqn_ahead_of(sqn, amf):
            return self.highest.to_bytes(6)
        self.highest = int.from_bytes(sqn)
        return None


class AudioModem(CallControl):
    """It takes data calls of 3.1 kHz, and none of UDI."""

    def on_setup(self, setup):
        if setup.bearer_1.transfer is Transfer.UNRESTRICTED_DIGITAL:
            self.refuse(setup, CauseValue.INCOMPATIBLE_DESTINATION)
        else:
            super().on_setup(setup)


class SlowShutdown(Power):
    """It closes its applications first, and reads the BCCH meanwhile."""

    def _detach(self):
        if not self.detaching:
            self.detaching = True
            self.me.clock.after(12, lambda: self.mm.detach(self._restart))


GROUPS_IN_AN_AREA = {
    "group_call_area": 10001,
    "active_groups": (200, 299, 500, 555, 599),
    "inactive_groups": (201,),
}

VARIANTS = {
    "T3240 by the book": Variant((StrictT3240,)),
    "SETUP of 26.9.9": Variant(
        (SetupOf26_9_9,),
        cases=("26.8.2", "26.9.2", "26.9.3", "26.14", "26.16.4", "26.16.4a", "26.16.7", "10.1.4"),
    ),
    "frames of the new mode in U26": Variant((NewModeFramesInU26,), cases=("26.8.1.4.5",)),
    "a tone of 70 ms": Variant(
        (ShortTone,), pixit={"dtmf_key_held": False}, cases=("26.8.1.4.1", "10.1.4.1")
    ),
    "a slow shutdown": Variant((SlowShutdown,), cases=("26.2.2", "26.2.4")),
    "brief signs": Variant((BriefSigns,), cases=("26.14",)),
    "a talker that sends no DISC": Variant((TalkerReleasesLocally,), cases=("26.14",)),
    "a talker that mutes": Variant((TalkerMutes,), cases=("26.14",)),
    "a talker that counts on": Variant((TalkerCountsOn,), cases=("26.14.6", "26.14.7")),
    "the uplink only for STATUS": Variant((UplinkOnlyForStatus,), cases=("26.14.7.2",)),
    "a USIM": Variant(pixit={"authentication": "usim-34.108", "res_octets": 8}),
    "a USIM that counts": Variant((CountingUsim,), pixit={"authentication": "usim-34.108"}),
    "data calls of 3.1 kHz": Variant(
        (AudioModem,), pixit={"incoming_data_transfer": "3.1kHz"}, base="data-only"
    ),
    "data first": Variant(pixit={"dual_first_mode": "data"}, cases=("26.8.1.4.5",)),
    "a group call area": Variant(pixit=GROUPS_IN_AN_AREA, cases=("26.14",)),
    "a broadcast call area": Variant(pixit=GROUPS_IN_AN_AREA, base="vbs-only", cases=("26.14",)),
    "unknown elements": Variant((UnknownElements,)),
    "optional elements": Variant((OptionalElements,)),
    "phase 2 coding": Variant((Phase2,)),
    "late release coding": Variant((LateRelease,)),
    **{f"TI {ti:03b}": Variant((using_ti(ti),)) for ti in range(1, 7)},
    "early classmark sending": Variant(
        (EarlyClassmark,), {"TSPC_Controlled_Early_Classmark_Sending": True}
    ),
    "repeated access bursts": Variant((CrossingRequest, AccessOnSacchToo)),
    "access bursts in the channel's own frames": Variant(
        (AccessInOwnFrames,), cases=("26.9.7", "26.9.8", "26.16.5")
    ),
    "immediate connect": Variant(
        pics={"TSPC_AddInfo_ImmConn": True, "TSPC_AddInfo_NoimmConn": False, "pc_ImmConnect": True}
    ),
    "immediate connect for telephony": Variant(
        pics={"pc_ImmConnect": True}, pixit={"immediate_connect_services": ("TS11",)}
    ),
    "A5/3": Variant(pixit={"cipher": "A5/3"}),
}
