"""Which messages an action of the user makes an MS send."""

from ... import mmi
from ...codec import Message, cc, gcc, mm, rr

_REACTIONS: dict[type[mmi.Action], tuple[type[Message], ...]] = {
    mmi.Answer: (cc.Connect,),
    mmi.HangUp: (cc.Disconnect, cc.Release, cc.ReleaseComplete, mm.CmServiceAbort),
    mmi.PressKey: (cc.StartDtmf,),
    mmi.ReleaseKey: (cc.StopDtmf,),
    mmi.ChangeMode: (cc.Modify,),
    mmi.ReleaseUplink: (rr.UplinkRelease,),
    mmi.TerminateCall: (gcc.TerminationRequest,),
}


def looks_like_reaction(message: Message | None, action: mmi.Action) -> bool:
    if action.requested_service:
        return isinstance(message, mm.CmServiceRequest)
    return isinstance(message, _REACTIONS.get(type(action), ()))
