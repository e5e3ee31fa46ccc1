"""A waiver holds in every case, for an MS that needs it."""

from dataclasses import replace

import pytest

from pytest_gsmconf.codec import CODING_ERRORS, cc, encode
from pytest_gsmconf.codec.message import Sequenced
from pytest_gsmconf.mobile.rr import RadioResource
from tests.verdicts.items import not_passing, profile_named, run, sample, whole_items
from tests.verdicts.variants import Variant


def _in(name, spoil):
    """Spoil the octets of each element whose name begins so."""

    def octets_of(message):
        octets = encode(message)
        for member, value in vars(message).items():
            if (
                member.startswith(name)
                and member != "classmark_for_umts"
                and hasattr(value, "encode")
            ):
                behind = member == "classmark" and getattr(message, "identity", None)
                end = octets.rindex(behind.encode()) if behind else None
                start = octets.rindex(good := value.encode(), 0, end)
                octets = octets[:start] + spoil(good) + octets[start + len(good) :]
        return octets

    return octets_of


def _first(change):
    return lambda octets: bytes([change(octets[0])]) + octets[1:]


def _call_state(message):
    octets = encode(message)
    return octets[:-1] + bytes([octets[-1] & 0x7F]) if isinstance(message, cc.Status) else octets


def _repeated_element(message):
    return encode(message) + b"\x15\x01\x01" * isinstance(message, cc.Setup | cc.CallConfirmed)


def _unnumbered(message):
    return encode(replace(message, send_sequence=0) if isinstance(message, Sequenced) else message)


SPOILT = {
    "bearer-extension-bit": _in("bearer", lambda octets: octets[:-1] + bytes([octets[-1] & 0x7F])),
    "call-state-coding-standard": _call_state,
    "cause-coding-standard": _in("cause", _first(lambda octet: octet & 0x9F)),
    "cause-extension-bit": _in("cause", _first(lambda octet: octet & 0x7F)),
    "element-order": _repeated_element,
    "identity-filler": _in("identity", _first(lambda octet: 0x04 if octet == 0xF4 else octet)),
    "send-sequence-number": _unnumbered,
    "spare-bits": _in("classmark", _first(lambda octet: octet | 0x80)),
}


@pytest.mark.parametrize("pics", ["full", "data-only"])
@pytest.mark.parametrize("name", CODING_ERRORS)
def test_waiver(name, pics):
    coder = type("Coder", (RadioResource,), {"octets_of": lambda _, each: SPOILT[name](each)})
    profile, device = profile_named(pics), Variant((coder,)).device
    found = sample(whole_items(profile), name, 12) + whole_items(
        profile, "26.8.1.4.3", "26.8.1.3.5.8"
    )
    results = [run(item, profile, device, waivers=(name,)) for item in found]
    assert not_passing(results) == []
    needing = [
        item for item, result in zip(found, results, strict=True) if result.waivers == [name]
    ]
    assert len(needing) > len(found) // 4
    assert all(run(item, profile, device).verdict != "pass" for item in needing[:5])
