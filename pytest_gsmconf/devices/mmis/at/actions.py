"""The user's actions as AT commands."""

from collections.abc import Callable
from functools import partial

from ....codec.mm import ServiceType
from ....mmi import (
    Action,
    Answer,
    BenchError,
    ChangeMode,
    Dial,
    HangUp,
    JoinCall,
    LeaveCall,
    PressKey,
    Progress,
    QueryCallForwarding,
    Receipt,
    RefuseCalls,
    RejectCall,
    ReleaseKey,
    ReleaseUplink,
    RequestUplink,
    ReturnToIdle,
    SendShortMessage,
    StartCall,
    StartCallWith,
    TerminateCall,
)
from ....pics import Service
from ....pics.pixit import CONNECTION_ELEMENTS, Pixit
from ....radio.clock import Clock
from . import reports, results
from .channel import Channel
from .commands import Commands
from .exchange import Command, Pace, insist
from .receipts import carrying
from .setting_up import SettingUp
from .sim import Sim
from .switching import Switching

CALL_MODES = {Service.TS61: 1, Service.BS61: 2, Service.BS81: 3}  # +CMOD (TS 27.007 6.4)
# The speed of +CBST (6.7) by user rate: V.110, but for 1200/75, which only V.23 has.
SPEEDS = {300: 65, 1200: 66, 2400: 68, 4800: 70, 9600: 71, 75: 3}
V32_9600 = 7
# Modes of +CLCC.
_DUAL_IN_SPEECH = (3, 4, 5)
_ALTERNATING_IN_DATA = 7


class Actions:
    """Queues the commands of each action, and reports in a receipt what becomes of it.

    The refusal of a setting that must come before the action is a `BenchError`.
    """

    def __init__(
        self, channel: Channel, clock: Clock, commands: Commands, pixit: Pixit, sim: Sim
    ) -> None:
        # The command that carries the latest action, if it has been queued, and its receipt.
        self.latest: Command | None = None
        self.receipt = Receipt(clock, "")
        self.setting_up = SettingUp(channel, commands, sim)
        self._channel, self._clock, self._commands, self._pixit = channel, clock, commands, pixit
        self._switching = Switching(channel, commands, sim, self.setting_up)
        self._refusing: Receipt | None = None
        self._ringing_mode = 0
        self._dual = self._listening = self._talking = False
        self._group_calls: dict[tuple[int, bool], reports.GroupCall] = {}

    def hear(self, line: str) -> None:
        self.setting_up.hear(line)
        if results.ends_call(line) and self.latest and self.latest.pace is Pace.CALL:
            # The OK may have come in the same read, and has then not been taken yet.
            self._clock.after(0, partial(_note_call_dropped, self.receipt, line))
        if (mode := reports.ringing_mode(line)) is not None:
            self._ringing_mode = mode
        if (data := reports.offers_data(line)) is not None:
            self._channel.data_call = data
        if call := reports.notified_call(line):
            if len(self._group_calls) > 1000:
                self._group_calls.clear()
            self._group_calls[call.sign.reference, call.sign.vgcs] = call

    def perform(self, action: Action) -> None:
        self.latest, self.receipt = None, Receipt(self._clock, str(action))
        if action.requested_service or isinstance(action, Answer | JoinCall):
            self.setting_up.before_call()
        if action.requested_service not in (None, ServiceType.EMERGENCY_CALL):
            self.setting_up.await_sim()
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
                self._attempt("refuse_calls", Pace.PROMPT)
                self._refusing = self.receipt
            case StartCallWith(reference, vgcs, priority, immediate, information):
                if information or (immediate and not priority):
                    raise BenchError(f"there is no AT command to {action}")
                # The SIM says which priorities have the immediate set-up (TS 27.007 7.22).
                self._start_group_call(reference, vgcs, priority)
            case StartCall(reference, vgcs):
                self._start_group_call(reference, vgcs)
            case ReleaseUplink():
                self._talking = False
                self._attempt("release_talk", Pace.PROMPT)
            case LeaveCall():
                self._attempt("leave_group")
            case TerminateCall():
                self._attempt(self._hang_up_name())
            case JoinCall(reference, vgcs):
                self._listening, self._channel.data_call = True, False
                self._attempt("join_group", **self._group_call(reference, vgcs))
            case RejectCall(reference, vgcs):
                self._attempt("reject_group", Pace.PROMPT, **self._group_call(reference, vgcs))
            case RequestUplink():
                self._talking = True
                self._attempt("press_talk")
            case ReturnToIdle():
                self._return_to_idle()
            case SendShortMessage(number):
                self._attempt("send_message", number=number)
            case QueryCallForwarding():
                self._attempt("query_forwarding")
            case _:
                self.latest = self._switching.perform(action, self.receipt)

    def _send(self, name: str, on_result: Callable[[Command], None], **values: object) -> None:
        line = self._commands.line(name, **values)
        self._channel.send(Command(line, on_result=on_result, needed=True))

    def _attempt(self, name: str, pace: Pace = Pace.NETWORK, /, **values: object) -> None:
        self.latest = carrying(self.receipt, self._commands.line(name, **values), pace)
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

    def _hang_up_name(self) -> str:
        # In the data mode of an alternating call, ATH only changes to speech (6.6).
        plain = self.setting_up.ath_works or "hang_up" in self._commands.replaced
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
        self.receipt.end(Progress.DONE)
        self._channel.drop_requests()
        self._channel.abort_call()
        for name in ("release_talk", "leave_group", "hang_up_assured", "hang_up"):
            self._select(name, False)
        refusing, self._refusing = self._refusing, None
        self._select("accept_calls", refusing and not refusing.is_negative)
        self._dual = self._listening = self._talking = False
        self._ringing_mode = 0
        self._channel.data_call = True  # nothing is known of the next call


def _note_call_dropped(receipt: Receipt, line: str) -> None:
    """Many modems accept any call with OK, and refuse it with a later line."""
    if receipt.progress is Progress.DONE:
        receipt.end(Progress.REFUSED, f"the modem said {line!r:.80} after {receipt.means}")


def _service(vgcs: bool) -> int:
    return reports.VGCS if vgcs else reports.VBS
