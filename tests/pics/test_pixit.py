"""PIXIT values: their checks, and a second file that holds them."""

import pytest

from pytest_gsmconf.pics import load_profile
from pytest_gsmconf.pics.files import read_profile
from pytest_gsmconf.pics.toml_writing import toml_value
from tests.pics.tables import ANSWERS, delimited, lab_tool, toml, workbook

VALUES = {
    "band": "900",
    "power_class": 2,
    "imsi": "001010123456063",
    "called_number": "+4930123",
    "dtmf_key_held": False,
    "response_seconds": 2.5,
    "inactive_groups": (7, 8),
    "immediate_connect_services": ("TS11", "BS26"),
    "at_commands": {"dial": "ATD{number};"},
}
ROWS = [
    ["band", 900],
    ["Power\nclass", 2],
    ["IMSI", "001010123456063"],
    ["CalledNumber", "+4930123"],
    ["dtmf_key_held", "No"],
    ["response_seconds", "2,5"],
    ["inactive_groups", "7, 8"],
    ["immediate_connect_services", "TS11 BS26"],
    ["at_commands.dial", "ATD{number};"],
    ["cipher", ""],
]
WITH_HEADER = [["PIXIT of model 7"], ["Note", "Parameter", "Value"], *(["a", *r] for r in ROWS)]
FILES = {
    "ms.toml": "[pixit]\n" + "".join(f"{k} = {toml_value(v)}\n" for k, v in VALUES.items()),
    "bare.csv": delimited(ROWS),
    "semicolons.csv": delimited(WITH_HEADER, ";").encode("utf-8-sig"),
    "ms.tsv": delimited(WITH_HEADER, "\t").encode("utf-16"),
    "ms.xlsx": workbook({"Cover": [["band", "all"]], "PIXIT": WITH_HEADER}),
}


@pytest.mark.parametrize("name", FILES)
def test_a_second_file_in_each_format(save, name):
    profile = load_profile(save("pics.toml", toml(ANSWERS)), save(name, FILES[name]))
    assert profile.pixit_values == VALUES


def test_the_second_file_overrides_only_what_it_gives(save):
    pixit = load_profile("speech-only", save("ms.csv", "dtmf_key_held,yes\n")).pixit
    assert (pixit.dtmf_key_held, pixit.dtmf_characters) == (True, "0123456789#*")


def test_one_workbook_may_be_both_files(save):
    name = save("ms.xlsx", workbook({"51.010-2": lab_tool(), "PIXIT": WITH_HEADER}))
    profile = load_profile(name, name)
    assert (profile.answers, profile.pixit_values) == (ANSWERS, VALUES)


def test_values_in_a_pics_table_are_reported_as_not_read(save):
    profile, reading = read_profile(save("ms.csv", "TSPC_Feat_DTMF,yes\nband,900\n"))
    assert profile.pixit_values == {}
    assert reading.cautions == [
        "ms.csv, row 2: band is read only from a PIXIT file or a sheet named PIXIT"
    ]


def test_a_value_for_another_suite_is_reported(save):
    _, reading = read_profile("full", save("ms.csv", "band,900\nSupply voltage,3.8\n"))
    assert (reading.stray_values, reading.cautions) == ([("Supply voltage", "ms.csv, row 2")], [])


def test_a_name_that_holds_one_of_ours_needs_a_look(save):
    _, reading = read_profile("full", save("ms.csv", "band,900\nKi (hex),00\nIMEI,1\nRAND,2"))
    assert reading.cautions == ["ms.csv, row 2: 'Ki (hex)' is not read; did you mean ki?"]


KI = "00112233445566778899aabbccddeeff"
OCTETS = [KI[n : n + 2] for n in range(0, 32, 2)]


@pytest.mark.parametrize("form", ["csv", "toml"])
@pytest.mark.parametrize(
    ("name", "pasted", "value"),
    [
        *(("ki", each.join(OCTETS), KI) for each in (" ", ":", "-", ", 0x")),
        *(("ki", each.format(KI), KI) for each in ("0x{}", "'{}'H", "'{}", "{}h")),
        ("imsi", "001 01 0123456063", "001010123456063"),
        ("called_number", "+49 (30) 123-45", "+493012345"),
        ("response_seconds", "2,5 s", 2.5),
        ("band", "GSM 850", "850"),
        ("cipher", "a5/3", "A5/3"),
    ],
)
def test_values_as_they_are_pasted(save, form, name, pasted, value):
    text = f'[pixit]\n{name} = "{pasted}"' if form == "toml" else f'{name.upper()}:,"{pasted}"'
    assert load_profile("full", save(f"p.{form}", text)).pixit_values[name] == value


