"""`gsmconf pics check` and `gsmconf pics new`."""

import argparse
import re
from pathlib import Path

import pytest

from pytest_gsmconf.cases.declaration import declaration_of
from pytest_gsmconf.cli.pics import add_commands
from pytest_gsmconf.pics import PicsError, asked, load_profile, template
from pytest_gsmconf.pics.asked import asked_items
from pytest_gsmconf.pics.mnemonics import proformas
from pytest_gsmconf.pics.pixit import PIXIT_FIELDS
from pytest_gsmconf.runner.case_item import CaseItem
from tests.pics.tables import ANSWERS, workbook
from tools.items import cases


@pytest.fixture
def pics(capsys, save):
    def run(*arguments):
        parser = argparse.ArgumentParser()
        add_commands(parser.add_subparsers())
        args = parser.parse_args(["pics", *arguments])
        assert args.run(args) == 0
        return capsys.readouterr().out

    return run


def sections(output):
    blocks = [block.splitlines() for block in output.split("\n\n")]
    return {title: [" ".join(line.split()) for line in lines] for title, *lines in blocks}


def test_check_shows_what_was_read_ignored_and_assumed(pics, save):
    text = "A.1/4,yes\nA.2/13,no\nA.90/1,no\nA.3/3,yes\nTSPC_Serv_SS_CFUU,yes\n"
    shown = sections(pics("check", save("ms.csv", text), "--pixit", save("p.csv", "power_class,2")))
    assert next(iter(shown)) == f"ms.csv: 2 of {len(asked_items())} items answered, 1 yes"
    assert shown["Read"] == [
        "A.1/4 TSPC_Type_DCS_Band yes ms.csv, row 1",
        "A.2/13 TSPC_Feat_DTMF no ms.csv, row 2",
        "1 item that no shipped case uses; --all lists them",
        "power_class = 2 p.csv, row 1",
    ]
    assert shown["Ignored"] == ["2 rows with items that no case can name"]
    assert shown["Needs a look"] == [
        "ms.csv, row 5: TSPC_Serv_SS_CFUU says yes, but is no item of the proformas; "
        "did you mean TSPC_Serv_SS_CFU?"
    ]
    assert (
        "A.3/3 TSPC_Serv_TS21 yes ms.csv, row 4"
        in sections(pics("check", "ms.csv", "--all"))["Read"]
    )
    assert {
        "ms.csv: it names no proforma, so its numbers are those of 51.010-2",
        "ms.csv, row 1: column 2 holds the answers",
        f"not answered, so not supported ({len(asked_items()) - 2}):",
        'band = "1800" derived',
        'cipher = "A5/1" default',
    } <= set(shown["Assumed"])


def test_a_labs_workbook_for_many_specifications_needs_no_look(pics, save):
    rows = [
        [item.number, item.mnemonic, name in ANSWERS]
        for name, item in proformas().by_mnemonic.items()
        if item.proforma == "51.010-2"
    ]
    header = ["Item", "Mnemonic", "Value"]
    sheets = {
        f"OMA-ETS-{n}": [header, ["ics_agps", "", True], ["4.1", "O_X", True]] for n in range(9)
    }
    sheets["3GPP TS 51.010-2"] = [header, *([*row[:2], row[2] and ANSWERS[row[1]]] for row in rows)]
    shown = sections(pics("check", save("ms.xlsx", workbook(sheets))))
    assert shown["Ignored"] == ["9 sheets with no items, or of other specifications"]
    assert shown["Needs a look"] == ["nothing"]


def test_check_refuses_a_blank_pics(pics, save):
    with pytest.raises(PicsError, match="no item is answered yes"):
        pics("check", save("ms.csv", "A.1/1,no\nA.3/1,no"))


def test_check_takes_a_shipped_profile(pics):
    assert sections(pics("check", "full"))["Ignored"] == ["nothing"]


def test_check_refuses_what_a_run_would(pics, save):
    with pytest.raises(PicsError, match=r"ms\.csv, row 1: TSPC_AddInfo_VGCS_Talking is yes, but"):
        pics("check", save("ms.csv", "A.25/69,yes"))


def test_the_template_answers_every_item_as_a_telephone(pics):
    assert pics("new", "ms.toml") == "wrote ms.toml\n"
    assert Path("ms.toml").read_text() == pics("new")
    telephone = load_profile("speech-only")
    assert load_profile("ms.toml").answers == {each: each in telephone for each in asked_items()}


def test_the_template_has_an_item_as_soon_as_a_case_asks_about_it(pics, save, monkeypatch):
    assert "TSPC_EOTD_ASSIST" not in pics("new")
    save("test_new.py", '@pics("TSPC_Serv_TS11 and TSPC_EOTD_ASSIST")')
    monkeypatch.setattr(asked, "shipped_folder", lambda name: Path.cwd())
    monkeypatch.setattr(template, "asked_items", asked_items.__wrapped__)
    pics("new", "ms.toml")
    assert re.search(r"^TSPC_EOTD_ASSIST = false +# A.2/57$", Path("ms.toml").read_text(), re.M)
    assert load_profile("ms.toml").answer("TSPC_EOTD_ASSIST") is False


def test_the_template_answers_every_item_in_a_condition(pics, save):
    profile = load_profile(save("ms.toml", pics("new")))
    declarations = [declaration_of(function) for function in cases().values()]
    items = [CaseItem.of(d, rounds) for d in declarations for rounds in d.combinations(profile)]
    named = {name for item in items for each in item.conditions for name in each.mnemonics}
    assert {"TSPC_Serv_TS22", "TSPC_AddInfo_HalfRateData"} <= named <= {*profile.answers}


def test_the_template_shows_the_true_default_of_every_value(pics, save):
    text = pics("new")
    as_written = load_profile(save("a.toml", text))
    uncommented = load_profile(save("b.toml", re.sub(r"(?m)^# (\w+ = )", r"\1", text)))
    in_force = {name: as_written.pixit[name] for name in PIXIT_FIELDS}
    assert uncommented.pixit_values == {n: v for n, v in in_force.items() if v is not None}
    examples = load_profile(save("c.toml", re.sub(r"(?m)^# .* For example: ", "", text)))
    assert examples.pixit_values.keys() == {n for n, v in in_force.items() if v is None}


@pytest.mark.parametrize(
    ("name", "error"),
    [
        ("old.toml", "exists already"),
        ("ms.xlsx", "the template is TOML"),
        ("missing/ms.toml", "cannot be written: No such file"),
    ],
)
def test_new_refuses_and_nothing_is_lost(pics, save, name, error):
    save("old.toml", "mine")
    with pytest.raises(PicsError, match=error):
        pics("new", name)
    assert {path.name: path.read_text() for path in Path().iterdir()} == {"old.toml": "mine"}
