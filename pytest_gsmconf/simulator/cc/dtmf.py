"""The steps of DTMF transfer (TS 24.008 5.5.7), for GSM and UMTS."""

from ...codec import cc
from ...codec.cc_elements import State
from ...mmi import AttendedMmi, BenchError, DtmfTone, PressKey, ReleaseKey
from ..engine.rows import Step
from .call import Call
from .defaults import START_DTMF_REJECT

_SHORTEST_TONE = 0.065  # seconds (TS 23.014 6.4)
# An answer that comes as soon as this is the key's.
_PROMPT_SECONDS = 0.5


def send_tone(call: Call, digit: str) -> None:
    """One DTMF tone: steps 1 to 6, which 26.8.1.4.1.1 and 10.1.4.1.1 number alike."""
    ss = call.ss
    ss.user(1, PressKey(digit))
    call.expect(1, cc.StartDtmf, keypad=digit)
    call.send(2, cc.StartDtmfAcknowledge(keypad=digit))
    if ss.pixit.dtmf_tone_indicated:
        ss.expect_sign(2, DtmfTone(), shortest=None if ss.pixit.dtmf_key_held else _SHORTEST_TONE)
    call.send(3, cc.StatusEnquiry())
    stopped = _stops_by_itself(call, 5)
    call.expect(4, cc.Status, state=State.U10)
    if ss.pixit.dtmf_key_held:
        ss.user(5, ReleaseKey())
    released_at = ss.clock.now
    if not stopped:
        call.expect(5, cc.StopDtmf)
    prompt, lasted = ss.clock.now - released_at < _PROMPT_SECONDS, ss.seconds_since(cc.StartDtmf)
    call.send(6, cc.StopDtmfAcknowledge())
    if ss.pixit.dtmf_tone_indicated:
        ss.expect_sign_ends(6, DtmfTone())
    if ss.pixit.dtmf_key_held and not (prompt or isinstance(ss.mmi, AttendedMmi)):
        _rule_out_tone_limit(call, digit, lasted)


def _rule_out_tone_limit(call: Call, digit: str, lasted: float) -> None:
    """A slow STOP DTMF answers the key only if a tone goes on for longer while the key is held."""
    ss = call.ss
    if lasted < call.longest_tone:
        return
    with ss.outside_steps():
        ss.user("", PressKey(digit))
        call.expect("", cc.StartDtmf)
        call.send("", cc.StartDtmfAcknowledge(keypad=digit))
        call.longest_tone = lasted + _PROMPT_SECONDS
        ss.await_uplink(lasted + 2 * _PROMPT_SECONDS)
        if ss.inbox and isinstance(ss.inbox.head.message, cc.StopDtmf):
            raise BenchError(
                f"the MS ends a tone by itself within {lasted + 2 * _PROMPT_SECONDS:.1f} s, so "
                "STOP DTMF is not known to answer the key's release; see the PIXIT value "
                "dtmf_key_held"
            )
        ss.user("", ReleaseKey())
        call.expect("", cc.StopDtmf)
        call.send("", cc.StopDtmfAcknowledge())


def _stops_by_itself(call: Call, step: Step) -> bool:
    """Where the key cannot be held, STOP DTMF may come before the answer to an enquiry."""
    ss = call.ss
    if ss.pixit.dtmf_key_held:
        return False
    if not ss.await_uplink():
        ss.begin(4)
        ss.raise_failure(cc.Status.NAME, ss.silence(ss.pixit.response_seconds))
    if not isinstance(ss.inbox.head.message, cc.StopDtmf):
        return False
    call.expect(step, cc.StopDtmf)
    return True


def reject_tone(call: Call, digit: str, press: Step, start: Step, reject: Step) -> None:
    """The user presses a key, and START DTMF gets START DTMF REJECT."""
    call.ss.user(press, PressKey(digit))
    call.expect(start, cc.StartDtmf, keypad=digit)
    call.send(reject, START_DTMF_REJECT)
