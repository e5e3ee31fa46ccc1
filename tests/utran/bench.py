"""The UTRAN simulator and the reference MS, wired together without the plugin."""

from dataclasses import replace

from pytest_gsmconf.bts.own import VirtualLayer1
from pytest_gsmconf.codec.cc_elements import State
from pytest_gsmconf.mobile import MobileStation, Parts
from pytest_gsmconf.mobile.rrc import RadioResourceControl
from pytest_gsmconf.pics import load_profile
from pytest_gsmconf.radio.clock import Clock
from pytest_gsmconf.simulator.cc.utran_preambles import utran_active_call
from pytest_gsmconf.simulator.engine.core import Setting
from pytest_gsmconf.simulator.engine.subscriber import Subscriber
from pytest_gsmconf.simulator.engine.trace import Trace
from pytest_gsmconf.simulator.rrc import UtranSimulator
from pytest_gsmconf.simulator.rrc.virtual_uu import VirtualUu

FULL = load_profile("full")


def wired(profile=FULL, **parts):
    clock = Clock()
    uu = VirtualUu(clock)
    ss = UtranSimulator(Setting(profile, clock, Trace(), "1"), Subscriber(), uu)
    ms = MobileStation(profile, clock, VirtualLayer1(clock), uu, Parts(**parts))
    ss.connect_mmi(ms.user)
    return ss, ms


def updated(profile=FULL, **parts):
    ss, ms = wired(profile, **parts)
    ss.start_up(fresh=True)
    return ss, ms


def run_every_procedure(**parts):
    ss, _ = updated(**parts)
    call = utran_active_call(ss)
    ss.change_to_dead_frequency("dead", "failure")
    ss.change_frequency("live", "complete")
    call.expect_state("enquiry", "status", State.U10)
    ss.postamble()
    return ss


def sending(kind, instead):
    """An RRC that sends `instead(message)` for each message of a `kind`."""

    class Altered(RadioResourceControl):
        def transmit(self, message):
            super().transmit(instead(message) if isinstance(message, kind) else message)

    return Altered


def altering(kind, **changes):
    return sending(kind, lambda message: replace(message, **changes))
