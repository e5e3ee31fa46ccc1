"""A plugin and its items, which feed the report with one of everything and with awkward text."""

import pytest

from pytest_gsmconf.codec import cc, encode
from pytest_gsmconf.codec.cc_elements import Cause, CauseValue
from pytest_gsmconf.pics import Profile
from pytest_gsmconf.plugin import reporting
from pytest_gsmconf.radio.packets import UmPacket
from pytest_gsmconf.report.results import ItemResult, RunFacts, Verdict
from pytest_gsmconf.simulator.engine.trace import Event, Kind, Phase, Trace

MARKUP = """</script><!--<i id="markup">&amp;'{{7*7}}"""
RELEASE = cc.Release(cause=Cause(CauseValue.NORMAL_UNSPECIFIED))


def marked(place):
    return place + MARKUP


def trace(*last):
    events = [
        Event(1.0, Phase.PREAMBLE, Kind.UPLINK, "SETUP", "7", "SDCCH/4"),
        Event(2.0, Phase.BODY, Kind.ACTION, "hang up", "1"),
        Event(2.5, Phase.BODY, Kind.DOWNLINK, "RELEASE", "2", "TCH/F", encode(RELEASE), RELEASE),
        *last,
    ]
    return Trace(events, [UmPacket(2.5, True, 20, 0x88, False, 540, b"\xe1")])


WRONG = Event(3.0, Phase.BODY, Kind.UPLINK, "STATUS", "3", "TCH/F", failed=True)
AWKWARD = Event(
    3.0,
    Phase.BODY,
    Kind.UPLINK,
    marked("message"),
    marked("step"),
    marked("channel"),
    details=((marked("element"), marked("value") + "\x1b\udcff"),),
    failed=True,
)
FAILURE = {
    "step": "3",
    "reason": "not as due",
    "expected": "RELEASE COMPLETE",
    "received": "STATUS",
}
AWKWARD_FAILURE = {name: marked(name) for name in [*FAILURE, "known_failure"]}
ITEMS = {
    "a": ("1.1", {"ti": "000"}, Verdict.PASS, {"waivers": ["spare-bits"]}, trace()),
    "b": ("1.2", {"ti": "000"}, Verdict.PASS, {}, trace()),
    "c": ("1.2", {"ti": "001"}, Verdict.FAIL, FAILURE, trace(WRONG)),
    "d": ("1.3", {}, Verdict.NOT_APPLICABLE, {"reason": "needs TSPC_AddInfo_CCprotocol"}, None),
    "e": ("1.4", {}, Verdict.PASS, {"operator": True}, trace()),
    marked("id"): (
        marked("case"),
        {"digit": marked("parameter")},
        Verdict.FAIL,
        AWKWARD_FAILURE,
        trace(AWKWARD),
    ),
}


def pytest_addoption(parser):
    parser.addoption("--gsm-out")


@pytest.hookimpl(tryfirst=True)
def pytest_configure(config):
    facts = RunFacts(
        device=marked("device"),
        is_reference=False,
        external=True,
        profile=Profile(marked("profile"), {"TSPC_Type_GSM_P_Band": True}, {"response_seconds": 9}),
        seed=42,
        speed=20,
        waivers=("spare-bits",),
        known_failures={marked("listed"): marked("excuse")},
    )
    reporting.prepare(config)
    reporting.register(config, facts, woken_late=False)


def pytest_itemcollected(item):
    if item.originalname == "test_case":
        case, params, *_ = ITEMS[item.callspec.params["key"]]
        item.gsm_identity = case, marked("title") if MARKUP in case else "A title", params


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item, call):
    report = yield
    if call.when == "call" and hasattr(item, "gsm_identity"):
        _, _, verdict, more, its_trace = ITEMS[item.callspec.params["key"]]
        result = ItemResult(item.nodeid, *item.gsm_identity, verdict, **more)
        reporting.attach(item.config, report, result, its_trace)
    return report


@pytest.mark.parametrize("key", ITEMS)
def test_case(key):
    print(marked("output"))


@pytest.mark.parametrize("text", [marked("other")])
def test_not_a_case(text):
    print(text)
