"""A user's class may hand its octets to the bench in a buffer that it reuses."""

from dataclasses import replace

import pytest

from pytest_gsmconf.devices.python_device import _PythonDevice
from pytest_gsmconf.mobile import MobileStation
from pytest_gsmconf.radio import primitives as l1
from pytest_gsmconf.simulator.engine.trace import Trace
from tests.verdicts.items import profile_named, run, told, whole_items


def handing_over(convert):
    """A class whose octets are what `convert` makes of them. It wipes a bytearray after use."""

    class Converting:
        def __init__(self, port):
            self._port = port

        def __getattr__(self, name):
            return getattr(self._port, name)

        def _hand_over(self, octets, call):
            buffer = convert(octets)
            call(buffer)
            if isinstance(buffer, bytearray):
                buffer[:] = bytes(len(buffer))

        def request(self, request):
            send = self._port.request
            if isinstance(request, l1.SendBlock | l1.SendTraffic):
                self._hand_over(request.octets, lambda own: send(replace(request, octets=own)))
            elif isinstance(request, l1.SetCipher):
                algorithm, key = request.cipher
                self._hand_over(
                    key, lambda own: send(replace(request, cipher=l1.Cipher(algorithm, own)))
                )
            else:
                send(request)

        def send(self, channel, octets):
            self._hand_over(octets, lambda own: self._port.send(channel, own))

    class Ms:
        has_utran = True

        def __init__(self, bench, settings):
            ports = Converting(bench.layer1), Converting(bench.uu)
            user = MobileStation(bench.profile, bench.clock, *ports).user
            self.perform, self.shows = user.perform, user.shows

    return _PythonDevice("Ms", Ms, {})


def outcome(case, convert):
    trace, profile = Trace(), profile_named()
    result = run(whole_items(profile, case)[0], profile, handing_over(convert), trace=trace)
    return result, trace.packets


@pytest.mark.parametrize("case", ["26.9.2", "10.1.4.2.1"])
def test_a_bytearray_gives_the_same_capture_as_bytes(case):
    result, packets = outcome(case, bytearray)
    assert result.verdict == "pass", told(result)
    assert packets == outcome(case, bytes)[1]


def test_octets_of_another_type_are_named_in_the_reason():
    result, _ = outcome("26.9.2", list)
    assert result.verdict == "inconclusive"
    assert "the octets of SendBlock must be bytes or a bytearray, not list" in result.reason
