"""TMSI reallocation, authentication and identification (TS 24.008 4.3.1 to 4.3.3).

The network may start them on any connection, and they leave the state of MM as it is.
"""

from collections.abc import Callable

from ...codec import Message, mm
from ...codec.common import IdentityType
from ..equipment import Equipment
from ..sim import Sim
from .registration import Registration


class CommonProcedures:
    def __init__(self, me: Equipment) -> None:
        self.me = me

    def wire(
        self, *, sim: Sim, registration: Registration, send: Callable[[Message], None]
    ) -> None:
        self.sim = sim
        self.registration = registration
        self.send = send

    def on_tmsi_reallocation(self, command: mm.TmsiReallocationCommand) -> None:
        """4.3.1.2."""
        self.registration.store(command.location_area, command.identity)
        self.send(mm.TmsiReallocationComplete())

    def on_authentication(self, request: mm.AuthenticationRequest) -> None:
        """4.3.2.2 and 4.3.2.6."""
        sim = self.sim
        if request.autn is None:
            response: bytes | None = sim.run_gsm_algorithm(request.rand)
        elif auts := sim.resynchronisation(request.rand, request.autn):
            self.send(mm.AuthenticationFailure(cause=mm.RejectCause.SYNCH_FAILURE, auts=auts))
            return
        else:
            response = sim.authenticate(request.rand, request.autn)
        if response is None:
            self.send(mm.AuthenticationFailure(cause=mm.RejectCause.MAC_FAILURE))
            return
        sim.cksn = request.cksn
        self.send(mm.AuthenticationResponse(sres=response[:4], res_extension=response[4:] or None))

    def on_identity_request(self, request: mm.IdentityRequest) -> None:
        """4.3.3.2."""
        identities = {
            IdentityType.TMSI: self.sim.identity,
            IdentityType.IMEI: self.me.imei,
            IdentityType.IMEISV: self.me.imeisv,
        }
        identity = identities.get(request.identity_type, self.sim.imsi)
        self.send(mm.IdentityResponse(identity=identity))
