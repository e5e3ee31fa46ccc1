"""The real BTS, as far as it gets without a BSC that speaks OML."""

import os
import socket
from contextlib import closing
from pathlib import Path

import pytest

from pytest_gsmconf.devices.abis.osmo_bts_trx import BtsSettings, OsmoBtsTrx
from pytest_gsmconf.mmi import BenchError
from pytest_gsmconf.radio.bands import BANDS
from pytest_gsmconf.realtime import lockstep_clock
from pytest_gsmconf.realtime.lockstep_clock import LockstepClock
from pytest_gsmconf.realtime.scaled_clock import ScaledClock
from pytest_gsmconf.transceiver import Transceiver

OML_PORT = 3002


def bound_addresses(pid):
    own = {os.readlink(each) for each in Path(f"/proc/{pid}/fd").iterdir()}
    tables = [each for each in Path("/proc/net").glob("[tu][cd]p*") if "lite" not in each.name]
    rows = [line.split() for table in tables for line in table.read_text().splitlines()[1:]]
    found = [row[1].split(":")[0] for row in rows if f"socket:[{row[9]}]" in own]
    return {socket.inet_ntoa(socket.ntohl(int(each, 16)).to_bytes(4)) for each in found}


@pytest.mark.usefixtures("osmo_bts")
@pytest.mark.parametrize("band", BANDS)
def test_the_bts_stays_on_loopback_and_connects_again_in_air_time(network, band):
    clock, times = LockstepClock(), []
    settings = BtsSettings(f"{network}.20", f"{network}.1", BANDS[band], trxs=2)
    with (
        socket.create_server((settings.bsc_address, OML_PORT)) as bsc,
        closing(Transceiver(clock)) as transceiver,
    ):

        def turn_away():
            bsc.accept()[0].close()
            times.append(clock.now)

        clock.watch(bsc.fileno(), turn_away)
        link = transceiver.add_bts(settings.address, trxs=2)
        with closing(OsmoBtsTrx(settings, clock)) as bts:
            assert clock.run_until(lambda: len(times) == 2, 20), bts.process.account()
            assert times[0] == 0
            assert 5 <= times[1] <= 7
            clock.run_until(lambda: False, clock.now + 1)
            assert [trx.settings.muted for trx in link.trxs] == [True, True]
            assert not link.on_air
            assert (
                {settings.address}
                <= bound_addresses(bts.process.pid)
                <= {settings.address, "127.0.0.1"}
            )
        assert bts.process.ended
        assert not clock.busy


@pytest.mark.parametrize(
    "address", ["0.0.0.0", "192.0.2.1", "239.1.1.1", "localhost", "127.0.0.1\n"]
)
def test_settings_take_only_loopback_addresses(address):
    for addresses in ((address, "127.0.0.1"), ("127.0.0.1", address)):
        with pytest.raises(BenchError, match="not a loopback address"):
            BtsSettings(*addresses, BANDS["900"])


def test_a_scaled_clock_must_have_speed_1(network):
    with pytest.raises(BenchError, match="lockstep or at speed 1"):
        OsmoBtsTrx(BtsSettings(f"{network}.20", f"{network}.1", BANDS["900"]), ScaledClock(2))


def test_air_time_stands_until_rest_and_is_then_published(tmp_path):
    clock, looks, seen = LockstepClock(), [False, True, True], []
    clock.run_until(lambda: False, 1.2345)
    clock.busy.append(lambda: bool(looks) and looks.pop())
    with clock.published(path := tmp_path / "time"):
        clock.when_at_rest(lambda: seen.append((clock.now, len(looks), path.read_text())))
        clock.run_until(lambda: False, 2)
    assert seen == [(1.2345, 0, "2020-01-01 00:00:01.2340005 x0.00000001\n")]


def test_a_bts_that_never_rests_is_reported(monkeypatch):
    monkeypatch.setattr(lockstep_clock, "BUSY_SECONDS", 0.001)
    clock = LockstepClock()
    clock.busy.append(lambda: True)
    with pytest.raises(BenchError, match="the BTS hangs"):
        clock.run_until(lambda: False, 1)
