"""Options, markers and what they select."""

import re
import sys

import pytest

SERIAL_AND_XDIST = pytest.mark.parametrize("workers", [(), ("-n", "2")], ids=["serial", "xdist"])
ONE_CASE = """
@case("1.1", "title")
{}
def test_it(ss):
    ss.wait(1, 1)
"""


def collected(project, *arguments):
    return re.findall(r"::(\S+)", project.gsmconf("run", "--co", "-q", *arguments).text)


def test_a_clause_selects_what_is_under_it_and_not_what_begins_like_it(project):
    names = collected(project, "--gsm-case", "26.8.1.2.4.1", "--gsm-case", "26.8.2")
    assert names == [
        "test_u3_alerting",
        "test_allowed",
        "test_not_allowed",
        "test_under_establishment",
    ]


def test_a_mnemonic_marks_the_items_whose_condition_names_it(project):
    names = collected(
        project,
        "-m",
        "TSPC_AddInfo_Half_rate_version_3",
        "--gsm-case=26.16.4",
        "--gsm-case=26.16.4a",
    )
    assert len(names) == 20
    assert all("-K=2" in name for name in names)


def test_a_loop_runs_whole_and_value_by_value(project):
    one_case = ("--gsm-case", "26.8.1.2.5.5")
    assert collected(project, *one_case, "-m", "not isolated") == ["test_u4_release[ti=all]"]
    alone = collected(project, *one_case, "-m", "isolated")
    assert alone == [f"test_u4_release[ti={ti:03b}]" for ti in range(7)]


def test_digits_follow_the_pixit(project):
    (project.folder / "pixit.toml").write_text('[pixit]\ndtmf_characters = "1#"\n')
    names = collected(project, "--gsm-case", "26.8.1.4.1.1", "--gsm-pixit", "pixit.toml")
    assert names == [f"test_dtmf[digit={digit}]" for digit in ("all", "1", "#")]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("-m", "TSPC_Feat_DTM", "-n", "2"), "did you mean TSPC_Feat_DTMF?"),
        (("-m", "outgoing and tspc_feat_dtmf"), "did you mean TSPC_Feat_DTMF?"),
        (("--gsm-pics", "bad.toml", "-n", "2"), "did you mean TSPC_Feat_DTMF?"),
        (("--gsm-waive", "spare-bit"), "did you mean spare-bits?"),
        (("--gsm-fault", "no-such"), "unknown fault 'no-such'; did you mean"),
        (("--gsm-device", "osmocom"), "did you mean osmocombb?"),
        (("--gsm-device", "osmocombb", "--gsm-fault", "x"), "only on the reference MS"),
        (("--gsm-speed", "nan"), "--gsm-speed must be from"),
    ],
)
def test_a_wrong_option_is_refused_at_once(project, arguments, message):
    (project.folder / "bad.toml").write_text("[pics]\nTSPC_Feat_DTMFF = true\n")
    run = project.gsmconf("run", *arguments)
    assert (run.status, run.text.count(message)) == (4, 1), run.text
    assert "Traceback" not in run.text


@SERIAL_AND_XDIST
@pytest.mark.parametrize("mark", ['@pics("TSPC_Feat_DTFM")', "@pytest.mark.TSPC_Feat_DTFM"])
def test_an_unknown_mnemonic_on_a_case_is_an_error(project, mark, workers):
    project.write_cases(ONE_CASE.format(mark))
    run = project.pytest(*workers)
    assert run.status == 2
    assert "did you mean TSPC_Feat_DTMF?" in run.text
    assert "INTERNALERROR" not in run.text


@SERIAL_AND_XDIST
def test_an_unknown_clause_is_an_error_and_nothing_runs(project, workers):
    project.write_cases(ONE_CASE.format(""))
    run = project.pytest("--gsm-case", "1.1", "--gsm-case", "1.2", *workers)
    assert run.status == 2
    assert "unknown clause '1.2'; did you mean 1.1?" in run.text
    assert "passed" not in run.text


@pytest.mark.parametrize("option", ["--gsm-case", "-k"])
def test_a_real_clause_without_cases_gets_no_suggestion(project, option):
    project.write_cases(ONE_CASE.format(""))
    run = project.pytest(option, "44.2.1")
    assert run.status == 2
    assert "44.2.1 is a clause of TS 51.010-1 (GPRS: mobility management), but the" in run.text
    assert "did you mean" not in run.text


def test_a_clause_in_k_selects_as_in_gsm_case(project):
    names = collected(project, "-k", "26.8.1.2.4.1 or (26.8.2 and not 26.8.2.2)")
    assert names == ["test_u3_alerting", "test_allowed", "test_under_establishment"]


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (("-m", "timer or not incomming", "-n1"), 4, "marker 'incomming'; did you mean incoming?"),
        (("-m", "timer or pc_DTFM"), 4, "did you mean pc_DTMF?"),
        (("-k", "1.1 or 1.12"), 2, "unknown clause '1.12'"),
    ],
)
def test_a_word_that_can_select_nothing_is_an_error(project, arguments, status, message):
    project.write_cases(ONE_CASE.format("@pytest.mark.timer"))
    run = project.pytest(*arguments)
    assert (run.status, message in run.text, "passed" in run.text) == (status, True, False)


