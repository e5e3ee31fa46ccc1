"""Trying a bench stage by stage, before a run of hours depends on it."""

import math
import random
from collections.abc import Callable, Iterator
from contextlib import closing, suppress
from typing import NamedTuple

from ..cases.declaration import Declaration
from ..codec import CODING_ERRORS, cc, mm
from ..codec.cc_elements import State
from ..devices.base import EQUIPMENT, Device, TellsEquipment
from ..mmi import BenchError, QueuedMmi
from ..pics import Profile, Service
from ..report.results import RunFacts
from ..runner.rig import Rig
from ..simulator.cc.bearers import select_service
from ..simulator.cc.call import Call
from ..simulator.cc.defaults import DISCONNECT
from ..simulator.cc.preambles import incoming_call, outgoing_call
from ..simulator.engine.contents import HEADERS_ONLY
from ..simulator.engine.core import StepFailure
from ..simulator.engine.trace import Phase, Trace
from ..simulator.mm.identities import allocate_tmsi
from ..simulator.mm.simulator import Simulator
from ..simulator.rr.access import EstablishmentCause, await_update_request

# No case uses these, so the MS is not registered in one, unless by an earlier check.
_LOCATION_AREAS = range(0x1000, 0x8000)


class Finding(NamedTuple):
    """`outcome` is "ok", "note" or "FAILED". `advice` says what to do about the last two."""

    outcome: str
    stage: str
    text: str
    advice: str = ""


class _Stage(NamedTuple):
    name: str
    attempt: Callable[[], str]
    advice: str


class _Limit(Exception):
    """The bench works, but some items will be `inconclusive` or slow on it."""


