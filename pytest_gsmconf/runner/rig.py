"""The device and the simulator, wired together for one item after another."""

import math
from dataclasses import dataclass, field
from typing import Any

from ..bts.cells import Cell
from ..bts.interface import BaseStation, Refused
from ..bts.own import VirtualBaseStation, VirtualLayer1
from ..cases.declaration import Declaration
from ..devices.base import EQUIPMENT, Bench, Device, Evidence, HasSwitches, Running, TellsEquipment
from ..devices.transcript import Transcript
from ..mmi import BenchError, QueuedMmi
from ..radio.clock import Clock
from ..report.results import RunFacts
from ..simulator.engine.carried_over import CarriedOver
from ..simulator.engine.core import Setting, StepFailure
from ..simulator.engine.performed import PerformedActions
from ..simulator.engine.steps import Steps
from ..simulator.engine.subscriber import Subscriber
from ..simulator.engine.trace import Kind, Phase, Trace
from ..simulator.engine.user import await_user_interface
from ..simulator.mm.between_items import note_carried_over, refutes_presumption
from ..simulator.mm.power import cycle_power
from ..simulator.mm.simulator import Simulator
from ..simulator.rrc.virtual_uu import VirtualUu

# After so many items in a row that broke down before "idle, updated", no more are tried.
_MOST_FAILED_STARTS = 3
# A look at the user interface of an external MS takes a command and its reply.
_POLL_SECONDS = {False: 0.05, True: 0.25}
_NOT_AS_LEFT = "the MS did not begin with the TMSI and the CKSN that the last item had left it"


@dataclass
class _Wiring:
    """It lasts as long as the MS does."""

    clock: Clock
    layer1: VirtualLayer1
    base_station: BaseStation
    uu: VirtualUu
    subscriber: Subscriber
    carried_over: CarriedOver = field(default_factory=CarriedOver)
    running: Running | None = None
    cells: tuple[Cell, ...] = ()
    # Of the item that runs. `ss` is kept only on GSM.
    seed: str = ""
    ss: Simulator | None = None
    performed: PerformedActions | None = None


