"""Sequences of call control that cases share."""

from ..simulator.cc.bearers import other_mode_bearer, unsupported_bearer
from ..simulator.cc.defaults import arbitrary_cause
from ..simulator.cc.dtmf import reject_tone, send_tone
from ..simulator.cc.modification import DualCall
from ..simulator.cc.preambles import (
    active_call,
    active_speech_call,
    incoming_call,
    new_incoming_call,
    new_outgoing_call,
    originate,
    second_call,
)
from ..simulator.cc.sequences import (
    confirmed_incoming_call,
    early_assignment_call,
    expect_alerting,
    expect_alerting_ends,
    expect_idle_without,
    expect_ringing,
    generic_incoming_call,
    lower_layer_failure,
    send_alerting,
)
from ..simulator.cc.structured import (
    HALF_RATE,
    call_for,
    clear_from_network,
    clear_from_user,
    expect_call_given_up,
    expect_default_confirmation,
    expect_emergency_setup,
    mode_on,
    new_emergency_call,
    originate_without_sim,
    without_sim,
)
from ..simulator.rr.amr import (
    assign_amr_channel,
    declared_speech_bearer,
    other_multirate_configuration,
)
from .aliases.procedures import assign_amr, other_configuration

__all__ = [
    "HALF_RATE",
    "DualCall",
    "active_call",
    "active_speech_call",
    "arbitrary_cause",
    "assign_amr",
    "assign_amr_channel",
    "call_for",
    "clear_from_network",
    "clear_from_user",
    "confirmed_incoming_call",
    "declared_speech_bearer",
    "early_assignment_call",
    "expect_alerting",
    "expect_alerting_ends",
    "expect_call_given_up",
    "expect_default_confirmation",
    "expect_emergency_setup",
    "expect_idle_without",
    "expect_ringing",
    "generic_incoming_call",
    "incoming_call",
    "lower_layer_failure",
    "mode_on",
    "new_emergency_call",
    "new_incoming_call",
    "new_outgoing_call",
    "originate",
    "originate_without_sim",
    "other_configuration",
    "other_mode_bearer",
    "other_multirate_configuration",
    "reject_tone",
    "second_call",
    "send_alerting",
    "send_tone",
    "unsupported_bearer",
    "without_sim",
]
