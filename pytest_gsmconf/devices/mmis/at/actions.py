"""The user's actions as AT commands."""

import re
from collections.abc import Callable

from ....codec.common import Plmn
from ....mmi import (
    Action,
    Answer,
    BenchError,
    ChangeMode,
    ChangeSim,
    Dial,
    HangUp,
    InsertSim,
    JoinCall,
    LeaveCall,
    PressKey,
    QueryCallForwarding,
    RefuseCalls,
    RejectCall,
    ReleaseKey,
    ReleaseUplink,
    RemovePower,
    RemoveSim,
    RequestUplink,
    RestorePower,
    ReturnToIdle,
    SelectAutomatically,
    SelectPlmn,
    SendShortMessage,
    SetPlmnSelector,
    SetSearchPeriod,
    StartCall,
    StartCallWith,
    SwitchOff,
    SwitchOn,
    TerminateCall,
)
from ....pics import Service
from ....pics.pixit import CONNECTION_ELEMENTS, Pixit
from . import reports
from .channel import Channel
from .commands import Commands
from .exchange import Command, Pace

CALL_MODES = {Service.TS61: 1, Service.BS61: 2, Service.BS81: 3}  # +CMOD (TS 27.007 6.4)
# The speed of +CBST (6.7) by user rate: V.110, but for 1200/75, which only V.23 has.
SPEEDS = {300: 65, 1200: 66, 2400: 68, 4800: 70, 9600: 71, 75: 3}
V32_9600 = 7
# Modes of +CLCC.
_DUAL_IN_SPEECH = (3, 4, 5)
_ALTERNATING_IN_DATA = 7
_SWITCHES: dict[type[Action], str] = {
    SwitchOff: "switch_off",
    SwitchOn: "switch_on",
    RemovePower: "remove_power",
    RestorePower: "restore_power",
    RemoveSim: "remove_sim",
    InsertSim: "insert_sim",
    SelectAutomatically: "select_automatically",
}
_WRITTEN = re.compile(r"\+CRSM: ?14[45],")


def insist(command: Command) -> None:
    if command.refused:
        raise BenchError(str(command))


def _insist_on_writing(command: Command) -> None:
    """+CRSM ends in OK even if the card refuses (TS 27.007 8.18)."""
    insist(command)
    for line in command.reply:
        if line.startswith("+CRSM") and not _WRITTEN.match(line):
            raise BenchError(f"the SIM does not take {command.line}: {line!r:.40}")


