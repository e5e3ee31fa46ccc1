"""The steps of MM that the tables of 26.5 have around an erroneous message."""

from ...codec import mm
from ...codec.damage import SpareBits
from ..engine.damaging import damaging
from ..engine.rows import Step
from .simulator import Simulator

# In which an MS that has reported a command would go on to obey it.
_OBEYING_SECONDS = 3


def expect_unchanged(ss: Simulator, step: Step, seconds: float = _OBEYING_SECONDS) -> None:
    """A wait, after which the MS answers IDENTITY REQUEST on its channel, ciphered as before."""
    with ss.connection_kept():
        ss.wait(step, seconds)
    ss.identify(step, step)


def authenticate_with_spare_bits(ss: Simulator, request: Step, response: Step) -> None:
    """AUTHENTICATION REQUEST with the CKSN 0 and every spare bit set, and the answer."""
    spare = SpareBits("cksn", 0b1000), SpareBits("spare", 0b1111)
    with damaging(ss, mm.AuthenticationRequest, *spare, cksn=0):
        ss.authenticate(request, response)
    ss.subscriber.store_cksn(0)
