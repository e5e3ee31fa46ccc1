"""A user's case names any item of the proformas, and items and values of its own."""

import re

import pytest

from pytest_gsmconf.cases import declare_pics, declare_pixit
from pytest_gsmconf.pics import Condition, PicsError, load_profile, own
from pytest_gsmconf.pics.catalogue import ITEMS
from pytest_gsmconf.pics.mnemonics import proformas, spellings
from tests.pics.tables import delimited, toml, workbook
from tests.runner import ROOT

BAND = "TSPC_Type_GSM_P_Band"


@pytest.fixture(autouse=True)
def _no_declarations(monkeypatch):
    monkeypatch.setattr(own, "ITEMS", {})
    monkeypatch.setattr(own, "VALUES", {})
    monkeypatch.setattr(own, "item_listeners", [])


@pytest.mark.parametrize("form", ["toml", "mnemonics", "numbers"])
def test_every_mnemonic_can_be_answered_and_asked(save, form):
    others = [item for name, item in proformas().by_mnemonic.items() if name not in ITEMS]
    answers = {item: n % 3 > 0 for n, item in enumerate(others)}
    printed = {min(spellings(item.mnemonic)): yes for item, yes in answers.items()}
    sheets = {"51.010-2": [["Item", "Support"]], "34.123-2": [["Item", "Support"]]}
    for item, yes in answers.items():
        sheets[item.proforma].append([item.number, yes])
    name, content = {
        "toml": lambda: ("ms.toml", toml(printed)),
        "mnemonics": lambda: ("ms.csv", delimited(printed.items())),
        "numbers": lambda: ("ms.xlsx", workbook(sheets)),
    }[form]()
    profile = load_profile(save(name, content))
    assert len(printed) > 1400
    assert {each: Condition(each).holds(profile) for each in printed} == printed
    assert {each: each in profile for each in printed} == printed


def test_an_item_with_a_row_for_each_choice_is_yes_if_one_is(save):
    text = "A.1/1,yes\nA.1b/1_R4,no\nA.1b/1_R9,yes\nA.1b/1_R99,no\nA.1b/2_R4,no\n"
    profile = load_profile(save("ms.csv", text))
    assert ("TSPC_MS_GPRS_RELEASE" in profile, "TSPC_MS_AMR_RELEASE" in profile) == (True, False)


@pytest.mark.parametrize(
    ("rows", "error"),
    [
        ("TSPC_Serv_SS_CFU,maybe", "row 3: the answer 'maybe' to TSPC_Serv_SS_CFU"),
        ("TSPC_Serv_SS_CFU,yes\nTSPC_Serv_SS_CFU,no", "row 4: TSPC_Serv_SS_CFU is answered twice"),
        ("TSPC_Srev_SS_CFU,yes", "row 3: unknown .*; did you mean TSPC_Serv_SS_CFU?"),
    ],
)
def test_a_mistake_about_another_item_is_an_error_once_a_case_asks(save, rows, error):
    profile = load_profile(save("ms.csv", f"Mnemonic,Support\n{BAND},yes\n{rows}"))
    with pytest.raises(PicsError, match=error):
        profile.answer("TSPC_Serv_SS_CFU")


@pytest.mark.parametrize(
    ("pics", "pixit"),
    [
        (
            "[pics]\nTSPC_Own_Torch = true",
            "[pixit]\nown_tries = 4\nown_centre = '0171'\nown_levels = [-1.5, 2]\nown_loud = true",
        ),
        (
            "tspc_own_torch;yes",
            "own_tries;4\nOWN_CENTRE;0171\nown_levels;-1.5 2\nown_loud;yes",
        ),
    ],
    ids=["toml", "csv"],
)
def test_files_are_read_before_the_declarations(save, pics, pixit):
    profile = load_profile(save("pics", pics), save("pixit", pixit))
    declare_pics("TSPC_Own_Torch", "has a torch")
    declare_pics("TSPC_Own_Siren", "has a siren")
    declare_pixit("own_tries", "attempts", default=3, check=lambda n: n < 9)
    declare_pixit("own_centre", "the SMS centre")
    declare_pixit("own_levels", "levels", kind=list[float])
    declare_pixit("own_loud", "whether it is loud", default=False)
    declare_pixit("own_pause", "a pause", default=2.0)
    declare_pixit("own_pin", "the PIN")
    assert Condition("TSPC_Own_Torch and not TSPC_Own_Siren").holds(profile)
    assert profile.pixit.own_tries == 4
    assert [profile.pixit[name] for name in own.VALUES] == [4, "0171", (-1.5, 2), True, 2, None]


@pytest.mark.parametrize(
    ("text", "error"),
    [
        ("own_tries,many", "p.csv, row 1: PIXIT value own_tries is 'many', but must be a whole"),
        ("own_tries,12", r"row 1: PIXIT value own_tries is '12', but its check refuses it \(att"),
        ("own_treis,4", "row 1: unknown PIXIT value 'own_treis'; did you mean own_tries?"),
        ("band,900\nonw_tries,4", "row 2: unknown PIXIT value 'onw_tries'; did you mean own_tries"),
        ("band,900\ntries,4", "row 2: unknown PIXIT value 'tries'; did you mean own_tries"),
    ],
)
def test_a_wrong_value_of_ones_own(save, text, error):
    profile = load_profile("full", save("p.csv", text))
    declare_pixit("own_tries", "attempts", default=3, check=lambda n: n < 9)
    with pytest.raises(PicsError, match=error):
        profile.pixit["own_tries"]


def test_a_misspelt_name_in_a_case():
    declare_pics("TSPC_Own_Torch", "has a torch")
    declare_pixit("own_tries", "attempts")
    with pytest.raises(PicsError, match="did you mean TSPC_Own_Torch"):
        Condition("TSPC_Own_Troch")
    with pytest.raises(AttributeError, match="did you mean own_tries"):
        _ = load_profile("full").pixit.own_trys


@pytest.mark.parametrize(
    ("declare", "error"),
    [
        (lambda: declare_pics("TSPC_Torch", ""), "as in TSPC_Own_Torch"),
        (lambda: declare_pixit("SMS centre", ""), "as in own_sms_centre"),
        (lambda: declare_pixit("own_a", "", kind=dict), "the kind of own_a must be"),
        (lambda: declare_pixit("own_a", "", kind=int, default=0.5), "must be a whole number"),
        (lambda: [declare_pics("TSPC_Own_A", each) for each in "ab"], "declared already"),
        (lambda: [declare_pixit("own_a", "", default=n) for n in (1, 2)], "declared already"),
    ],
)
def test_a_wrong_declaration(declare, error):
    with pytest.raises(PicsError, match=error):
        declare()


def test_the_example_of_the_manual(save):
    page = (ROOT / "docs" / "writing-a-case.md").read_text()
    section = page.split("\n## Add PICS items and PIXIT values\n")[1]
    exec(re.search(r"(?s)```py\n(.*?)```", section)[1], {})
    answer, value = re.findall(r"`(\w+ = \w+)`", section)[:2]
    profile = load_profile(save("ms.toml", f"[pics]\n{answer}\n[pixit]\n{value}"))
    assert ("TSPC_Own_Redial" in profile, profile.pixit.own_redial_attempts) == (True, 5)


def test_values_that_follow_from_the_pics_are_those_in_use():
    pixit = load_profile("speech-only").pixit
    assert (pixit.band, pixit.power_class, pixit.imsi) == ("1800", 1, "001010000000063")
