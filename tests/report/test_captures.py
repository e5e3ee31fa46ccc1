"""tshark reads in the captures of the whole suite what the charts of the page show.

UMTS has its own tests. What tshark 4.0 does not dissect, pycrate reads in tests/codec.
"""

import re
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import pytest

from pytest_gsmconf.codec import UnknownMessage, decode, decode_block, decode_short, rr
from pytest_gsmconf.codec.lapdm import SACCH_DOWNLINK_HEADER
from pytest_gsmconf.codec.message import Discriminator
from pytest_gsmconf.codec.names import named_elements
from tests.runner import require

from .projects import read_page, run_suite
from .tshark_fields import DTAP, fields_of
from .tshark_reading import dissect, packets_of

TYPE_FIELDS = {f"{DTAP}msg_{protocol}_type" for protocol in ("rr", "mm", "cc", "gcc", "bcc", "ss")}
SHORT_HEADER = (rr.NotificationFacch.NAME, rr.UplinkFree.NAME)
# 26.8.4 gives the unknown message a type that later releases have given to CCBS.
UNKNOWN_TYPE = "Missing Mandatory element SETUP Container $(CCBS)$, rest of dissection is suspect"
# A note on the group channel description, which tshark does not know in CHANNEL RELEASE.
GROUP_CHANNEL = "Extraneous Data, dissector bug or later version spec(report to wireshark.org)"

CHANNEL_TYPES = {7: "SDCCH/4({})", 8: "SDCCH/8({})", 9: "TCH/F", 10: "TCH/H({})"}
PLACE_FIELDS = ["gsmtap.chan_type", "gsmtap.sub_slot", "gsmtap.ts", "gsmtap.arfcn"]
TIME = "frame.time_epoch"
# These send messages that are wrong on purpose.
UNPAIRED = ("26.5.", "26.14.7.")
# tshark 4.0 decodes neither a group call in the P1 rest octets nor IMMEDIATE SETUP 2.
UNPAIRED += ("26.14.2.2", "26.14.11.3", "26.14.11.4")
# It gives up at the starting time of FREQUENCY REDEFINITION, which tests/codec has pycrate read.
UNPAIRED += ("26.14.3.1",)
BY_BAND = ["--gsm-case=26.8.1.4.3", "--gsm-case=26.14.1.3", "--gsm-case=26.8.2.1"]


class Row(NamedTuple):
    """Of a chart."""

    time: int
    phase: str
    step: str
    channel: str
    failed: bool
    kind: str
    name: str
    hex: str
    elements: list
    gist: str

    @property
    def octets(self):
        return bytes.fromhex(self.hex)

    @property
    def message(self):
        return message_in(self.octets, self.name in SHORT_HEADER)

    @property
    def is_dedicated(self):
        return self.channel.startswith(("SDCCH", "TCH")) and len(self.octets) > 1


def test_the_whole_suite(tmp_path):
    done, names = read_and_compare(tmp_path, "900")
    assert {"NOTIFICATION/NCH", "NOTIFICATION/FACCH", "TALKER INDICATION", "MODIFY"} < names
    assert not done.results["selection"]
    assert done.page.stat().st_size < 10_000_000


def test_broadcast_call_control(tmp_path):
    _, names = read_and_compare(tmp_path, "900", "--gsm-pics=vbs-only", "-m", "asci")
    assert {"TERMINATION REQUEST", "TERMINATION"} < names


def test_the_band_whose_carriers_have_a_flag(tmp_path):
    _, names = read_and_compare(tmp_path, "1900", *BY_BAND)
    assert "HANDOVER COMMAND" in names


