"""The UMTS cases as a user runs them, and their captures as tshark reads them."""

import sys
from xml.etree import ElementTree

import pytest

from tests.codec.wireshark_reading import Reading
from tests.runner import output_of, require, run

CASES = ["10.1.4.1.1", "10.1.4.2.1", "10.1.4.3.1", "10.1.4.3.2"]
LOST_LINK = "10.1.3.4.5"
RULED_OUT = ["10.1.4.4.1", *(f"10.1.4.5.{n}" for n in range(1, 10))]
PROGRAM = """
import sys, pytest
{before}
code = pytest.main(sys.argv[1:])
print("pycrate loaded:", any(name.startswith("pycrate") for name in sys.modules))
sys.exit(code)
"""


def run_cases(folder, *options, before=""):
    command = [sys.executable, "-c", PROGRAM.format(before=before), "conformance"]
    command += ["-q", "-p", "no:cacheprovider", "-m", "not isolated", f"--gsm-out={folder}"]
    done = run(*command, *options, out=folder)
    return done, done.results


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    folder = tmp_path_factory.mktemp("utran")
    return folder, *run_cases(folder, *(f"--gsm-case={case}" for case in ("10.1.4", LOST_LINK)))


def test_the_cases_pass_and_the_others_are_ruled_out(whole):
    _, done, results = whole
    assert done.status == 0
    assert "pycrate loaded: True" in done.stdout
    verdicts = dict.fromkeys([*CASES, LOST_LINK], "pass") | dict.fromkeys(
        RULED_OUT, "not-applicable"
    )
    assert results["cases"] == verdicts
    assert all("R99" in item["reason"] for item in results["items"] if item["case"] in RULED_OUT)


def test_without_pycrate_they_name_the_extra_and_gsm_goes_on(tmp_path):
    hidden = "sys.modules['pycrate_asn1dir'] = None"
    done, results = run_cases(
        tmp_path, "--gsm-case=10.1.4", "--gsm-case=26.8.1.4.2.1", before=hidden
    )
    assert done.status == 1
    assert results["cases"]["26.8.1.4.2.1"] == "pass"
    items = [item for item in results["items"] if item["case"] in CASES]
    assert [item["verdict"] for item in items] == ["inconclusive"] * 4
    assert all("pytest-gsmconf[utran]" in item["reason"] for item in items)
    assert "failed to start" not in done.stdout  # which would stop any GSM item after them


def test_a_pics_without_umts_skips_them(tmp_path):
    done, results = run_cases(tmp_path, "--gsm-case=10.1.4", "--gsm-pics=speech-only")
    assert set(results["cases"].values()) == {"not-applicable"}
    assert all("pc_CS is no" in i["reason"] for i in results["items"] if i["case"] in CASES)
    assert "pycrate loaded: False" in done.stdout


@pytest.fixture(scope="module")
def captures(whole):
    """The packets of each case."""
    folder, _, results = whole
    read = {}
    for item in (item for item in results["items"] if item["case"] not in RULED_OUT):
        command = [require("tshark"), "-n", "-r", folder / item["capture"], "-T", "pdml"]
        pdml = output_of(*command)
        read[item["case"]] = [Reading(p) for p in ElementTree.fromstring(pdml).iter("packet")]
    return read


def numbers(packets, name):
    return [number for packet in packets for number in packet.numbers(name)]


def only(packets, message):
    (packet,) = [each for each in packets if each.texts(f"rrc.{message}_element")]
    return packet


@pytest.mark.parametrize("case", CASES)
def test_tshark_reads_the_preamble_down_to_cc(captures, case):
    packets = captures[case]
    assert all(packet.texts("rrc.message") and not packet.complaints for packet in packets)
    # Registration, then an originating conversational call.
    assert numbers(packets, "rrc.establishmentCause") == [12, 0]
    # An update with authentication and a new TMSI, then a service request with authentication.
    mm = [0x08, 0x12, 0x14, 0x02, 0x1B, 0x24, 0x12, 0x14]
    assert numbers(packets, "gsm_a.dtap.msg_mm_type") == mm
    # SETUP, CALL PROCEEDING, ALERTING, CONNECT and its acknowledgement, and the state check.
    cc = numbers(packets, "gsm_a.dtap.msg_cc_type")
    assert cc[:7] == [0x05, 0x02, 0x01, 0x07, 0x0F, 0x34, 0x3D]
    assert cc[-2:] == [0x34, 0x3D]
    assert set(numbers(packets, "gsm_a.dtap.call_state")) == {10}


def test_tshark_reads_an_amr_bearer(captures):
    setup = only(captures["10.1.4.2.1"], "radioBearerSetup_r3")
    assert setup.numbers("rrc.rb_Identity") == [10, 11, 12]
    assert setup.numbers("rrc.sizeType1")[:7] == [81, 39, 81, 103, 103, 60, 60]
    assert setup.numbers("rrc.ctfc6") == [0, 1, 11, 12, 13, 23]


def test_tshark_reads_each_digit(captures):
    sent = [
        each for each in captures["10.1.4.1.1"] if each.numbers("gsm_a.dtap.msg_cc_type") == [0x35]
    ]
    keys = [text for each in sent for text in each.texts("gsm_a.dtap.keypad_information")]
    assert "".join(text.split("'")[1] for text in keys) == "0123456789#*ABCDD"


@pytest.mark.parametrize(
    ("case", "answer", "uarfcn", "causes"),
    [("10.1.4.3.1", "Complete", 10837, []), ("10.1.4.3.2", "Failure", 10700, [1])],
)
def test_tshark_reads_the_change_of_frequency(captures, case, answer, uarfcn, causes):
    command = only(captures[case], "physicalChannelReconfiguration_r3")
    reply = only(captures[case], f"physicalChannelReconfiguration{answer}")
    assert (command.numbers("gsmtap.arfcn"), command.numbers("rrc.uarfcn_DL")) == ([10700], [10837])
    assert (reply.numbers("gsmtap.arfcn"), reply.numbers("rrc.failureCause")) == ([uarfcn], causes)
    identifier = "rrc.rrc_TransactionIdentifier"
    assert reply.numbers(identifier) == command.numbers(identifier) != []


def test_tshark_reads_paging_and_a_radio_link_failure(captures):
    packets = captures[LOST_LINK]
    assert all(packet.texts("rrc.message") and not packet.complaints for packet in packets)
    # A terminating conversational call has the value 0 in one list, and 5 in the other.
    assert numbers(packets, "rrc.pagingCause") == [0, 0]
    assert numbers(packets, "rrc.establishmentCause") == [12, 5, 5]
    assert only(packets, "cellUpdate").numbers("rrc.cellUpdateCause") == [5]
    release = only(packets, "rrcConnectionRelease_CCCH_r3")
    assert release.texts("rrc.s_RNTI") == only(packets, "cellUpdate").texts("rrc.s_RNTI") != []
    assert not release.texts("rrc.messageAuthenticationCode")
