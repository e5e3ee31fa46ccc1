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
from ..engine.patterns import ANY, Where, mismatches
from ..engine.rows import Step
from ..engine.steps import Steps
from ..engine.subscriber import SQN_OCTETS

_AMF = bytes(2)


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
    sres, key = gsm_response(ss.pixit.authentication, ki, rand)
    ss.subscriber.store_keys(key)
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
    came = ss.await_uplink()
    if came and isinstance(came.message, mm.AuthenticationFailure) and not in_sequence:
        _resynchronise(ss, response, rand)
        rand, res = challenge(ss, request)
    elif not ss.inbox:
        ss.raise_failure(mm.AuthenticationResponse.NAME, ss.silence(ss.pixit.response_seconds))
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
    vector = umts_vector(key, rand, subscriber.next_sqn(), amf)
    autn = vector.autn[:-1] + bytes([vector.autn[-1] ^ wrong_mac])
    subscriber.store_keys(gsm_response(USIM, key, rand)[1], integrity_key(key, rand))
    ss.send(step, mm.AuthenticationRequest(cksn=_new_cksn(ss), rand=rand, autn=autn))
    return rand, vector.response


def _resynchronise(ss: Steps[Any], step: Step, rand: bytes) -> None:
    arrival = ss.inbox.head
    if mismatches(arrival.message, {"cause": mm.RejectCause.SYNCH_FAILURE}):
        ss.raise_failure(
            "AUTHENTICATION RESPONSE, by the PIXIT value ki", str(arrival), arrival.event
        )
    expect_synch_failure(ss, step, rand)


def expect_synch_failure(ss: Steps[Any], step: Step, rand: bytes) -> None:
    """TS 33.102 6.3.5."""
    key = bytes.fromhex(ss.pixit.ki)

    def is_genuine(auts: bytes | None) -> bool:
        sqn = sequence_number(key, rand, auts or bytes(SQN_OCTETS))
        return auts == resynchronisation_token(key, rand, sqn)

    auts = Where("that fits the PIXIT value ki", is_genuine)
    failure = ss.expect(
        step, mm.AuthenticationFailure, cause=mm.RejectCause.SYNCH_FAILURE, auts=auts
    )
    assert failure.auts
    ss.subscriber.resynchronise(sequence_number(key, rand, failure.auts))


def _by_the_key(sres: bytes) -> Where:
    return Where(f"{sres.hex()} (PIXIT ki and authentication)", lambda given: given == sres)


def _new_cksn(ss: Steps[Any]) -> int:
    cksn = ss.draw("CKSN", [n for n in range(7) if n != ss.subscriber.cksn])
    ss.subscriber.store_cksn(cksn)
    return cksn
