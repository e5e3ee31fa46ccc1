"""`--gsm-hide-key`, held against someone who knows the seed, and so every RAND."""

import base64
import re
import zlib

import pytest

from pytest_gsmconf.codec import encode, mm
from pytest_gsmconf.plugin.reporting.resume import read_past
from pytest_gsmconf.radio.authentication import gsm_response
from pytest_gsmconf.radio.packets import UmPacket
from pytest_gsmconf.report.secrecy import Veil
from pytest_gsmconf.simulator.engine.trace import Event, Kind, Phase, Trace
from tests.runner import run_pytest

from .projects import read_page, run_suite

KI = "9d3b7c51e2a84f06b1c7d9e35a2f8864"


def pieces_given_away(run):
    """Of the key, and of what is computed from it: as text, and at any bit of a capture."""
    _, items = read_page(run.page)
    rows = [row for each in items for row in each["rows"]]
    rands = {bytes.fromhex(row[7])[3:19] for row in rows if row[6] == "AUTHENTICATION REQUEST"}
    assert rands
    key = bytes.fromhex(KI)
    secrets = [key]
    for rand in rands:
        mixed = bytes(a ^ b for a, b in zip(key, rand, strict=True))
        # The MAC in AUTN is these with SQN and AMF, which are nearly all zeros.
        secrets += [mixed, *gsm_response("xor-34.108", key, rand)]
    pieces = {secret[at : at + 4] for secret in secrets for at in range(len(secret) - 3)}
    files = [run.page, run.out / "results.json", run.out / "junit.xml"]
    text = "".join(each.read_text() for each in files).replace(" ", "")
    captures = [*run.captures.values()]
    captures += [zlib.decompress(base64.b64decode(each["pcap"])) for each in items]
    shifted = [(int.from_bytes(c) << n).to_bytes(len(c) + 1) for c in captures for n in range(8)]
    return {p for p in pieces if p.hex() in text or any(p in capture for capture in shifted)}


@pytest.mark.parametrize(
    ("algorithm", "cases"),
    [("xor-51.010", ["26.8.2.3"]), ("usim-34.108", ["26.8.2.3", "10.1.4.2.1"])],
)
def test_nothing_in_the_folder_gives_the_key_away(tmp_path, algorithm, cases):
    """On UMTS the algorithm is always that of the USIM."""
    (tmp_path / "pixit.toml").write_text(f'[pixit]\nki = "{KI}"\nauthentication = "{algorithm}"\n')
    options = [
        f"--gsm-pixit={tmp_path / 'pixit.toml'}",
        f"--junitxml={tmp_path / 'out' / 'junit.xml'}",
        "--gsm-fault=stuck-sequence-number",  # which fails at AUTHENTICATION RESPONSE
        *(f"--gsm-case={clause}" for clause in cases),
    ]
    plain = run_suite(tmp_path, *options)
    assert len(pieces_given_away(plain)) > 13
    verdicts = plain.verdicts
    hidden = run_suite(tmp_path, *options, "--gsm-hide-key")
    assert pieces_given_away(hidden) == set()
    assert hidden.verdicts == verdicts
    assert "sres hidden" in hidden.items[0]["received"]


def test_what_an_ms_with_another_key_sends_or_a_program_prints_is_hidden():
    response = mm.AuthenticationResponse(sres=b"\xaa\xbb\xcc\xdd", res_extension=b"\xee")
    failure = mm.AuthenticationFailure(cause=mm.RejectCause.SYNCH_FAILURE, auts=b"\xaa" * 14)
    events = [
        Event(0, Phase.BODY, Kind.UPLINK, each.NAME, octets=encode(each), message=each)
        for each in (response, failure)
    ]
    veil = Veil(KI, Trace(events))
    texts = [*map(str, veil.trace().events), *(veil.text(str(each)) for each in events)]
    assert [text for text in texts if re.search(r"\b(aa|bb|cc|dd|ee)", text)] == []
    assert veil.text(f"ki {bytes.fromhex(KI).hex(':').upper()}.") == "ki hidden."


