"""The call control commands of TS 27.007 clause 6, and +CLCC."""

from ..codec.cc_elements import State
from ..devices.mmis.at.actions import CALL_MODES, SPEEDS, V32_9600
from ..mmi import Answer, CalledNumber, ChangeMode, Dial, HangUp, RefuseCalls, Ringing
from ..mobile import MobileStation
from ..mobile.cc import Call
from ..pics import Service
from .interpreter import CONNECT, ERROR, Interpreter, Pending, Refused

_EMERGENCY_NUMBERS = ("112", "911")  # TS 22.101 10.1.1
_RING_SECONDS = 3
# <stat> of +CLCC. A call that is not yet offered, or is being cleared, is not listed.
_STATUS = {
    **dict.fromkeys((State.U8, State.U10, State.U26), 0),
    **dict.fromkeys((State.U0_1, State.U1, State.U3), 2),
    State.U4: 3,
    State.U7: 4,
}
_DIALLING, _ALERTING, _WAITING = 2, 3, 5
# <mode> of +CLCC for a dual service in speech. In its other mode it is three more.
_DUAL_MODES = {Service.BS81: 3, Service.BS61: 4, Service.TS61: 5}


class CallCommands:
    def __init__(self, modem: Interpreter, ms: MobileStation) -> None:
        self._modem, self._ms, self._user = modem, ms, ms.user
        # The calls whose end is to be reported.
        self._reported: list[Call] = []
        self._next_ring = 0.0
        modem.setting("+CVHU", "[012]", 1)
        modem.setting("+CRC", "[01]", 0)
        modem.setting("+COLP", "0", 0)
        modem.setting("+CMOD", "[0-3]", 0)
        modem.setting("+FCLASS", "[01]", 0)
        modem.setting("+CBST", r"\d{1,3},[01],[0-3]", V32_9600, 0, 1)
        modem.command(r"D(\+?[0-9]{1,40})(;?)", self._dial)
        modem.command("D", self._change_to_data)
        modem.command("A", self._answer)
        modem.command("H0?", self._hook)
        modem.command("O0?", self._go_online)
        modem.command(r"\+CHUP", self._hang_up)
        modem.command(r"\+CLCC", self._list)
        modem.command(r"\^REFUSE=([01])", self._refuse)
        modem.command(r"\^SPEECH", self._change_to_speech)
        modem.watchers.append(self._watch)

    def _service(self, number: str, *, voice: bool) -> Service:
        """Of those in the PICS, the one that the settings select."""
        modem = self._modem
        (mode,), (fax,), (speed, synchronous, _) = modem["+CMOD"], modem["+FCLASS"], modem["+CBST"]
        if voice and number in _EMERGENCY_NUMBERS:
            wanted = [Service.TS12, Service.TS11]
        elif mode:
            wanted = [each for each, value in CALL_MODES.items() if value == mode]
            wanted = [each for each in wanted if voice or each is not Service.BS81]
        elif voice or fax:
            wanted = [Service.TS11 if voice else Service.TS62]
        else:
            speed = SPEEDS[9600] if speed == V32_9600 else speed
            wanted = [
                each
                for each in Service
                if not (each.is_speech or each.is_dual or each.is_fax)
                and (SPEEDS[each.user_rate], each.asynchronous) == (speed, not synchronous)
            ]
        for service in wanted:
            if service in self._ms.profile.services:
                return service
        raise Refused

    def _dial(self, number: str, voice: str) -> Pending | None:
        service = self._service(number, voice=bool(voice))
        if self._user.calls:
            raise Refused
        self._modem.set("+CMOD", 0)  # it holds for one call (6.4)
        self._user.perform(Dial(number, service, service.is_dual and not voice))
        return self._follow(self._user.calls[0]) if self._user.calls else None

    def _answer(self) -> Pending | None:
        if not (call := self._ms.cc.in_state(State.U7)):
            return self._change_to_data()
        self._modem.set("+CMOD", 0)
        self._user.perform(Answer())
        return self._follow(call)

    def _follow(self, call: Call) -> Pending | None:
        """Speech gets its OK at once, and data gets CONNECT when the call is active."""
        if call not in self._reported:
            self._reported.append(call)
        if call.bearer.is_speech:
            return None
        return Pending(lambda: CONNECT if call.state is State.U10 else None, self._hang_up)

    def _change_to_data(self) -> Pending:
        call = self._ms.cc.in_state(State.U10)
        if not (call and call.bearer.is_speech and call.other_bearer):
            raise Refused
        self._user.perform(ChangeMode())

        def result() -> str | None:
            if call.state is not State.U10:
                return None
            return ERROR if call.bearer.is_speech else CONNECT

        return Pending(result, self._hang_up)

    def _change_to_speech(self) -> None:
        call = self._ms.cc.in_state(State.U10)
        if not (call and not call.bearer.is_speech and call.other_bearer):
            raise Refused
        self._user.perform(ChangeMode())

    def _go_online(self) -> Pending | None:
        call = self._ms.cc.in_state(State.U10)
        if not call or call.bearer.is_speech:
            raise Refused
        return self._follow(call)

    def _hook(self) -> None:
        """ATH takes an alternating call back to speech (6.6), and may be ignored there (6.20)."""
        call = self._ms.cc.in_state(State.U10)
        if call and call.service is Service.BS61 and not call.bearer.is_speech:
            self._user.perform(ChangeMode())
        elif self._modem["+CVHU"] != (1,) or not all(c.bearer.is_speech for c in self._user.calls):
            self._hang_up()

    def _hang_up(self) -> None:
        self._reported.clear()
        self._user.perform(HangUp())

    def _refuse(self, value: str) -> None:
        if value == "1":
            self._user.perform(RefuseCalls())
        else:
            self._ms.cc.refusing = False

    def _list(self) -> None:
        calls = self._user.calls
        for index, call in enumerate(calls, 1):
            if (status := _STATUS.get(call.state)) is None:
                continue
            if call.state is State.U7 and not self._user.shows(Ringing()):
                continue
            status = _WAITING if call.state is State.U7 and len(calls) > 1 else status
            # The list is all that this MS shows, so "alerting" stands for the tone that is heard.
            if call.sounds_alerting:
                status = _ALERTING
            elif status == _ALERTING and not call.attached:
                status = _DIALLING
            kind = 145 if call.number.startswith("+") else 129
            shown = call.number and self._user.shows(CalledNumber(call.number))
            number = f',"{call.number}",{kind}' if shown else ""
            self._modem.say(f"+CLCC: {index},{call.incoming:d},{status},{_mode(call)},0{number}")

    def _watch(self) -> None:
        calls, now = self._user.calls, self._ms.clock.now
        if any(call not in calls for call in self._reported):
            self._reported = [call for call in self._reported if call in calls]
            self._modem.carrier_lost()
        if not (ringing := self._ms.cc.in_state(State.U7)):
            self._next_ring = 0.0
        elif now >= self._next_ring and self._user.shows(Ringing()):
            self._next_ring = now + _RING_SECONDS
            self._modem.say(f"+CRING: {_kind(ringing)}" if any(self._modem["+CRC"]) else "RING")


def _mode(call: Call) -> int:
    if call.service.is_dual:
        return _DUAL_MODES[call.service] + 3 * (not call.bearer.is_speech)
    return 0 if call.service.is_speech else 2 if call.service.is_fax else 1


def _kind(call: Call) -> str:
    """<type> of +CRING (6.11)."""
    service = call.service
    data = "FAX" if service.is_fax else "ASYNC" if service.asynchronous else "SYNC"
    if service.is_dual:
        return f"VOICE/{data}" if service is Service.BS81 else f"ALT VOICE/{data}"
    return "VOICE" if service.is_speech else data
