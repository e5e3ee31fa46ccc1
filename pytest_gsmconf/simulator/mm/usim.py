"""Challenges that a test USIM must refuse (TS 24.008 4.3.2.5.1)."""

from typing import Any

from ...codec import mm
from ...radio.authentication import AMF_RESYNCHRONISATION
from ..engine.patterns import ABSENT
from ..engine.rows import Step
from ..engine.steps import Steps
from .authentication import challenge, expect_synch_failure


def challenge_with_wrong_mac(ss: Steps[Any], request: Step, failure: Step) -> None:
    """AUTHENTICATION REQUEST with one bit of the MAC changed, and "MAC failure"."""
    challenge(ss, request, wrong_mac=True)
    ss.expect(failure, mm.AuthenticationFailure, cause=mm.RejectCause.MAC_FAILURE, auts=ABSENT)


def challenge_out_of_sequence(ss: Steps[Any], request: Step, failure: Step) -> None:
    """AUTHENTICATION REQUEST with the AMF that makes a test USIM resynchronise, and its AUTS."""
    rand, _ = challenge(ss, request, amf=AMF_RESYNCHRONISATION)
    expect_synch_failure(ss, failure, rand)
