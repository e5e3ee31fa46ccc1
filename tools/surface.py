"""The public surface: what docs/reference.md lists, and what the shipped cases may use."""

from importlib import import_module
from importlib.util import find_spec
from types import ModuleType

from pytest_gsmconf import cases, mmi
from pytest_gsmconf.cases import access, damage, groups, layouts, mobility, procedures, umts
from pytest_gsmconf.codec import broadcast, cc, gcc, mm, rr, supplementary

CASE_MODULES: tuple[ModuleType, ...] = (
    cases,
    layouts,
    procedures,
    mobility,
    access,
    damage,
    groups,
    umts,
)
MESSAGE_MODULES: tuple[ModuleType, ...] = (cc, mm, rr, broadcast, gcc, supplementary)
MMI_MODULE = mmi


def earlier_names(module: ModuleType) -> dict[str, str]:
    """The aliases that a module of `cases` keeps, each with its successor."""
    name = f"{cases.aliases.__name__}.{module.__name__.rpartition('.')[2]}"
    return dict(import_module(name).SUCCESSORS) if find_spec(name) else {}


_BOTH_RADIOS = """
    send send_octets expect expect_on_expiry latest seconds_since wait await_idle
    user expect_sign expect_sign_ends expect_no_sign note draw as_step default_contents
    initial_conditions
    expect_one_of expect_in_any_order expect_optional peek check fail suspended
    authenticate profile pixit imsi tmsi cksn air_time
"""
_GSM = """
    page send_paging expect_connection identify start_ciphering connection_kept every_access
    modify_mode assign assign_dead_channel hand_over hand_over_unanswered free_channel
    expect_speech_at_once expect_speech_resumed
    hand_over_non_synchronised hopping_channel redefine_frequencies expect_mode measurement_reports
    expect_through_connected expect_downlink_connected downlink_connected
    cannot_see expect_not_through_connected wait_through_connected wait_not_through_connected
    release_channel expect_link_release expect_link_release_on_expiry
    stop_transmission power_down power_up expect_detach
    configure serve_from enter_new_area cell cells main declared_classmark
"""
_UMTS = """
    page expect_service_request identify start_integrity_protection
    set_up_speech_bearer change_frequency change_to_dead_frequency
    expect_through_connected expect_downlink_connected downlink_connected wait_through_connected
    release_connection expect_abort_on_expiry
"""
_CALL = """
    send expect expected expect_optional expect_on_expiry expect_state expect_null_state
    expect_ended
    expect_unknown_message_refused expect_setup send_call_proceeding
    send_setup expect_call_confirmed
    dial service_type mode is_speech connects_immediately service ti bearers
"""
_ANY_TRANSACTION = "send expect expect_first expected expect_optional expect_on_expiry ti"
_DUAL_CALL = """
    set_up expect_modify complete reject old_bearer new_bearer new_mode
    expect_old_traffic_stops await_old_traffic_stops expect_no_action expect_t323_still_runs
"""
_GROUP_CALL = "notified join reject end group reference vgcs channel"
_TRANSACTION = """
    send send_to_listeners expect expect_cause expect_state expect_pending_state expect_request
    expect_setup expect_immediate_setup expect_termination_request keep_talking
    call connect get_status with_ti octets group vgcs ti
"""
_FREE_UPLINK = "expect_access expect_accesses expect_after let_attempt_end"
_ACCESS = """
    paged made expect_repeat expect_repeats random_reference
    assign assign_damaged reject reject_damaged leave_unanswered
"""
# By the name that a case has for it: a class, and its public members.
MEMBERS: dict[str, tuple[type, list[str]]] = {
    "ss": (cases.Simulator, (_BOTH_RADIOS + _GSM).split()),
    "ss on UMTS": (umts.UtranSimulator, (_BOTH_RADIOS + _UMTS).split()),
    "call": (cases.Call, _CALL.split()),
    "any transaction": (cases.Transaction, _ANY_TRANSACTION.split()),
    "dual call": (procedures.DualCall, _DUAL_CALL.split()),
    "access": (access.Access, _ACCESS.split()),
    "group call": (groups.GroupCall, _GROUP_CALL.split()),
    "transaction": (groups.GroupTransaction, _TRANSACTION.split()),
    "uplink": (groups.FreeUplink, _FREE_UPLINK.split()),
}
# What most cases need. The reference lists these first, and all of the module `cases`.
CORE = {
    "ss": """
        send expect expect_one_of expect_in_any_order expect_optional expect_on_expiry peek wait
        suspended check fail cannot_see note draw latest seconds_since user expect_sign
        expect_no_sign page expect_connection authenticate identify start_ciphering assign
        modify_mode free_channel expect_through_connected release_channel expect_link_release
        stop_transmission power_down power_up configure profile pixit imsi tmsi cell
    """.split(),  # noqa: SIM905
    "call": """
        send expect expected expect_optional expect_on_expiry expect_state expect_null_state
        expect_setup send_call_proceeding send_setup expect_call_confirmed dial mode
    """.split(),  # noqa: SIM905
}
# The members that are plain attributes, and so have no docstring.
ATTRIBUTES = {
    "profile": 'The PICS: `"TSPC_…" in ss.profile`.',
    "pixit": "The PIXIT values, by their names.",
    "service": "The basic service.",
    "ti": "The value of the transaction identifier.",
    "bearers": "The agreed bearer capabilities, that of the first mode first.",
    "cells": "The cells, by their names.",
    "vgcs": "Whether it is a group call, and not a broadcast call.",
    "group": "The group.",
    "reference": "The reference of the call: the area, and then the group.",
    "channel": "The group channel.",
}
