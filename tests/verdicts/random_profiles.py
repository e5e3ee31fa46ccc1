"""PICS profiles that are chosen at random, and that the loader accepts.

Each answer comes from a hash of the profile's number and the mnemonic, so a new PICS item leaves
the other answers as they were. In a consistent profile, the summary items of table A.25 follow
from the services. A careless profile has some of its answers inverted, as a PICS that was filled
in by hand may have.
"""

from dataclasses import replace

from pytest_gsmconf.pics import PicsError, Profile, Service
from pytest_gsmconf.pics.catalogue import ITEMS
from pytest_gsmconf.pics.contradictions import refuse_contradictions
from pytest_gsmconf.pics.pixit import CONNECTION_ELEMENTS
from pytest_gsmconf.pics.profile import BAND_ITEMS, SPEECH_ITEMS
from pytest_gsmconf.pics.reading import Reading
from tests.verdicts.sampling import rank, shuffled

INFO = "TSPC_AddInfo_"
CALLS = [each for each in Service if each not in (Service.TS12, Service.BS23)]
# The services among which a profile chooses. Unusual kinds of MS thus come up often.
FAMILIES = {
    "any": list(Service),
    "speech": [Service.TS11, Service.TS12],
    "data": [each for each in Service if not (each.is_speech or each.is_dual)],
    "no telephony": [each for each in Service if each is not Service.TS11],
    "dual": [each for each in Service if each.is_dual or each is Service.TS12],
    "fax": [Service.TS61, Service.TS62, Service.TS12],
    "one service": [],
}
HALF_RATE_SPEECH = (f"{INFO}Half_rate_version_1", f"{INFO}Half_rate_version_3")
INVERTED_SHARE = 0.12


def consistent_profile(number):
    def choose(name, choices):
        return shuffled(choices, (number, name))[0]

    answers = {item: rank(item, number) < 0.6 for item in ITEMS}
    family = FAMILIES[choose("family", FAMILIES)] or [choose("service", Service)]
    services = [each for each in family if answers[each.mnemonic]]
    band = choose("band", BAND_ITEMS)
    answers |= {each.mnemonic: each in services for each in Service}
    answers[f"TSPC_Type_{BAND_ITEMS[band][0][0]}_Band"] = True
    answers["TSPC_Feat_A51"] = True
    _follow_from_services(answers, services)
    _follow_from_groups(answers)
    _follow_on_utran(answers)
    pixit = {
        "band": band,
        "imei": "001010001234560",
        "imeisv": "0010100012345601",
        "cipher": choose("cipher", ["A5/1", "A5/3"]) if answers["TSPC_Feat_A53"] else "A5/1",
        "connection_element": choose("connection", CONNECTION_ELEMENTS),
        "dual_first_mode": choose("first mode", ["speech", "data"]),
        "dtmf_key_held": bool(choose("key", [0, 1])),
        "dtmf_tone_indicated": bool(choose("tone", [0, 1])),
    }
    profile = Profile(f"consistent-{number}", answers, pixit)
    assert is_valid(profile)
    return profile


def careless_profile(number):
    profile = replace(consistent_profile(number), name=f"careless-{number}")
    for item in ITEMS:
        if rank(item, (number, "inverted")) < INVERTED_SHARE:
            changed = replace(profile, answers={**profile.answers, item: item not in profile})
            profile = changed if is_valid(changed) else profile
    return profile


def is_valid(profile):
    reading = Reading()
    for item, answer in profile.answers.items():
        reading.add_answer(item, "yes" if answer else "no", profile.name)
    for name, value in profile.pixit_values.items():
        reading.add_pixit(name, value, profile.name)
    try:
        refuse_contradictions(profile, reading)
    except PicsError:
        return False
    return True


def _needs(answers, condition, *items):
    for item in items:
        answers[item] = answers[item] and bool(condition)