def test_a_repeated_segment_is_hidden_though_no_step_recorded_its_message():
    request = encode(mm.AuthenticationRequest(cksn=1, rand=bytes(16), autn=b"\xaa" * 16))
    first = bytes([3, 0, 20 << 2 | 3]) + request[:20]
    second, other = (bytes([3, n << 1, 17 << 2 | 1]) + request[20:] + b"+++" for n in (1, 2))
    packets = [UmPacket(0, False, 20, 0x28, False, 0, b) for b in (first, second, second, other)]
    blank = second[:4] + bytes(16) + b"+++"
    veiled = Veil(KI, Trace([], packets)).trace().packets
    assert [each.octets for each in veiled] == [first, blank, blank, other]


# It says the key at each opportunity, in hexadecimal and in decimal.
TALKATIVE_MS = f"""
import ctypes, logging, os, sys, warnings
from pytest_gsmconf.mobile import MobileStation
from pytest_gsmconf.runner.rig import Rig

TEXT = "ki {KI} or {list(bytes.fromhex(KI))}"

def talk():
    print(TEXT)
    os.write(2, TEXT.encode())
    ctypes.CDLL(None).printf(TEXT.encode())
    logging.error("%s", TEXT, exc_info=ValueError(TEXT))

def ask_equipment(rig):
    rig.equipment = dict(firmware=TEXT)

Rig.ask_equipment, Rig.close = ask_equipment, lambda rig: talk()
talk()

class Ms:
    def __init__(self, bench, settings):
        talk()
        warnings.warn(TEXT)
        self.stack = MobileStation(bench.profile, bench.clock, bench.layer1, bench.uu)

    def perform(self, action):
        raise RuntimeError(TEXT)

    def shows(self, sign):
        return False
"""
TALKATIVE_CASES = """
import pytest
from pytest_gsmconf.cases import State, case, preamble
from ms import TEXT, talk

@pytest.fixture
def supply(record_property):
    record_property("said", TEXT)
    yield
    raise OSError(TEXT)

@case("1", "The class raises, and so does a teardown")
@preamble(State.U1, table=2)
def test_raises(supply, ss):
    ss.wait(1, 1)

@case("2", "Skipped")
def test_skips(ss):
    pytest.skip(TEXT)

@case("3", "Expected to fail")
def test_xfails(ss):
    ss.begin(1)
    pytest.xfail(TEXT)

def test_ordinary():
    talk()
    said = TEXT
    assert not said
"""


@pytest.mark.parametrize("workers", ["-n0", "-n1"])
def test_no_route_leads_the_text_of_a_device_to_an_output(tmp_path, workers):
    sources = {
        "ms.py": TALKATIVE_MS,
        "test_cases.py": TALKATIVE_CASES,
        "test_broken.py": "from ms import TEXT\nraise OSError(TEXT)",
        "ms.toml": 'class = "ms:Ms"',
        "pixit.toml": f'[pixit]\nki = "{KI}"\n[pixit.at_commands]\naudio = "AT+KI={KI}"',
    }
    for name, text in sources.items():
        (tmp_path / name).write_text(text)
    options = f"""{workers} --gsm-device=ms.toml --gsm-pixit=pixit.toml --gsm-hide-key
        --gsm-tester={KI} --gsm-out=out --junitxml=out/junit.xml -o junit_logging=all -s -l -rA
        -o junit_family=xunit1 --log-file=out/log --debug=debug.log --log-cli-level=0
        --continue-on-collection-errors"""
    done = run_pytest(*options.split(), cwd=tmp_path)
    assert done.verdicts == ["inconclusive", "inconclusive", "fail"], done.text
    assert done.results["equipment"] == {"firmware": "ki hidden or [hidden]"}
    texts = {path.name: path.read_text("latin-1") for path in done.out.rglob("*.*")}
    texts |= {"terminal": done.text, "log": (done.out / "log").read_text()}
    # pytest has written the command line there before any plugin is loaded.
    texts["debug"] = re.sub("(?m)^args=.*", "", (tmp_path / "debug.log").read_text("latin-1"))
    texts["attempts"] = str(read_past(done.out).tried)
    assert [name for name, text in texts.items() if re.search("9d3b7c51|157, 59, 124", text)] == []


def test_a_refusal_does_not_quote_the_key(tmp_path):
    (tmp_path / "pixit.toml").write_text(f'[pixit]\nki = "{KI[:-1]}"')
    done = run_pytest("--gsm-pixit=pixit.toml", "--gsm-hide-key", cwd=tmp_path)
    assert (done.status, "32 hexadecimal digits" in done.text) == (4, True)
    assert KI[:8] not in done.text
