"""Authentication with a test SIM or a test USIM (TS 24.008 4.3.2)."""

from typing import Any

from ...codec import mm
from ...codec.rrc_integrity import integrity_key
from ...radio.authentication import (
    USIM,
    gsm_response,
    resynchronisation_token,
    sequence_number,
    umts_vector,
)
from ..engine.core import Step
from ..engine.patterns import ANY, Where, mismatches
from ..engine.steps import Steps

_AMF = bytes(2)
# The low five bits of SQN are an index, and the others count (TS 33.102 C.1.1).
_NEXT_SQN = 1 << 5
_SQN_OCTETS = 6


def authenticate(
    ss: Steps[Any], request: Step, response: Step, *, check_sres: bool = False
) -> None:
    """AUTHENTICATION REQUEST, as the PIXIT has it, and the answer. 26.8.4 leaves SRES unchecked."""
    if ss.pixit.authentication == USIM:
        authenticate_usim(ss, request, response, check_sres=check_sres)
    else:
        authenticate_gsm(ss, request, response, check_sres=check_sres)


def authenticate_gsm(
    ss: Steps[Any], request: Step, response: Step, *, check_sres: bool = True
) -> None:
    """A challenge with no AUTN, whatever the card is."""
    ss.begin(request)
    rand, ki = ss.draw_octets(16), bytes.fromhex(ss.pixit.ki)
    sres, ss.subscriber.key = gsm_response(ss.pixit.authentication, ki, rand)
    ss.send(request, mm.AuthenticationRequest(cksn=_new_cksn(ss), rand=rand))
    ss.expect(response, mm.AuthenticationResponse, sres=_by_the_key(sres) if check_sres else ANY)


def authenticate_usim(
    ss: Steps[Any],
    request: Step,
    response: Step,
    *,
    check_sres: bool = True,
    in_sequence: bool = False,
) -> None:
    """By the algorithm of TS 34.108 8.1.2. Unless `in_sequence`, it may resynchronise once."""
    rand, res = challenge(ss, request)
    ss.begin(response)
    came = ss.run_until(ss.inbox.__len__) and ss.inbox[0].message
    if isinstance(came, mm.AuthenticationFailure) and not in_sequence:
        _resynchronise(ss, response, rand)
        rand, res = challenge(ss, request)
    elif not ss.inbox:
        ss.fail(mm.AuthenticationResponse.NAME, ss.silence(ss.pixit.response_seconds))
    elements: dict[str, Any] = {}
    if check_sres:
        rest, length = res[4:], ss.pixit.res_octets
        elements["sres"] = _by_the_key(res[:4])
        elements["res_extension"] = (
            Where(f"that {rest.hex()} begins with", lambda given: rest.startswith(given or b""))
            if length is None
            else Where(
                f"{res[4:length].hex() or 'absent'} (PIXIT res_octets)",
                lambda given: (given or b"") == res[4:length],
            )
        )
    ss.expect(response, mm.AuthenticationResponse, **elements)


def challenge(
    ss: Steps[Any], step: Step, *, amf: bytes = _AMF, wrong_mac: bool = False
) -> tuple[bytes, bytes]:
    """RAND, and the longest RES."""
    ss.begin(step)
    subscriber, rand, key = ss.subscriber, ss.draw_octets(16), bytes.fromhex(ss.pixit.ki)
    subscriber.sqn = (subscriber.sqn + _NEXT_SQN) % (1 << 8 * _SQN_OCTETS)
    vector = umts_vector(key, rand, subscriber.sqn.to_bytes(_SQN_OCTETS), amf)
    autn = vector.autn[:-1] + bytes([vector.autn[-1] ^ wrong_mac])
    _, subscriber.key = gsm_response(USIM, key, rand)
    subscriber.integrity_key = integrity_key(key, rand)
    ss.send(step, mm.AuthenticationRequest(cksn=_new_cksn(ss), rand=rand, autn=autn))
    return rand, vector.response


def _resynchronise(ss: Steps[Any], step: Step, rand: bytes) -> None:
    arrival = ss.inbox[0]
    if mismatches(arrival.message, {"cause": mm.RejectCause.SYNCH_FAILURE}):
        ss.fail("AUTHENTICATION RESPONSE, by the PIXIT value ki", str(arrival), arrival.event)
    expect_synch_failure(ss, step, rand)


def expect_synch_failure(ss: Steps[Any], step: Step, rand: bytes) -> None:
    """TS 33.102 6.3.5."""
    key = bytes.fromhex(ss.pixit.ki)

    def is_genuine(auts: bytes | None) -> bool:
        sqn = sequence_number(key, rand, auts or bytes(_SQN_OCTETS))
        return auts == resynchronisation_token(key, rand, sqn)

    auts = Where("that fits the PIXIT value ki", is_genuine)
    failure = ss.expect(
        step, mm.AuthenticationFailure, cause=mm.RejectCause.SYNCH_FAILURE, auts=auts
    )
    assert failure.auts
    ss.subscriber.sqn = int.from_bytes(sequence_number(key, rand, failure.auts))


def _by_the_key(sres: bytes) -> Where:
    return Where(f"{sres.hex()} (PIXIT ki and authentication)", lambda given: given == sres)


def _new_cksn(ss: Steps[Any]) -> int:
    ss.subscriber.cksn = ss.draw("CKSN", [n for n in range(7) if n != ss.subscriber.cksn])
    return ss.subscriber.cksn