@pytest.mark.parametrize(
    "source",
    [
        "@pytest.mark.pc_Linux(n=1)\ndef test_it(): pass",
        ONE_CASE.format("@pytest.mark.pc_Linux(n=1)"),
    ],
    ids=["no case", "case"],
)
def test_a_project_may_have_a_marker_that_looks_like_a_mnemonic(project, source):
    project.write_cases(source)
    (project.folder / "pytest.ini").write_text("[pytest]\nmarkers = pc_Linux: ours\n")
    assert "1 passed" in project.pytest("-m", "pc_Linux(n=1)").text


def test_ids_select_as_they_are_printed(project):
    case = ("--gsm-fault=no-release-complete", "--gsm-out=out")
    first = project.gsmconf("run", "-k", "26.8.1.2.5.5 and (001 or 010)", *case)
    printed = re.findall(r"^FAILED (\S+)", first.text, re.M)[0]
    assert printed == first.items[0]["nodeid"]
    again = project.gsmconf("run", printed, first.items[1]["nodeid"], "-n1", "--gsm-out=again")
    assert (again.status, "2 passed in" in again.text) == (0, True), again.text


def test_an_id_that_does_not_exist_runs_nothing(project):
    run = project.gsmconf("run", "conformance/test_utran.py::test_nothing")
    assert (run.status, "not found" in run.text) == (4, True)


def test_a_mnemonic_as_a_marker_is_a_condition(project):
    project.write_cases(ONE_CASE.format("@pytest.mark.TSPC_Serv_TS11"))
    run = project.pytest("--gsm-pics", "data-only", "--gsm-out", "out")
    assert run.results["cases"] == {"1.1": "not-applicable"}
    assert run.status == 5


def test_own_cases_run_with_no_option_and_no_conftest(project):
    project.write_cases(ONE_CASE.format("@pytest.mark.timer"))
    run = project.pytest("--strict-markers", "-W", "error", "-m", "timer")
    assert (run.status, "1 passed" in run.text) == (0, True)


def test_another_project_is_left_alone(project):
    (project.folder / "test_other.py").write_text(
        "import sys\n"
        "def test_it(request):\n"
        "    ours = sorted(name for name in sys.modules if name.startswith('pytest_gsmconf.'))\n"
        "    assert [name.rpartition('.')[2] for name in ours] == [\n"
        "        'plugin', 'options', 'plan_channel', 'supervisor', 'usage']\n"
        "    assert not any('timer' in line for line in request.config.getini('markers'))\n"
    )
    run = project.pytest("-q")
    assert run.status == 0, run.text
    assert len(run.text.splitlines()) == 2


def test_list_says_what_a_pics_selects_and_why(project):
    run = project.gsmconf("list", "--gsm-pics", "speech-only", "--gsm-case", "26.16.4")
    assert run.status == 0
    assert "selected, 18 of 34 items: TSPC_AddInfo_MOsvc and TSPC_Serv_TS11 and TSPC_" in run.text
    assert "not applicable, 16 of 34 items: the case needs TSPC_AddInfo_Half_rate_v" in run.text
    assert list(project.folder.iterdir()) == []


def test_run_ignores_the_configuration_of_the_folder(project):
    (project.folder / "pytest.ini").write_text("[pytest]\naddopts = --no-such-option\n")
    (project.folder / "conftest.py").write_text("raise SystemExit('not ours')")
    assert project.gsmconf("run", "--gsm-case", "26.8.3").status == 0


def test_a_plain_run_of_gsm_cases_loads_only_what_it_uses(project):
    """The reference MS is dual mode. Jinja2 is not listed, as pytest-html loads it."""
    program = (
        "import sys; from pytest_gsmconf.cli import main;"
        "status = main(['run', '--gsm-case', '26.8.1.4.2.1', '-q']);"
        "print(*sys.modules); sys.exit(status)"
    )
    run = project.run(sys.executable, "-c", program)
    assert (run.status, "1 passed" in run.text) == (0, True)
    libraries = ("pycrate", "openpyxl", "odfdo", "xlrd", "serial", "rapidfuzz")
    ours = "modem transceiver realtime requirements mobile.faults devices.mmis pics.tables"
    ours += " report.page bts.abis plugin.reporting.resume"
    unused = (*libraries, *(f"pytest_gsmconf.{name}" for name in ours.split()))
    loaded = run.stdout.splitlines()[-1].split()
    assert "pytest_gsmconf.mobile" in loaded
    assert [name for name in loaded if name.startswith(unused)] == []
