"""The AT commands for power, the SIM and the choice of a network."""

from ....codec.common import Plmn
from ....mmi import (
    Action,
    BenchError,
    ChangeSim,
    InsertSim,
    Progress,
    Receipt,
    RemovePower,
    RemoveSim,
    RestorePower,
    SelectAutomatically,
    SelectPlmn,
    SetPlmnSelector,
    SetSearchPeriod,
    SwitchOff,
    SwitchOn,
)
from . import reports
from .channel import Channel
from .commands import Commands
from .exchange import Command, Pace
from .receipts import carrying
from .setting_up import SettingUp
from .sim import Sim, write_error

# By action: the name of its command, and whether the MS starts afterwards.
_SWITCHES: dict[type[Action], tuple[str, bool]] = {
    SwitchOff: ("switch_off", False),
    SwitchOn: ("switch_on", True),
    RemovePower: ("remove_power", False),
    RestorePower: ("restore_power", True),
    RemoveSim: ("remove_sim", False),
    InsertSim: ("insert_sim", True),
    ChangeSim: ("change_sim", True),
}
_AUTOMATIC, _MANUAL = 0, 1  # <mode> of +COPS (TS 27.007 7.3)


class Switching:
    def __init__(
        self, channel: Channel, commands: Commands, sim: Sim, setting_up: SettingUp
    ) -> None:
        self._channel, self._commands = channel, commands
        self._sim, self._setting_up = sim, setting_up

    def perform(self, action: Action, receipt: Receipt) -> Command:
        """The command that carries the action is returned."""
        line = self._commands.line
        match action:
            case SelectPlmn(mcc, mnc):
                command = self._select(receipt, line("select_plmn", plmn=mcc + mnc), _AUTOMATIC)
            case SelectAutomatically():
                command = self._select(receipt, line("select_automatically"), _MANUAL)
            case SetSearchPeriod(minutes):
                command = self._write(receipt, line("search_period", steps=f"{minutes // 6:02X}"))
            case SetPlmnSelector(plmns):
                entries = b"".join(Plmn(*each).encode() for each in plmns)
                values = {"length": len(entries), "entries": entries.hex().upper()}
                command = self._write(receipt, line("plmn_selector", **values))
            case _ if type(action) in _SWITCHES:
                command = self._switch(receipt, action)
            case _:
                raise BenchError(f"there is no AT command to {action}")
        self._channel.abort_call()
        self._channel.send(command)
        return command

    def _switch(self, receipt: Receipt, action: Action) -> Command:
        name, starts = _SWITCHES[type(action)]

        def note_done(command: Command) -> None:
            if isinstance(action, RemoveSim | InsertSim | ChangeSim):
                self._sim.note_inserted(inserted=starts)
            if not isinstance(action, RemoveSim | InsertSim):
                self._sim.note_power(on=starts)
            if starts:
                self._setting_up.after_switch_on()
            receipt.end(Progress.DONE)

        line = self._commands.line(name, **vars(action))
        return carrying(receipt, line, Pace.SWITCH_ON if starts else Pace.SWITCH, note_done)

    def _write(self, receipt: Receipt, line: str) -> Command:
        def note_status(command: Command) -> None:
            error = write_error(command)
            receipt.end(Progress.FAILED if error else Progress.DONE, error or "")

        self._setting_up.await_sim()
        return carrying(receipt, line, Pace.PROMPT, note_status)

    def _select(self, receipt: Receipt, line: str, old_mode: int) -> Command:
        """A modem may say OK and keep its mode, so the mode is read back."""

        def note_mode(query: Command) -> None:
            if reports.selection_mode(query.reply) == old_mode:
                reason = f"{line} had no effect: {query.line} still gives the mode {old_mode}"
                receipt.end(Progress.FAILED, reason)
            else:
                receipt.end(Progress.DONE)

        def read_back(command: Command) -> None:
            if "selection_mode" not in self._commands:
                receipt.end(Progress.DONE)
                return
            query = Command(self._commands.line("selection_mode"), on_result=note_mode)
            self._channel.send(query, first=True)

        self._setting_up.await_sim()
        return carrying(receipt, line, Pace.SWITCH, read_back)
