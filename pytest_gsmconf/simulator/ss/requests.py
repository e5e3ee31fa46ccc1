"""Supplementary services that belong to no call."""

from ...codec import mm
from ...mmi import QueryCallForwarding
from ..engine.rows import Step
from ..mm.simulator import Simulator


def request_supplementary_service(ss: Simulator, action: Step, request: Step) -> None:
    """During a call, the user starts an operation, and the MS asks for its connection."""
    ss.user(action, QueryCallForwarding())
    ss.expect(request, mm.CmServiceRequest, service_type=mm.ServiceType.SUPPLEMENTARY_SERVICE)
