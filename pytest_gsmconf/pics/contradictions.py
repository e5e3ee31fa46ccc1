"""Answers and values that cannot all be true of one MS."""

from .errors import PicsError
from .pixit import REFERENCE_DIGITS, Pixit
from .profile import Profile
from .reading import Reading
from .services import Service

_NEEDS = (
    ("TSPC_AddInfo_VGCS_Originating", "TSPC_AddInfo_VGCS_Talking"),
    ("TSPC_AddInfo_VGCS_Talking", "TSPC_AddInfo_VGCS_Listening"),
)
_EXCLUDES = {
    "TSPC_AddInfo_ImmConn": ("TSPC_AddInfo_NoimmConn",),
    "TSPC_AddInfo_FullRateOnly": (
        "TSPC_AddInfo_DualRate",
        "TSPC_AddInfo_HalfRate",
        "TSPC_AddInfo_Half_rate_version_1",
        "TSPC_AddInfo_Half_rate_version_3",
    ),
    "TSPC_AddInfo_EmgOnly": (
        *(service.mnemonic for service in Service if service is not Service.TS12),
        "TSPC_Serv_TS91",
        "TSPC_Serv_TS92",
    ),
}


def refuse_contradictions(profile: Profile, reading: Reading) -> None:
    """One error lists them all, so that the file is fixed in one go."""

    def state(mnemonic: str) -> str:
        if entry := reading.answers.get(mnemonic):
            return f"{mnemonic}, which is {'yes' if entry.value else 'no'} ({entry.place})"
        return f"{mnemonic}, which is not answered"

    found = [
        f"{reading.answers[item].place}: {item} is yes, but needs {state(needed)}"
        for item, needed in _NEEDS
        if item in profile and needed not in profile
    ]
    found += [
        f"{reading.answers[item].place}: {item} is yes, but rules out {state(other)}"
        for item, others in _EXCLUDES.items()
        for other in others
        if item in profile and other in profile
    ]
    pixit = profile.pixit
    if "band" in reading.pixit and pixit.band not in profile.bands:
        found.append(
            f"{reading.pixit['band'].place}: band is {pixit.band}, which the PICS does not "
            f"declare; it declares {', '.join(profile.bands) or 'no band'}"
        )
    if pixit.cipher == "A5/3" and "TSPC_Feat_A53" not in profile:
        found.append(f"{reading.pixit['cipher'].place}: cipher A5/3 needs {state('TSPC_Feat_A53')}")
    if both := set(pixit.active_groups) & set(pixit.inactive_groups):
        given = reading.pixit.get("inactive_groups") or reading.pixit["active_groups"]
        found.append(f"{given.place}: group {min(both)} is in active_groups and in inactive_groups")
    elif problem := _group_problem(pixit):
        names = ("group_call_area", "absent_group", "active_groups", "inactive_groups")
        given = next(reading.pixit[name] for name in names if name in reading.pixit)
        found.append(f"{given.place}: {problem}")
    if found:
        raise PicsError("\n".join(found))


def _group_problem(pixit: Pixit) -> str | None:
    """The MS must be able to tell each group from its reference."""
    for group in (
        *pixit.active_groups,
        *pixit.inactive_groups,
        *filter(None, [pixit.absent_group]),
    ):
        reference = pixit.call_reference(group)
        if len(str(reference)) > REFERENCE_DIGITS:
            return (
                f"group_call_area and group {group} make the reference {reference}, "
                f"which has more than {REFERENCE_DIGITS} digits"
            )
        read = pixit.group_in(reference)
        if read != (None if group == pixit.absent_group else group):
            return f"the MS would take the reference {reference} for a call of group {read}"
    return None
