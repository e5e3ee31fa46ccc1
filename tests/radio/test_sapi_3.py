"""What differs for SAPI 3 and on the SACCH."""

import pytest

from pytest_gsmconf.codec.lapdm import Frame, encode_frame
from pytest_gsmconf.codec.lapdm import FrameType as Type
from pytest_gsmconf.radio.datalink import LinkState
from tests.radio.links import End

SABM, UA = Frame(Type.SABM, 1, True, sapi=3), Frame(Type.UA, 1, True, sapi=3)


def test_the_ms_answers_a_sabm_only_on_sapi_3():
    ms = End(network=False, sapi=3)
    assert (ms.answer(SABM), ms.events) == (UA, [("established", b"")])
    assert End(network=False).answer(SABM._replace(sapi=0)) is None


def test_the_ms_answers_a_poll_without_a_link_with_dm():
    poll = Frame(Type.RR, 1, True, sapi=3)
    assert End(network=False, sapi=3).answer(poll) == Frame(Type.DM, 1, True, sapi=3)


def test_when_sabms_collide_each_side_waits_for_the_ua_and_keeps_its_message():
    ms, network = End(network=False, sapi=3), End(network=True, sapi=3)
    for end in (ms, network):
        end.link.establish()
        end.link.send(b"\x09\x04")
    from_ms, from_network = ms.take(), network.take()
    from_ms, from_network = ms.answer(from_network), network.answer(from_ms)
    assert (from_ms.type, ms.link.state) == (Type.UA, LinkState.ESTABLISHING)
    assert ms.answer(from_network).information == network.answer(from_ms).information == b"\x09\x04"


@pytest.mark.parametrize("length", [18, 19, 36, 251])
def test_a_message_crosses_the_sacch_in_frames_of_21_octets(length):
    ms, network = (End(network=each, sapi=3, sacch=True) for each in (False, True))
    ms.link.receive(encode_frame(SABM, 21))
    network.link.establish()
    network.link.send(message := bytes(range(length)))
    sizes = []
    while answer := ms.link.next_frame():
        network.link.receive(answer)
        if frame := network.link.next_frame():
            sizes.append(len(frame))
            ms.link.receive(frame)
    assert (ms.messages, sizes) == ([message], [21] * -(-length // 18))