class Actions:
    """Queues the commands of each action.

    A refusal is a `BenchError`, unless the network may have caused it. Such a command is kept as
    `latest`, for the verdict to consider.
    """

    def __init__(self, channel: Channel, commands: Commands, pixit: Pixit) -> None:
        self.latest: Command | None = None
        self._channel = channel
        self._commands = commands
        self._pixit = pixit
        self._ath_works = True
        self._ringing_mode = 0
        self._dual = self._listening = self._talking = False
        self._group_calls: dict[tuple[int, bool], reports.GroupCall] = {}
        checks = {
            "setup": insist,
            "error_format": None,
            "hang_up_control": self._note_hang_up_control,
            "ring_format": None,
            "dial_returns": None,
        }
        channel.setup = [
            Command(commands.line(name), on_result=check, needed=check is insist)
            for name, check in checks.items()
            if name in commands
        ]

    def hear(self, line: str) -> None:
        if (mode := reports.ringing_mode(line)) is not None:
            self._ringing_mode = mode
        if (data := reports.offers_data(line)) is not None:
            self._channel.data_call = data
        if call := reports.notified_call(line):
            if len(self._group_calls) > 1000:
                self._group_calls.clear()
            self._group_calls[call.sign.reference, call.sign.vgcs] = call

    def perform(self, action: Action) -> None:
        self.latest = None
        match action:
            case Dial(number, service, data_first):
                self._dial(number, service, data_first=data_first)
            case Answer():
                self._dual, self._listening = bool(self._ringing_mode), False
                self._select_mode(self._ringing_mode)
                self._attempt("answer", Pace.CALL)
            case HangUp():
                self._hang_up()
            case PressKey(character):
                if self._pixit.dtmf_key_held and "release_key" not in self._commands:
                    raise BenchError(
                        "+VTS cannot hold a key; set dtmf_key_held = false in the PIXIT,"
                        " or give at_commands.press_key and release_key"
                    )
                self._attempt("press_key", key=character)
            case ReleaseKey():
                self._attempt("release_key")
            case ChangeMode():
                self._send("list_calls", self._change_mode)
            case RefuseCalls():
                self._send("refuse_calls", insist)
            case StartCallWith(reference, vgcs, priority, immediate, information):
                if information or (immediate and not priority):
                    raise BenchError(f"there is no AT command to {action}")
                # The SIM says which priorities have the immediate set-up (TS 27.007 7.22).
                self._start_group_call(reference, vgcs, priority)
            case StartCall(reference, vgcs):
                self._start_group_call(reference, vgcs)
            case ReleaseUplink():
                self._talking = False
                self._send("release_talk", None)
            case LeaveCall():
                self._attempt("leave_group")
            case TerminateCall():
                self._send(self._hang_up_name(), None)  # an MS may refuse it to a listener
            case JoinCall(reference, vgcs):
                self._listening, self._channel.data_call = True, False
                self._attempt("join_group", **self._group_call(reference, vgcs))
            case RejectCall(reference, vgcs):
                self._send("reject_group", insist, **self._group_call(reference, vgcs))
            case RequestUplink():
                self._talking = True
                self._attempt("press_talk")
            case ReturnToIdle():
                self._return_to_idle()
            case SelectPlmn(mcc, mnc):
                self._attempt("select_plmn", plmn=mcc + mnc)
            case SendShortMessage(number):
                self._attempt("send_message", number=number)
            case SetSearchPeriod(minutes):
                self._send("search_period", _insist_on_writing, steps=f"{minutes // 6:02X}")
            case SetPlmnSelector(plmns):
                entries = b"".join(Plmn(*each).encode() for each in plmns)
                values = {"length": len(entries), "entries": entries.hex().upper()}
                self._send("plmn_selector", _insist_on_writing, **values)
            case QueryCallForwarding():
                self._attempt("query_forwarding")
            case ChangeSim(imsi):
                self._send("change_sim", insist, imsi=imsi)
            case _ if name := _SWITCHES.get(type(action)):
                self._channel.abort_call()
                self._attempt(name)
                if self.latest and not isinstance(action, SelectAutomatically):
                    self.latest.on_result = insist  # or silence would pass for being off
            case _:
                raise BenchError(f"there is no AT command to {action}")

    def _send(
        self, name: str, on_result: Callable[[Command], None] | None, **values: object
    ) -> None:
        line = self._commands.line(name, **values)
        self._channel.send(Command(line, on_result=on_result, needed=True))

    def _attempt(self, name: str, pace: Pace = Pace.NETWORK, /, **values: object) -> None:
        self.latest = Command(self._commands.line(name, **values), pace)
        self._channel.send(self.latest)

    def _select(self, name: str, needed: object, /, **values: object) -> None:
        """A modem need not have a setting that is only put back to its default."""
        if name in self._commands:
            line, check = self._commands.line(name, **values), insist if needed else None
            self._channel.send(Command(line, on_result=check, needed=bool(needed)))

    def _select_mode(self, mode: int) -> None:
        self._select("call_mode", mode, mode=mode)
        if mode:
            self._select_class(fax=mode == CALL_MODES[Service.TS61])

    def _select_class(self, *, fax: bool) -> None:
        self._select("service_class", fax, fax=int(fax))

    def _dial(self, number: str, service: Service, *, data_first: bool) -> None:
        data = not (service.is_speech or service.is_dual)
        name = "dial_data" if data or data_first else "dial"
        name = "dial_emergency" if service is Service.TS12 else name
        self._commands.line(name, number=number)  # refuse a bad number before anything is sent
        self._dual, self._listening = service.is_dual, False
        self._channel.data_call = data or data_first
        self._select_mode(CALL_MODES.get(service, 0))
        if data:
            self._select_class(fax=service.is_fax)
        if not (service.is_speech or service.is_fax):
            element = CONNECTION_ELEMENTS.index(self._pixit.connection_element)
            self._select(
                "bearer",
                True,
                speed=V32_9600 if service.is_dual else SPEEDS[service.user_rate],
                name=int(not service.asynchronous),
                ce=element if service.asynchronous else 0,
            )
        self._attempt(name, Pace.CALL, number=number)

    def _start_group_call(self, group: int, vgcs: bool, priority: str = "") -> None:
        self._dual = self._listening = self._channel.data_call = False
        self._select_mode(0)
        name = "start_group_at" if priority else "start_group"
        self._attempt(name, Pace.CALL, service=_service(vgcs), group=group, priority=priority)

    def _note_hang_up_control(self, command: Command) -> None:
        self._ath_works = not command.refused

    def _hang_up_name(self) -> str:
        # In the data mode of an alternating call, ATH only changes to speech (6.6).
        plain = self._ath_works or "hang_up" in self._commands.replaced
        return "hang_up" if plain and not self._dual else "hang_up_assured"

    def _hang_up(self) -> None:
        self._channel.abort_call()
        if self._talking:
            self._select("release_talk", False)
        self._attempt("leave_group" if self._listening else self._hang_up_name())
        self._listening = self._talking = False

    def _change_mode(self, listing: Command) -> None:
        insist(listing)
        modes = {call.mode for call in reports.calls(listing.reply)}
        if modes.intersection(_DUAL_IN_SPEECH):
            self._channel.data_call = True
            self._attempt("to_data", Pace.CALL)
        elif _ALTERNATING_IN_DATA in modes or "to_speech" in self._commands.replaced:
            self._channel.data_call = False
            self._attempt("to_speech")
        else:
            raise BenchError(
                f"{listing.line} lists no call whose mode AT commands can change;"
                " to leave fax for speech, give at_commands.to_speech in the PIXIT"
            )

    def _group_call(self, reference: int, vgcs: bool) -> dict[str, object]:
        """As the modem has listed it, or else parted into area and group by the PIXIT."""
        area = str(self._pixit.group_call_area or "")
        area = area if str(reference).startswith(area) and str(reference) != area else ""
        unheard = reports.GroupCall(_service(vgcs), str(reference).removeprefix(area), area)
        return self._group_calls.get((reference, vgcs), unheard)._asdict()

    def _return_to_idle(self) -> None:
        """There may be nothing to end, so a refusal means nothing."""
        self._channel.queue.clear()
        self._channel.abort_call()
        for name in ("release_talk", "leave_group", "hang_up_assured", "hang_up"):
            self._select(name, False)
        self._select("accept_calls", True)
        self._dual = self._listening = self._talking = False
        self._ringing_mode = 0
        self._channel.data_call = True  # nothing is known of the next call


def _service(vgcs: bool) -> int:
    return reports.VGCS if vgcs else reports.VBS
