"""The AT dialogue and the MS's own output, in the chart and in pytest's sections."""

import json
import shlex

from pytest_gsmconf.devices.mmis.at.dialogue import Dialogue
from pytest_gsmconf.devices.transcript import MOST_LINES, Source, Transcript
from pytest_gsmconf.report.chart import chart_rows
from pytest_gsmconf.report.secrecy import Veil
from pytest_gsmconf.runner.item_run import ItemRun
from pytest_gsmconf.simulator.engine.trace import Event, Kind, Phase, Trace
from tests.operating.devices import EXAMPLES, conclusive, run_device
from tests.operating.over_at import ModemDevice, profile_for
from tests.verdicts.items import rig_for, whole_items


def test_both_are_in_the_terminal_junit_and_the_page(tmp_path):
    script = (
        r"printf '\033[31mfirmware <b>1</b>\n'; echo boots >&2; printf unfinished;"
        " exec gsmconf mobile --socket={socket} --at-pty={private}/at --pics={pics}"
        " --speed={speed} --fault=no-release-complete"
    )
    device = tmp_path / "device.toml"
    device.write_text(
        f"pics = {json.dumps(str(EXAMPLES / 'mobile' / 'pics.toml'))}\n"
        f"command = {json.dumps(['sh', '-c', script])}\n"
        '[mmi]\nkind = "at"\nport = "{private}/at"\n'
    )
    options = shlex.split(
        "--gsm-case=26.8.1.2.5.5 -m 'not isolated' --junit-xml=junit.xml -o junit_logging=all"
    )
    result = conclusive(
        lambda speed: run_device(tmp_path, device, f"--gsm-speed={speed}", *options)
    )
    assert result.verdicts == ["fail"], result.text
    dialogue, output = result.text.split("Captured log of AT commands")[1].split("Captured stdout")
    assert "> ATD0123456789;" in dialogue
    for text in (output, (tmp_path / "junit.xml").read_text()):
        assert all(word in text for word in ("s  firmware", "boots", "unfinished"))
    page = (tmp_path / "out" / "index.html").read_text()
    assert all(word in page for word in ("ATD0123456789;", "firmware"))
    assert "<b>1</b>" not in page


def test_the_chart_has_the_dialogue_in_time_order():
    profile = profile_for()
    (item,) = whole_items(profile, "26.8.1.2.6.1")
    run = ItemRun(rig_for(profile, ModemDevice()), item.found, Trace())
    run.prepare()
    run.take_transcript()
    run.release(None)
    rows = chart_rows(run.trace)
    texts = [json.loads(content)[1] for _, _, content in rows]
    at = texts.index("> ATD0123456789;")
    assert texts.index("call 0123456789 with service TS11") < at < texts.index("CM SERVICE REQUEST")
    assert json.loads(rows[at][1])[0] == "preamble"
    assert [row[0] for row in rows] == sorted(row[0] for row in rows)


def test_echo_is_left_out_and_a_repeated_question_stands_once():
    written = []
    dialogue = Dialogue(lambda time, text: written.append(f"{time} {text}"))
    for time, reply in enumerate([[], [], [], ["+CLCC: 1"], ["+CLCC: 1"]]):
        dialogue.sent(time, "AT+CLCC")
        for line in ["AT+CLCC", *reply, "OK"]:
            dialogue.received(time, line)
    dialogue.flush()
    assert written == [
        *("0 > AT+CLCC", "0 < OK", "2 (the same, 2 times more)"),
        *("3 > AT+CLCC", "3 < +CLCC: 1", "3 < OK"),
        *("4 > AT+CLCC", "4 < +CLCC: 1", "4 < OK"),
    ]


def test_a_flood_of_output_is_cut_and_spares_the_dialogue():
    transcript = Transcript()
    transcript.add(Source.AT, 0, "> ATA")
    for number in range(MOST_LINES + 5):
        transcript.add(Source.PROGRAM, 1, str(number))
    texts = [line.text for line in transcript.take()]
    assert texts[:3] == ["> ATA", "(5 earlier lines are left out)", "5"]
    assert transcript.take() == []


def test_a_pin_stays_out_of_the_dialogue():
    written = []
    dialogue = Dialogue(lambda time, text: written.append(text))
    dialogue.sent(0, 'AT+CPIN="4711";+CFUN=1')
    dialogue.received(0, 'AT+CPIN="4711";+CFUN=1')
    assert written == ["> AT+CPIN=...;+CFUN=1"]


def test_with_a_hidden_key_no_output_is_shown():
    """A program may print the key in any form."""
    ki = "9d3b7c51e2a84f06b1c7d9e35a2f8864"
    trace = Trace(transcript=[Event(0, Phase.BODY, Kind.LOG, f"Ki={ki}")])
    assert Veil(ki, trace).trace().transcript == []