def read_and_compare(folder, band, *arguments):
    """Returns the run, and the names of the messages in its charts."""
    require("tshark")
    (folder / "pixit.toml").write_text(f'[pixit]\nband = "{band}"\n')
    done = run_suite(folder, f"--gsm-pixit={folder / 'pixit.toml'}", *arguments)
    assert done.status == 0, done.text
    files, charts, captures = done.captures, {}, {}
    for result, item in zip(done.results["items"], read_page(done.page)[1], strict=True):
        if (
            result["verdict"] == "pass"
            and result["case"].startswith("26.")
            and not result["case"].startswith(UNPAIRED)
        ):
            rows = map(Row._make, item["rows"])
            charts[item["id"]] = [row for row in rows if row.hex]
            captures[item["id"]] = packets_of(files[item["name"]])
    messages = {row.message for rows in charts.values() for row in rows if row.is_dedicated}
    messages |= {block_message(p) for each in captures.values() for p in each if is_block(p)}
    # Every packet is asked for every field, so tshark cannot read more than we show, either.
    fields = {name for each in messages if each.NAME not in SHORT_HEADER for name in meant(each)}
    dissect(next(iter(files.values())), captures.values(), {*fields, *PLACE_FIELDS, TIME}, folder)
    for nodeid, rows in charts.items():
        try:
            compare(rows, captures[nodeid], fields)
        except AssertionError as error:
            error.add_note(f"in {nodeid}")
            raise
    return done, {message.NAME for message in messages}


def compare(rows, packets, fields):
    bursts = [row.octets for row in rows if len(row.octets) == 1]
    assert bursts == [packet.block for packet in packets if packet.channel == "burst"]
    rows = [row for row in rows if len(row.octets) > 1]

    excused = {}
    for kind in "uplink", "downlink":
        own = [r for r in rows if r.kind == kind and r.is_dedicated and r.name not in SHORT_HEADER]
        read = [p for p in packets if p.uplink == (kind == "uplink") and ends_a_message(p)]
        for row, packet in zip(own, read, strict=True):
            assert_same(row.message, packet, fields)
            assert_same_place(row, packet)
            excused[id(packet)] = excuse(row.message)
    for packet in packets:
        assert packet.complaints == excused.get(id(packet), [])
        if is_block(packet):
            assert_same(block_message(packet), packet, fields)

    blocks = [packet for packet in packets if is_block(packet)]
    for row in rows:
        if row.is_dedicated:
            assert (row.name, row.elements) == shown(row.message)
        else:
            carriers = [packet for packet in blocks if row.octets in packet.block]
            assert (row.name, row.elements) in [shown(block_message(p)) for p in carriers]
        if row.name in SHORT_HEADER:
            assert row.octets in [packet.block for packet in packets]


@cache
def message_in(octets, has_short_header=False):
    return decode_short(octets) if has_short_header else decode(octets).message


def is_block(packet):
    return packet.channel in ("common", "SACCH")


def block_message(packet):
    block = packet.block
    if packet.channel == "common":
        return decode_block(block)
    if packet.uplink:
        return message_in(block[5:])
    return decode_block(block[len(SACCH_DOWNLINK_HEADER) :])


def ends_a_message(packet):
    """A UA only echoes the message of the SABM."""
    has_type = not TYPE_FIELDS.isdisjoint(packet.fields)
    return packet.channel == "main" and has_type and not packet.is_ua


def as_lists(elements):
    return [[name, as_lists(v) if isinstance(v, list) else v] for _, name, v in elements]


@cache
def shown(message):
    if isinstance(message, UnknownMessage):
        message = replace(message, discriminator=Discriminator(message.discriminator))
    return message.NAME, as_lists(named_elements(message))


meant = cache(fields_of)


def assert_same(message, packet, fields):
    ours = meant(message)
    theirs = {name: texts for name, texts in packet.fields.items() if name in fields}
    for name in ours.keys() & theirs.keys():
        if isinstance(ours[name][0], int):
            theirs[name] = [int(text, 0) for text in theirs[name]]
    assert theirs == ours, message


def assert_same_place(row, packet):
    kind, subchannel, timeslot, arfcn = (int(packet.fields[name][0]) for name in PLACE_FIELDS)
    channel = f"{CHANNEL_TYPES[kind].format(subchannel)} TN {timeslot} ARFCN {arfcn},"
    # The packets of a hopping channel are given its first carrier, which the chart does not name.
    shown_channel = re.sub(r"MAIO \d+ HSN \d+", f"ARFCN {arfcn}", row.channel)
    assert re.sub(r" TSC \d", "", shown_channel).startswith(channel)
    assert float(packet.fields[TIME][0]) == pytest.approx(row.time / 1000, abs=0.001)


def excuse(message):
    if isinstance(message, UnknownMessage):
        return [UNKNOWN_TYPE]
    has_group_channel = isinstance(message, rr.ChannelRelease) and message.group_channel
    return [GROUP_CHANNEL] if has_group_channel else []
