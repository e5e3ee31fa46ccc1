"""The SS of GSM: the steps of RR, and those of MM on top of them."""

from ...codec import Message
from ..rr.steps import RrSteps
from . import authentication, identities, power, start_up, unsolicited


class Simulator(RrSteps):
    """The `ss` of a GSM case."""

    authenticate = authentication.authenticate
    identify = identities.identify
    connection_kept = identities.connection_kept
    power_down = power.power_down
    power_up = power.power_up
    expect_detach = power.expect_detach
    confirm_switching = power.confirm_switching
    start_up = start_up.start_up

    def serve_request(self, first: Message) -> None:
        unsolicited.serve(self, first, self.cell.location_area, lambda: self.authenticate("", ""))