def _follow_from_services(answers, services):
    speaks = any(each.is_speech or each.is_dual for each in services)
    slow_data = any(not each.is_speech and each.user_rate <= 4800 for each in services)
    only_emergency = services == [Service.TS12]
    _needs(answers, speaks, *SPEECH_ITEMS.values())
    _needs(answers, speaks and not only_emergency, "TSPC_Feat_DTMF")
    _needs(answers, slow_data, f"{INFO}HalfRateData")
    _needs(answers, Service.TS11 in services, "TSPC_Serv_TS91", "TSPC_Serv_TS92")
    _needs(answers, answers[f"{INFO}Full_rate_version_3"], f"{INFO}Half_rate_version_3")
    half_rate = any(answers[item] for item in (*HALF_RATE_SPEECH, f"{INFO}HalfRateData"))
    takes_calls = any(each in CALLS for each in services)
    # An MS with a service makes calls, takes them, or does both.
    incoming = takes_calls and (answers[f"{INFO}MTsvc"] or answers["TSPC_Feat_OnOff"])
    outgoing = Service.TS12 in services or answers[f"{INFO}MOsvc"] or not incoming
    _needs(answers, incoming, f"{INFO}ImmConn", f"{INFO}RefusalCall", "TSPC_Serv_SS_CW")
    answers |= {
        f"{INFO}Full_rate_version_1": speaks,
        f"{INFO}MOsvc": bool(services) and outgoing,
        f"{INFO}MTsvc": incoming,
        f"{INFO}NoimmConn": incoming and not answers[f"{INFO}ImmConn"],
        f"{INFO}EmgOnly": only_emergency,
        f"{INFO}CCprotocol_oneBC": bool(services),
        f"{INFO}SvcOnTCH": bool(services),
        f"{INFO}SDCCHOnly": not services,
        f"{INFO}HalfRate": half_rate,
        f"{INFO}DualRate": half_rate,
        f"{INFO}FullRateOnly": bool(services) and not half_rate,
    }
    _needs(answers, answers[f"{INFO}SS"], f"{INFO}NonCallSS")
    _needs(answers, answers[f"{INFO}SIMRmv"], f"{INFO}DetachOnSIMRmv")
    _needs(answers, answers["TSPC_NITZ"], *(each for each in ITEMS if "NITZ_" in each))


def _follow_from_groups(answers):
    vgcs, vbs = answers["TSPC_Serv_TS91"], answers["TSPC_Serv_TS92"]
    answers[f"{INFO}VGCS_Listening"] = answers["TSPC_VCGS_Notification_Reception"] = vgcs
    answers[f"{INFO}VBS_Listening"] = answers["TSPC_VBS_Notification_Reception"] = vbs
    _needs(answers, vgcs, f"{INFO}VGCS_Talking")
    _needs(answers, vbs, f"{INFO}VBS_Originating")
    talks = answers[f"{INFO}VGCS_Talking"]
    _needs(answers, talks, f"{INFO}VGCS_Originating", f"{INFO}NCH_Monit_Tra")
    _needs(answers, talks, f"{INFO}MonitorPCH_GroupTransmitMode")
    _needs(answers, vgcs or vbs, *(each for each in ITEMS if "_NCH_" in each or "UTDI" in each))


def _follow_on_utran(answers):
    _needs(answers, answers["TSPC_Type_UTRAN"], *(each for each in ITEMS if each[:3] == "pc_"))
    same_as_on_gsm = {
        "pc_Speech": answers["TSPC_Serv_TS11"],
        "pc_MO_Serv": answers[f"{INFO}MOsvc"],
        "pc_MT_Serv": answers[f"{INFO}MTsvc"],
        "pc_CS_CallEst": answers[f"{INFO}CCprotocol_oneBC"],
        "pc_ImmConnect": answers[f"{INFO}ImmConn"],
        "pc_OnlyEmergency": answers[f"{INFO}EmgOnly"],
        "pc_SS_CallWaitingSupp": answers["TSPC_Serv_SS_CW"],
        "pc_DTMF": answers["TSPC_Feat_DTMF"],
    }
    answers |= {item: answers["pc_CS"] and answer for item, answer in same_as_on_gsm.items()}