def test_a_pixit_sheet_beside_the_pics_is_used_and_a_second_file_overrides_it(save, refusal):
    rows = [["Name", "Value"], ["ki", KI], ["response_seconds", "20 s"], ["imsi", "n/a"]]
    name = save("ms.xlsx", workbook({"PICS": lab_tool(), "PIXIT": rows}))
    assert load_profile(name).pixit_values == {"ki": KI, "response_seconds": 20}
    save(name, workbook({"PICS": lab_tool(), "PIXIT": [*rows, ["band", "all"]]}))
    assert "sheet 'PIXIT', row 5: PIXIT value band is 'all'" in refusal(name)
    assert load_profile(name, save("p.csv", "band,900")).pixit_values["band"] == "900"


def test_a_pixit_sheet_that_is_mostly_for_other_suites_does_not_bar_the_pics(save):
    rows = [["Name", "Value"], ["Band", "all"], ["Ki", KI], *([f"Volt {n}", n] for n in range(5))]
    profile, reading = read_profile(save("ms.xlsx", workbook({"PICS": lab_tool(), "PIXIT": rows})))
    assert (profile.answers, profile.pixit_values) == (ANSWERS, {"ki": KI})
    (caution,) = reading.cautions
    assert "row 2: PIXIT value band is 'all'" in caution


@pytest.mark.parametrize(
    ("text", "error"),
    [
        ("band,900\nband,850", "row 2: band is given twice; the first is in ms.csv, row 1"),
        ("band,900\ncaled_number,1", "row 2: unknown PIXIT value 'caled_number'; did you mean c"),
        ("band,900\nimis,1", "row 2: unknown PIXIT value 'imis'; did you mean imsi?"),
        ("called_number,+49 (0)30 1", "must be 1 to 40 digits"),
        (
            "imsi,1.01012E+12",
            "row 1: PIXIT value imsi is '1.01012E+12', but must be 6 to 15 digits",
        ),
        ("startup_seconds;1.200", "row 1: PIXIT value startup_seconds is '1.200', but must be"),
        ("at_commands,ATD", "row 1: at_commands takes a row for each entry"),
        ("at_commands.dial,A\nat_commands.dial,B", "row 2: 'at_commands.dial' is given twice"),
        ("Name,Value\n", "none of the PIXIT values of this suite is given"),
        ("Name,Value\ninactive_groups,7,8", "row 2: inactive_groups is split over several cells"),
        ("at_commands.dial,AT+CBST=7,0,1", "row 1: at_commands is split over several cells"),
        ("response_seconds,2,5", "row 1: response_seconds is split over several cells"),
    ],
)
def test_refusals_of_a_table(save, refusal, text, error):
    assert error in refusal("full", save("ms.csv", text))


@pytest.mark.parametrize(
    "text", ["inactive_groups,7,of the SIM", "Name,Value,Rev\ninactive_groups,7,8"]
)
def test_a_remark_may_follow_a_value(save, text):
    assert load_profile("full", save("ms.csv", text)).pixit.inactive_groups == (7,)


def test_a_pixit_file_cannot_answer_items(save, refusal):
    name = save("ms.toml", "[pics]\npc_CS = true")
    assert refusal("full", name) == "ms.toml, line 2: a PIXIT file cannot answer pc_CS"


@pytest.mark.parametrize(
    ("line", "wanted"),
    [
        ("band = 901", "one of 900, 1800"),
        ("power_class = true", "a whole number from 1 to 5"),
        ("power_class = 6", "a whole number from 1 to 5"),
        ("imsi = 262010123456789", "6 to 15 digits, in quotes"),
        (f"ki = '{'0' * 32}'", "32 hexadecimal digits, not all zero"),
        ('called_number = "1\\r"', "1 to 40 digits"),
        ("dtmf_characters = '11'", "characters of 0-9 # * A-D, each once"),
        ("dtmf_key_held = 'often'", "true or false"),
        ("uus_setup_text = 'Gerät'", "1 to 32 IA5 characters"),
        ("active_groups = [1, 1, 2, 3, 4]", "a list of 5 to 50 different values"),
        ("immediate_connect_services = ['TS99']", "one of TS11"),
        ("response_seconds = nan", "a number from 0.5 to 600"),
        ('at_commands = {dial = "ATD\\r"}', "a table of commands in printable ASCII"),
    ],
)
def test_a_value_that_does_not_fit(save, refusal, line, wanted):
    said = refusal("full", save("ms.toml", f"[pixit]\n{line}"))
    assert said.startswith(f"ms.toml, line 2: PIXIT value {line.split()[0]} is ")
    assert f"but must be {wanted}" in said