class BenchCheck:
    """No coding error counts here: it is the bench that is tried, and not the MS."""

    def __init__(self, device: Device, profile: Profile, seconds: float) -> None:
        waivers = tuple(CODING_ERRORS)
        facts = RunFacts(device.name, False, device.external, profile, 1, 1.0, waivers)
        self._rig, self._profile, self._seconds = Rig(device, facts), profile, seconds
        self._has_bts = device.dry_run(profile) is not None

    def findings(self) -> Iterator[Finding]:
        """Up to the first stage that fails."""
        with closing(self._rig):
            for name, attempt, advice in self._stages():
                try:
                    yield Finding("ok", name, attempt())
                except _Limit as limit:
                    yield Finding("note", name, str(limit), advice)
                except (BenchError, StepFailure) as error:
                    doubt = isinstance(error, StepFailure) and self._rig.doubt(failed=True)
                    yield Finding(
                        "FAILED", name, f"{doubt} ({error})" if doubt else str(error), advice
                    )
                    break
            if hasattr(self, "_ss"):
                with suppress(BenchError):
                    self._ss.switch_off()

    def _stages(self) -> Iterator[_Stage]:
        yield _Stage(
            "BTS" if self._has_bts else "cell",
            self._put_on_air,
            "Start the BTS and its radio. Its `oml remote-ip` must be `listen` of the device file, "
            "its `ipa unit-id` the `unit_id`, and its `band` that of the PIXIT.",
        )
        yield _Stage("MS", self._attach, "Check `command` and [mmi] in the device file.")
        cycle = _Stage(
            "off and on",
            self._cycle_power,
            "Give `switch_off` and `switch_on` under at_commands in the PIXIT, or [power] in "
            "the device file; or set `power_cycle = false` there.",
        )
        operating = (
            _Stage(
                "user interface",
                self._reach_user_interface,
                "Check `port` under [mmi], that the MS has power, and that no other program, such "
                "as ModemManager, holds the port.",
            ),
            _Stage(
                "SIM",
                self._ask_sim,
                "Insert the test SIM with no PIN, and give its IMSI as the PIXIT value `imsi`.",
            ),
        )
        if self._rig.cycles_power:
            yield from (cycle, *operating) if self._ss.switches else (*operating, cycle)
            yield from self._registration()
        elif self._ss.inbox:  # a program may ask for its update before it takes commands
            yield from (*self._registration(), *operating)
        else:
            yield from (*operating, *self._registration())
        yield from self._calls()

    def _registration(self) -> Iterator[_Stage]:
        yield _Stage(
            "location update",
            self._await_update,
            "Check the cable and the level, and that the MS may use GSM in this band and selects "
            "its network automatically. Clear the forbidden networks of the SIM. If the MS is only "
            "slow, give --seconds. If it gave another IMSI, correct the PIXIT value `imsi`.",
        )
        yield _Stage(
            "key",
            self._authenticate,
            "Give the SIM's key and algorithm as the PIXIT values `ki` and `authentication`.",
        )

    def _calls(self) -> Iterator[_Stage]:
        advice = "Try the call by hand, and check the commands for it, and that the MS has A5/1."
        if self._dialled_services():
            yield _Stage("outgoing call", self._call_out, advice)
            yield _Stage(
                "audio",
                self._listen,
                "Have the sign Audio confirmed: by at_commands.audio, an operator or a class.",
            )
            yield _Stage("clearing", self._clear, "Run 26.8.1.2.6.4 to see what the MS does.")
        if "TSPC_AddInfo_MTsvc" in self._profile:
            yield _Stage(
                "incoming call", self._call_in, f"{advice} Automatic answering must be off."
            )

    def _dialled_services(self) -> list[Service]:
        """A check never dials an emergency number."""
        outgoing = self._profile.services if "TSPC_AddInfo_MOsvc" in self._profile else ()
        return [service for service in outgoing if service is not Service.TS12]

    def _put_on_air(self) -> str:
        ss = self._rig.simulator(
            Declaration(max_seconds=math.inf, contents=HEADERS_ONLY), "check", Trace()
        )
        assert isinstance(ss, Simulator)
        self._ss = ss
        ss.configure("", "a new location area", lac=random.choice(_LOCATION_AREAS))
        return f"on the air in the band {self._profile.band.name}, on ARFCN {ss.cell.arfcn}"

    def _attach(self) -> str:
        ss = self._ss
        self._rig.attach(ss)
        if isinstance(mmi := ss.mmi, QueuedMmi) and not self._rig.cycles_power:
            with suppress(BenchError):  # the next stage says so
                ss.clock.run_until(lambda: mmi.ready() or ss.inbox, math.inf)
        return "attached"

    def _reach_user_interface(self) -> str:
        ss = self._ss
        if isinstance(ss.mmi, QueuedMmi):
            ss.clock.run_until(ss.mmi.ready, math.inf)
        return ", ".join(self._ask(*EQUIPMENT).values()) or "open"

    def _ask(self, *names: str) -> dict[str, str]:
        mmi = self._ss.mmi
        return (isinstance(mmi, TellsEquipment) and mmi.equipment(names)) or {}

    def _ask_sim(self) -> str:
        told, wanted = self._ask("pin", "imsi"), self._profile.imsi
        if told.get("pin", "READY") != "READY":
            raise BenchError(f"the SIM is not ready: the modem says {told['pin']!r}")
        if told.get("imsi", wanted) != wanted:
            raise BenchError(f"the SIM has the IMSI {told['imsi']!r}, and the PIXIT has {wanted}")
        return (
            f"IMSI {wanted}" if "imsi" in told else "the MS does not say; the update will show it"
        )

    def _cycle_power(self) -> str:
        ss = self._ss
        if refusal := self._rig.cycle_power(ss):
            raise _Limit(f"a bad item may interfere with the next: {refusal}")
        return "by the commands of [power]" if ss.switches else "through the user interface"

    def _await_update(self) -> str:
        ss, began = self._ss, self._ss.clock.now
        if not await_update_request(ss, 2 * self._seconds):
            ss.raise_failure("CHANNEL REQUEST for a location update", ss.silence(2 * self._seconds))
        waited = ss.clock.now - began
        ss.expect_connection(
            1, 2, 3, EstablishmentCause.LOCATION_UPDATING, mm.LocationUpdatingRequest
        )
        ss.identify(4, 5)
        return f"asked for after {waited:.0f} s, with the IMSI of the PIXIT"

    def _authenticate(self) -> str:
        ss = self._ss
        ss.authenticate(6, 7, check_sres=True)
        allocate_tmsi(ss, 8, 9, ss.cell.location_area)
        ss.release_channel(10)
        ss.enter(Phase.PREAMBLE)
        return f"the SIM answers by {ss.pixit.authentication}"

    def _call_out(self) -> str:
        ss = self._ss
        self._call = outgoing_call(ss, State.U10, 1, select_service(ss, self._dialled_services()))
        return f"{self._call.service} to {self._call.dial.number}, ciphered"

    def _listen(self) -> str:
        ss = self._ss
        ss.enter(Phase.BODY)  # where what is not seen is kept
        ss.expect_through_connected(1)
        ss.enter(Phase.PREAMBLE)
        if ss.unseen:
            raise _Limit(f"cases that check the speech path will be inconclusive: {ss.unseen['1']}")
        return "through-connected both ways"

    def _clear(self, call: Call | None = None) -> str:
        call = call or self._call
        call.send(1, DISCONNECT)
        call.expect(2, cc.Release)
        call.send(3, cc.ReleaseComplete())
        self._ss.release_channel(4)
        return "the channel is free"

    def _call_in(self) -> str:
        self._clear(call := incoming_call(self._ss, State.U10, 1))
        return f"{call.service}, answered and cleared"
