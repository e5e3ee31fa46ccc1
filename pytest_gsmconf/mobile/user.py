"""The user interface of the reference MS."""

from datetime import timedelta

from .. import mmi
from ..codec.cc_elements import State
from ..codec.common import IdentityType, MobileIdentity, Plmn
from ..codec.gcc import PRIORITY_CODES, GroupState
from .cc import Call, CallControl
from .equipment import Equipment
from .groups import GroupCallControl, GroupRr, Notification, Notifications
from .network_time import NetworkTime
from .plmn import PlmnSelection
from .power import Power
from .short_messages import ShortMessages
from .sim import Sim
from .supplementary import SupplementaryServices


class User:
    """An `Mmi`. Like a handset, it ignores a key that has no meaning at the time."""

    def __init__(self, me: Equipment) -> None:
        self.me = me

    def wire(
        self,
        *,
        sim: Sim,
        power: Power,
        plmns: PlmnSelection,
        time: NetworkTime,
        cc: CallControl,
        services: SupplementaryServices,
        sms: ShortMessages,
        gcc: GroupCallControl,
        group_rr: GroupRr,
        notifications: Notifications,
    ) -> None:
        self.sim = sim
        self.power = power
        self.plmns = plmns
        self.time = time
        self.cc = cc
        self.services = services
        self.sms = sms
        self.gcc = gcc
        self.group_rr = group_rr
        self.notifications = notifications

    @property
    def calls(self) -> list[Call]:
        return self.cc.calls

    @property
    def notified(self) -> list[Notification]:
        return [each for each in self.notifications.current if not each.answered]

    @property
    def joined(self) -> Notification | None:
        return self.group_rr.call

    def perform(self, action: mmi.Action) -> None:
        cc, gcc = self.cc, self.gcc
        active = cc.in_state(State.U10)
        match action:
            case mmi.Dial(number=number, service=service, data_first=data_first):
                cc.dial(number, service, data_first=data_first)
            case mmi.Answer() if ringing := cc.in_state(State.U7):
                ringing.answer()
            case mmi.HangUp() | mmi.ReturnToIdle():
                cc.refusing &= isinstance(action, mmi.HangUp)
                cc.hang_up()
                gcc.leave()
            case mmi.RefuseCalls():
                cc.refusing = True
            case mmi.PressKey(character=character) if active:
                active.dtmf.press(character)
            case mmi.ReleaseKey() if active:
                active.dtmf.release()
            case mmi.ChangeMode() if active:
                active.change_mode()
            case mmi.JoinCall(reference=reference, vgcs=vgcs):
                gcc.join(reference, vgcs)
            case mmi.RejectCall(reference=reference, vgcs=vgcs):
                gcc.reject(reference, vgcs)
            case mmi.StartCallWith(reference, vgcs, priority, immediate, information):
                gcc.start(reference, vgcs, priority, immediate, information)
            case mmi.StartCall(reference=reference, vgcs=vgcs):
                gcc.start(reference, vgcs)
            case mmi.RequestUplink():
                gcc.request_uplink()
            case mmi.ReleaseUplink():
                gcc.release_uplink()
            case mmi.LeaveCall():
                self.group_rr.leave()
            case mmi.TerminateCall():
                gcc.terminate()
            case mmi.RejectPaging():
                self.notifications.reject_paging()
            case mmi.QueryCallForwarding():
                self.services.query_forwarding()
            case mmi.SendShortMessage():
                self.sms.submit()
            case _:
                self._perform_on_subscription(action)

    def _perform_on_subscription(self, action: mmi.Action) -> None:
        match action:
            case mmi.SwitchOff():
                self.power.switch_off()
            case mmi.RemovePower():
                self.power.remove_power()
            case mmi.SwitchOn() | mmi.RestorePower():
                self.power.switch_on()
            case mmi.RemoveSim():
                self.power.remove_sim()
            case mmi.InsertSim():
                self.power.insert_sim()
            case mmi.ChangeSim(imsi=imsi):
                self.sim.imsi = MobileIdentity(IdentityType.IMSI, imsi)
                self.sim.forget_registration()
                self.power.remove_power()
                self.power.switch_on()
            case mmi.SetSearchPeriod(minutes=minutes):
                self.sim.search_minutes = minutes
            case mmi.SetPlmnSelector(plmns=plmns):
                rest = self.sim.preferred_plmns[len(plmns) :]
                self.sim.preferred_plmns = (*(Plmn(*each) for each in plmns), *rest)
            case mmi.SelectPlmn(mcc=mcc, mnc=mnc):
                self.plmns.select_manually(Plmn(mcc, mnc))
            case mmi.SelectAutomatically():
                self.plmns.select_automatically()

    def shows(self, sign: mmi.Sign) -> bool:
        match sign:
            case mmi.AlertingTone():
                return any(call.sounds_alerting for call in self.cc.calls)
            case mmi.Ringing():
                return self.cc.in_state(State.U7) is not None
            case mmi.CalledNumber(number=number):
                return any(call.number == number for call in self.cc.calls)
            case mmi.DtmfTone():
                return any(call.dtmf.indicated for call in self.cc.calls)
            case mmi.Notified(reference=reference, vgcs=vgcs):
                return any((n.reference, n.vgcs) == (reference, vgcs) for n in self.notified)
            case mmi.AnyNotification():
                return bool(self.notified)
            case mmi.Talking():
                return self.group_rr.transmits or self.gcc.state() is GroupState.U2SL
            case mmi.UplinkRefused():
                return self.group_rr.refused
            case mmi.SpeakPrompt():
                return self.gcc.prompts
            case mmi.Paged(priority=level):
                code = self.notifications.paged
                return code is not None and (not level or code == PRIORITY_CODES.get(level, 0))
            case mmi.RequestRefused():
                return self.gcc.refused
            case mmi.LocalTime(time=time):
                local = self.time.local
                return local is not None and time <= local < time + timedelta(minutes=30)
            case mmi.TimeZone(hours=hours):
                return self.time.zone == timedelta(hours=hours)
            case mmi.SummerTime(hours=hours):
                return self.time.summer_hours == hours
        raise mmi.BenchError(f"the reference MS cannot show {sign}")
