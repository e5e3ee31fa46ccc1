"""PICS and PIXIT in TOML, and how a file or profile is found."""

import pytest

from pytest_gsmconf.pics import load_profile
from pytest_gsmconf.pics.toml_writing import toml_value
from tests.pics.tables import ANSWERS, toml


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_however_it_is_saved(save, encoding, line_end):
    text = f"# Gerät\nformat\xa0= 1\n{toml(ANSWERS)}[pixit]\ncalled_number = '112'"
    profile = load_profile(save("ms.toml", text.replace("\n", line_end).encode(encoding)))
    assert (profile.answers, profile.pixit.called_number) == (ANSWERS, "112")


@pytest.mark.parametrize(("answer", "meaning"), [('"Yes"', True), ("1", True), ("'n'", False)])
def test_the_answers_of_a_table_serve_too(save, answer, meaning):
    name = save("ms.toml", f"[pics]\nTSPC_Feat_DTMF = {answer}")
    assert load_profile(name).answers == {"TSPC_Feat_DTMF": meaning}


@pytest.mark.parametrize("text", ["\U0001f4de \xe4", r"\ud83d\udcde", '\\\U0001f4de"\x7f'])
def test_any_text_is_written_so_that_it_is_read_back(save, text):
    """An external MS gets its PIXIT in this way."""
    pixit = save("pixit.toml", f"[pixit]\nown_texts = {toml_value([text])}")
    assert load_profile("full", pixit).pixit_values["own_texts"] == [text]


def test_it_is_known_without_its_suffix(save):
    assert load_profile(save("ms.toml.txt", toml(ANSWERS))).answers == ANSWERS


@pytest.mark.parametrize(
    ("text", "error"),
    [
        (
            "[pics]\nTSPC_Feat_DMTF = true",
            "line 2: unknown PICS mnemonic 'TSPC_Feat_DMTF'; did you mean TSPC_Feat_DTMF?",
        ),
        ("[pics]\ntspc_serv_ts11 = true", "did you mean TSPC_Serv_TS11?"),
        ("[pics]\n\nTSPC_Feat_DTMF = 2", "line 3: the answer '2' to TSPC_Feat_DTMF is neither"),
        ("[pics]\nTSPC_Feat_DTMF = yes", "line 2: not valid TOML: a value is true, false"),
        ("[pics]\npc_CS = true\npc_CS = false", "line 3: not valid TOML: this key is answered tw"),
        ("TSPC_Feat_DTMF = true", "line 1: TSPC_Feat_DTMF belongs under [pics]"),
        ("[pixit]\nTSPC_Feat_DTMF = true", "line 2: TSPC_Feat_DTMF belongs under [pics]"),
        ("[pics]\nband = '900'", "line 2: band belongs under [pixit]"),
        ("[pixit]\nimsy = '1'", "line 2: unknown PIXIT value 'imsy'; did you mean imsi?"),
        ("[PICS]\npc_CS = true", "line 1: unknown key 'PICS'; did you mean pics?"),
        ("pics = 1", "line 1: pics must be a table"),
        ("format = 2", "line 1: format 2 is newer than this pytest-gsmconf"),
        ("format = '1'", "line 1: format is '1', but must be 1"),
        ("[pics]", "none of the items of this suite is answered"),
    ],
)
def test_refusals_name_file_line_and_cause(save, refusal, text, error):
    said = refusal(save("ms.toml", text))
    assert said.startswith("ms.toml")
    assert error in said


def test_a_name_that_is_neither_profile_nor_file(save, refusal):
    assert "unknown PICS profile 'speech_only'; did you mean speech-only?" in refusal("speech_only")
    assert refusal("ms.toml") == "ms.toml: cannot be read: No such file or directory"
    assert refusal(".") == ".: cannot be read: Is a directory"


def test_a_profile_is_not_hidden_by_a_file_of_its_name(save):
    save("full", toml(ANSWERS))
    assert load_profile("./full").answers == ANSWERS
    assert "TSPC_Type_DCS_Band" in load_profile("full")
