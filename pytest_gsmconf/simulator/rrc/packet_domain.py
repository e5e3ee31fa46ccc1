"""The cell has no PS domain, so what a UE asks of it is rejected (TS 24.008 4.7)."""

from ...codec import rrc

_GMM = 0x08
_PROTOCOLS = (_GMM, 0x09, 0x0A)  # with SMS and session management
_NOT_ALLOWED = 7  # "GPRS services not allowed", which leaves the CS domain as it is
# By message type: the name, and the name and the octets of the answer.
_ANSWERS = {
    0x01: ("ATTACH REQUEST", "ATTACH REJECT", (0x04, _NOT_ALLOWED)),
    0x05: ("DETACH REQUEST", "DETACH ACCEPT", (0x06, 0)),
    0x08: ("ROUTING AREA UPDATE REQUEST", "ROUTING AREA UPDATE REJECT", (0x0B, _NOT_ALLOWED, 0)),
    0x0C: ("SERVICE REQUEST", "SERVICE REJECT", (0x0E, _NOT_ALLOWED)),
}


def concerns_it(message: rrc.RrcMessage) -> bool:
    if isinstance(message, rrc.SignallingConnectionReleaseIndication):
        return message.domain == rrc.PS_DOMAIN
    if not isinstance(message, rrc.DirectTransfer) or len(message.nas) < 2:
        return False
    return message.domain == rrc.PS_DOMAIN and message.nas[0] & 15 in _PROTOCOLS


def answer_to(message: rrc.RrcMessage) -> tuple[str, str, rrc.DownlinkDirectTransfer] | None:
    """The names of the request and of its answer, and that answer."""
    nas = message.nas if isinstance(message, rrc.DirectTransfer) else b""
    if nas[:1] != bytes([_GMM]) or nas[1] not in _ANSWERS:
        return None
    request, name, octets = _ANSWERS[nas[1]]
    return (
        request,
        name,
        rrc.DownlinkDirectTransfer(domain=rrc.PS_DOMAIN, nas=bytes([_GMM, *octets])),
    )