class Rig:
    def __init__(self, device: Device, facts: RunFacts) -> None:
        self._device, self._facts = device, facts
        self._wiring: _Wiring | None = None
        self._failed_starts: list[str] = []
        self._needs_cycle, self._has_cycled, self._cannot_cycle = True, False, False
        self._may_presume = True
        self.transcript = Transcript()
        # What the MS has said that it is, once it has been asked.
        self.equipment: dict[str, str] | None = None

    def simulator(self, declaration: Declaration, name: str, trace: Trace) -> Steps[Any]:
        """Put the cells of a case on the air. The item's `name` varies the seed."""
        device = self._device
        if declaration.utran and not device.has_utran:
            raise BenchError(f"the PICS declares UMTS, but {device.name} has no RRC link")
        if len(self._failed_starts) >= _MOST_FAILED_STARTS:
            raise BenchError(
                f"not tried, as the device failed to start {_MOST_FAILED_STARTS} times in a row: "
                + self._failed_starts[-1]
            )
        try:
            return self._simulator(declaration, name, trace)
        except Refused:
            raise
        except BenchError as error:  # a BTS that does not come would cost every item its wait
            self._failed_starts.append(str(error))
            raise

    def _simulator(self, declaration: Declaration, name: str, trace: Trace) -> Steps[Any]:
        device, facts = self._device, self._facts
        if self._wiring and declaration.utran == bool(self._wiring.cells):
            # Uu cannot tell a UE that its cell is gone, so no MS is taken from one radio to the
            # other. One that has both runs inside pytest, and can always be started again.
            self._unwire()
        if self._wiring is None:
            clock = device.new_clock(facts.speed)
            layer1 = VirtualLayer1(clock)
            own = device.open_base_station(clock, facts.profile)
            base_station = own or VirtualBaseStation(clock, layer1)
            self._wiring = _Wiring(clock, layer1, base_station, VirtualUu(clock), Subscriber())
        wiring = self._wiring
        wiring.performed = None
        wiring.seed, waivers = f"{facts.seed} {name}", frozenset(facts.waivers)
        setting = Setting(
            facts.profile,
            wiring.clock,
            trace,
            wiring.seed,
            waivers,
            declaration.max_seconds,
            declaration.contents,
            _POLL_SECONDS[device.external],
            wiring.carried_over,
        )
        cells = () if declaration.utran else declaration.layout(facts.profile.band)
        before = wiring.cells
        if declaration.utran:
            from ..simulator.rrc import UtranSimulator

            return UtranSimulator(setting, wiring.subscriber, wiring.uu)
        # Cells that the bench refuses leave the MS where it is.
        ss = Simulator(setting, wiring.subscriber, wiring.base_station, cells, before)
        if cells != before:
            wiring.cells = cells
            wiring.subscriber.forget_tmsi()
        wiring.ss = ss
        return ss

    def attach(self, ss: Steps[Any]) -> None:
        """Start the MS, or reach it, unless that has been done."""
        wiring = self._wiring
        assert wiring
        if wiring.running is None:
            bench = Bench(
                self._facts.profile, wiring.clock, wiring.layer1, wiring.uu, self.transcript
            )
            wiring.running = self._device.start(bench)
        running, wiring.performed = wiring.running, ss.performed
        ss.connect_mmi(running.mmi, running.switches if isinstance(running, HasSwitches) else None)

    @property
    def cycles_power(self) -> bool:
        return self._device.power_cycle and not (self._device.restartable or self._cannot_cycle)

    def cycle_power(self, ss: Simulator) -> str | None:
        """Switch the MS off and on, or say why it has no way to be. It is then not asked again."""
        if not ss.switches and isinstance(ss.mmi, QueuedMmi):
            ss.clock.run_until(ss.mmi.ready, math.inf)  # one that is not there has not refused
        try:
            cycle_power(ss)
        except BenchError as error:
            if ss.switches or self._has_cycled or ss.carried_over.way_back:
                raise
            self._cannot_cycle = True
            return str(error)
        self._needs_cycle, self._has_cycled = False, True
        return None

    def _recover(self, ss: Steps[Any]) -> bool:
        """Whether the MS has been switched off and on."""
        if not (self._needs_cycle and self.cycles_power and isinstance(ss, Simulator)):
            return False
        if refusal := self.cycle_power(ss):
            ss.record(Kind.NOTE, f"the MS is not switched off and on: {refusal}")
        return not refusal

    def start(self, ss: Steps[Any], *, call_follows: bool = False) -> None:
        """Start the MS unless it runs, and bring it to "idle, updated".

        No body is run on an MS that has not answered in this item: here, or in a preamble's call.
        """
        wiring = self._wiring
        assert wiring
        if not (call_follows and self._may_presume):
            wiring.carried_over.doubt_idle_updated()
        fresh = wiring.running is None
        try:
            self.attach(ss)
            cycled = self._recover(ss)
            ss.start_up(fresh=fresh and not cycled)
            await_user_interface(ss)
        except Refused:
            raise  # a limit of the bench, which the next case may not meet
        except BenchError as error:
            self._failed_starts.append(str(error))
            raise
        except StepFailure as error:
            # An MS that never registers would cost every item minutes of wall time.
            if self._device.external and fresh and not self.doubt(failed=True):
                self._failed_starts.append(str(error))
            raise
        self._failed_starts.clear()
        if not self._device.restartable:  # how much its start-up draws depends on the last item
            ss.reseed(f"{wiring.seed} after the start-up")

    def doubt(self, *, failed: bool, evidence: Evidence = Evidence.NONE) -> str | None:
        wiring = self._wiring
        if not (wiring and wiring.running):
            return None
        doubt, ss = wiring.running.doubt(failed=failed, evidence=evidence), wiring.ss
        if wiring.performed:
            contents = evidence is Evidence.CONTENTS
            doubt = doubt or wiring.performed.doubt(failed=failed, wrong_contents=contents)
        if ss and ss.phase in (Phase.BODY, Phase.POSTAMBLE) and refutes_presumption(ss):
            self._may_presume = False
            return doubt or (_NOT_AS_LEFT if failed else None)
        return doubt

    def release(self, *, clean: bool, broken: bool, passed: bool = False) -> None:
        """After an item that is not `clean`, the state of an MS that stays on is unknown."""
        running = self._wiring and self._wiring.running
        self._needs_cycle |= running is not None and not clean
        if not broken:
            self.ask_equipment()
        if self._device.restartable or broken or (running and running.broken):
            self._unwire()
        elif wiring := self._wiring:
            ss, wiring.ss = wiring.ss, None
            if wiring.performed:
                wiring.performed.roll_back()
            if ss:
                note_carried_over(ss, passed=passed and not refutes_presumption(ss))
            if not clean:
                wiring.subscriber.forget_tmsi()

    def ask_equipment(self) -> dict[str, str] | None:
        """Ask once, after an item, so that no verdict hangs on it."""
        running = self._wiring and self._wiring.running
        if running and self.equipment is None and not running.broken:
            names = (name for name in EQUIPMENT if name not in self._device.equipment)
            mmi = running.mmi
            self.equipment = mmi.equipment(names) if isinstance(mmi, TellsEquipment) else {}
        return self.equipment

    def close(self) -> None:
        self._unwire(for_good=True)

    def _unwire(self, *, for_good: bool = False) -> None:
        wiring, self._wiring = self._wiring, None
        try:
            if wiring and wiring.running:
                wiring.running.stop()
        finally:
            self._device.close_base_station(for_good=for_good)
        self.transcript.take()  # what is left is no part of the next MS's item
