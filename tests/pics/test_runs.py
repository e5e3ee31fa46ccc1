"""What a run makes of a PICS."""

import json
from pathlib import Path

import pytest

from tests.runner import run_gsmconf, run_pytest

CASES = """
import pytest
from pytest_gsmconf.cases import case, declare_pics, declare_pixit, each, pics, when

declare_pics("TSPC_Own_Torch", "has a <b>torch</b>")
declare_pics("TSPC_Own_Siren", "has a siren")
declare_pixit("own_tries", "how often it tries", default=3)

@case("90.1", "Torch")
@pytest.mark.TSPC_Own_Torch
@pytest.mark.TSPC_Serv_TS21
@pics("TSPC_A-GPS_Based")
@each("kind", when("TSPC_Own_Torch", "light"), when("TSPC_Own_Siren", "sound"))
def test_torch(ss, kind):
    assert ss.pixit.own_tries == 5
    assert "TSPC_Serv_TS22" not in ss.profile
    ss.wait(1, 1)

@case("90.2", "Plain")
def test_plain(ss):
    ss.wait(1, 1)
"""
PICS = """[pics]
TSPC_Type_GSM_P_Band = true
TSPC_Serv_TS21 = true
TSPC_A-GPS_Based = true
TSPC_Own_Torch = true
[pixit]
own_tries = 5
"""
each_way = pytest.mark.parametrize("workers", [(), ("-n", "1")], ids=["serial", "xdist"])


def run(program, *arguments):
    done = {"pytest": run_pytest, "gsmconf": run_gsmconf}[program](*arguments, cwd=Path.cwd())
    return done.status, " ".join(done.text.split())


@each_way
def test_own_names_select_run_and_are_reported(save, workers):
    save("test_mine.py", CASES)
    options = ["--strict-markers", "-m", "TSPC_Own_Torch and TSPC_A-GPS_Based", "--gsm-out", "out"]
    status, text = run("pytest", "--gsm-pics", save("ms.toml", PICS), *options, *workers)
    assert status == 0, text
    results = json.loads(Path("out/results.json").read_text())
    assert [item["verdict"] for item in results["items"]] == ["pass", "not-applicable"]
    page = Path("out/index.html").read_text()
    for shown in ("has a &lt;b&gt;torch", "51.010-2 A.3/3", "<code>5</code></td><td>given"):
        assert shown in page


@each_way
@pytest.mark.parametrize(
    ("pics", "options"),
    [(PICS.replace("Torch", "Troch"), ()), (PICS, ("-m", "TSPC_Own_Troch or uus"))],
    ids=["file", "option"],
)
def test_a_misspelt_own_name_stops_the_run(save, workers, pics, options):
    save("test_mine.py", CASES)
    status, text = run("pytest", "--gsm-pics", save("ms.toml", pics), *options, *workers)
    assert status != 0
    assert "'TSPC_Own_Troch'; did you mean TSPC_Own_Torch?" in text
    assert "passed" not in text


def test_the_shipped_cases_run_with_a_file_that_has_own_names(save):
    name = save("ms.toml", PICS)
    status, text = run("gsmconf", "run", "--gsm-pics", name, "--gsm-case", "26.8.1.3.1.1")
    assert status == 0, text
    assert "declared by no case of this run: TSPC_Own_Torch, own_tries." in text


@pytest.mark.parametrize("rows", ["A.1/1,no\nA.3/1,no", "A.1/1,no\nTSPC_Serv_TS21,yes"])
def test_a_blank_pics_is_refused(save, rows):
    status, text = run("gsmconf", "run", "--gsm-pics", save("ms.csv", rows))
    assert status != 0
    assert "this PICS is blank" in text


@each_way
def test_a_run_says_what_is_unanswered_and_what_needs_a_look(save, workers):
    save("test_mine.py", CASES)
    pics = save("ms.csv", "Mnemonic,Support\nTSPC_Serv_TS21,yes\nTSPC_Own_Siren,no\nTones,yes")
    status, text = run("pytest", "--gsm-pics", pics, "--gsm-out", "out", *workers)
    assert status == 0, text
    for output in (text, Path("out/index.html").read_text()):
        assert "Unanswered PICS items: 3 of the 5 that these cases depend on" in output
        assert "ms.csv, row 4: it says yes, but has no item number or mnemonic" in output
    unanswered = json.loads(Path("out/results.json").read_text())["unanswered"]
    assert unanswered == ["TSPC_A_GPS_Based", "TSPC_Own_Torch", "TSPC_Serv_TS22"]
