"""The capabilities of osmo-bts. Stored known failures may match these reasons, word for word."""

from dataclasses import replace

from ..capabilities import Capabilities, Capability, Missing
from .carriers import AbisCarrierPlan
from .configuration import AbisConfiguration
from .oml import Feature, Software

_ALWAYS_MISSING = {
    Capability.CHOSEN_NCH_BLOCKS: (
        "the BTS notifies only on the NCH that SYSTEM INFORMATION TYPE 1 gives"
    ),
    Capability.CHOSEN_NLN: "the BTS chooses the NLN itself",
    Capability.CHOSEN_PAGING: "the BTS builds paging messages itself, from one identity each",
    Capability.CIPHERED_HANDOVER: (
        "the BTS deciphers HANDOVER ACCESS on a ciphered channel, and so loses it"
    ),
    Capability.STARTING_TIME: (
        "the BTS does not give its frame number exactly enough for a starting time"
    ),
    Capability.FREQUENCY_REDEFINITION: "the BTS cannot redefine the frequencies of a channel",
    Capability.WITHHELD_ACKNOWLEDGEMENT: "the BTS acknowledges every frame by itself",
    Capability.SINGLE_FRAME: "the BTS sends no I frame without a link",
    Capability.RAW_FRAMES: "the BTS runs LAPDm itself, and gives no access to single frames",
    Capability.SACCH_SWITCH: "the BTS cannot stop the SACCH of a channel and resume it",
    Capability.ACCESS_BURSTS: "the BTS reports one access on a channel, and not each burst",
    Capability.BURST_POWER: "the BTS does not report the power level of a burst",
    Capability.NORMAL_BURSTS: "the BTS listens only for access bursts while it awaits a handover",
    Capability.TIMING_ADVANCE: "the BTS does not report the timing advance of a block",
    Capability.RETUNING: "the BTS cannot see in which frame an MS changes its frequencies",
    Capability.MODE: "the BTS cannot see the mode of an MS that sends no traffic",
    Capability.SACCH_BLOCKS: "the measurement reports that the BTS passes on are not evaluated",
    Capability.FILL_FRAMES: "the BTS does not pass on the fill frames of the MS",
    Capability.DOWNLINK: "the BTS cannot see what the MS does with the downlink",
    Capability.TUNING: "the BTS cannot see where an MS listens that does not send",
    Capability.SILENCE: (
        "the BTS reports only what it decodes, so it cannot show that the MS sends nothing"
    ),
    Capability.RELEASED_CHANNELS: "the BTS does not listen on a channel that it has released",
    Capability.UNEXPECTED_TRAFFIC: (
        "the BTS decodes no traffic frames on a channel for signalling only"
    ),
    Capability.DATA_FRAMES: (
        "the BTS passes data frames on unchecked, whether or not the MS sent them"
    ),
}
_MISSING_IN_OLD_VERSIONS = {
    Capability.DATA: "the BTS has no data channels (they need osmo-bts-trx 1.7 or later)",
    Capability.GROUP_CALLS: "the BTS has no group calls (they need osmo-bts-trx 1.8 or later)",
    Capability.MARKED_FRAMES: (
        "the uplink frames look like those that the BTS makes up for lost ones"
    ),
}
# The first release of osmo-bts-trx that has it.
_SINCE = {Capability.DATA: (1, 7), Capability.GROUP_CALLS: (1, 8), Capability.MARKED_FRAMES: (1, 8)}
UNMARKED_FRAMES = _MISSING_IN_OLD_VERSIONS[Capability.MARKED_FRAMES]

# What holds for every version and every configuration.
OSMO_BTS = Capabilities(
    _ALWAYS_MISSING,
    # A block of the SDCCH, which an MS that is slow to acknowledge costs.
    time_error=0.25,
    sends_physical_information=True,
)


def declared_capabilities(configuration: AbisConfiguration) -> Capabilities:
    """From the configuration alone. A BTS whose version is not declared is taken to be recent."""
    by_cell = tuple(_missing_in(bts.version) for bts in configuration.btss)
    return replace(OSMO_BTS, missing_by_cell=by_cell, carriers=AbisCarrierPlan(configuration.btss))


def reported_capabilities(software: Software) -> Capabilities:
    """Of one running BTS, from the version and the features that it has reported."""
    missing = {**_ALWAYS_MISSING, **_missing_in(software.version)}
    for capability, feature in (
        (Capability.GROUP_CALLS, Feature.VGCS),
        (Capability.MARKED_FRAMES, Feature.MARKS_BAD_FRAMES),
    ):
        missing[capability] = _MISSING_IN_OLD_VERSIONS[capability]
        if feature in software.features:
            del missing[capability]
    return replace(OSMO_BTS, missing=missing)


def _missing_in(version: tuple[int, ...] | None) -> Missing:
    reasons = _MISSING_IN_OLD_VERSIONS.items()
    return {each: reason for each, reason in reasons if version and version < _SINCE[each]}
