"""tshark reads both captures of a call."""

import pytest

from pytest_gsmconf.bts.abis import abis_pcap
from pytest_gsmconf.codec import broadcast
from pytest_gsmconf.codec.common import MobileIdentity
from pytest_gsmconf.codec.rr_elements import ChannelMode, ChannelType, RequestReference
from pytest_gsmconf.radio.primitives import Cipher
from pytest_gsmconf.report.pcap import pcap
from tests.runner import output_of, require

IMSI = bytes.fromhex("08 29 26 10 21 43 65 87 09")
# A SETUP of two frames.
SETUP = bytes.fromhex("0305 0401a0 5c13 81" + "21" * 18)
IP_ACCESS = ("-o", "gsm_abis_rsl.use_ipaccess_rsl:TRUE", "-o", "gsm_abis_oml.oml_dialect:ip.access")


def tshark(tmp_path, capture, *fields):
    (path := tmp_path / "capture.pcap").write_bytes(capture)
    checks = ("-o", "ip.check_checksum:TRUE", "-o", "tcp.check_checksum:TRUE")
    wanted = [part for field in (*fields, "_ws.expert.message") for part in ("-e", field)]
    command = [require("tshark"), "-n", "-r", path, *IP_ACCESS, *checks, "-T", "fields", *wanted]
    lines = output_of(*command).splitlines()
    rows = [line.split("\t") for line in lines]
    assert [row for row in rows if row[-1]] == []
    return [row[:-1] for row in rows]


@pytest.fixture
def other_phone(bench):
    """The channel of another phone, amid a call."""
    request = broadcast.PagingRequest1(identity_1=MobileIdentity.tmsi(0x12345678))
    bench.start().station.page("A", request, "001010123456063")
    bench.bts.say("0c13 0188 13870885 1100")
    channel = bench.activate(mode=ChannelMode.SPEECH_1)
    reference = RequestReference.of(0x87, 0)
    grant = broadcast.ImmediateAssignment(channel=channel.description, request=reference)
    bench.station.grant("A", grant)
    bench.hear(channel, "0206", "0200 0b000d 0627 00 03331f01 05f412345678")
    other = bench.activate(ChannelType.SDCCH_8)
    update = f"0b0012 0508 70 00f1100001 33 {IMSI.hex()}"
    bench.hear(other, "0206", f"0200 {update}")
    other.deactivate()
    channel.start_ciphering(bytes.fromhex("063501"), Cipher(1, bytes(8)), lambda: None)
    bench.wait(1)
    bench.hear(other, "0302", f"0200 {update}")
    bench.hear(channel, "0302", "0200 0b00020632")
    channel.send(SETUP, lambda: None)
    bench.wait(1)
    for _ in range(2):
        bench.hear(channel, "0828", "1b00 19033f3f00 0400 0a3800 0b0012 0615" + "00" * 16)
    bench.hear(channel, "0209", "0200")
    return other


def test_the_air_interface(bench, other_phone, tmp_path):
    packets = [each for each in bench.packets if each.channel != other_phone.description.number]
    read = [row[0].strip() for row in tshark(tmp_path, pcap(packets), "_ws.col.Info")]
    expected = [
        *(f"System Information Type {kind}" for kind in range(1, 5)),
        *("Paging Request Type 1", "", "Type 5", "Type 6", "Immediate Assignment"),
        *("SABM(DTAP) (RR) Paging Response", "UA(DTAP) (RR) Paging Response"),
        "N(R)=0, N(S)=0(DTAP) (RR) Ciphering Mode Command",
        "N(R)=1, N(S)=0(DTAP) (RR) Ciphering Mode Complete",
        *("N(S)=1 (Fragment)", "N(S)=2(DTAP) (CC) Setup", "Measurement Report", "DISC", "UA"),
    ]
    assert len(read) == len(expected)
    assert [line for line, end in zip(read, expected, strict=True) if not line.endswith(end)] == []


def test_abis_without_the_other_phone(bench, other_phone, tmp_path):
    assert IMSI in abis_pcap(bench.records)
    capture = abis_pcap(record for record in bench.records if record.channel is not other_phone)
    assert IMSI not in capture
    fields = ("gsm_abis_oml.fom.msg_type", "gsm_abis_rsl.msg_type", "gsm_abis_oml.fom.attr.bsic")
    rows = tshark(tmp_path, capture, *fields, "gsm_abis_rsl.ipacc.remote_ip", "ipaccess.msg_type")
    oml, rsl, bsic, rtp, control = (
        {cell for cell in column if cell} for column in zip(*rows, strict=True)
    )
    assert {int(kind, 0) for kind in oml} >= {0x41, 0x44, 0x47, 0x61, 0x69, 0x74, 0x81, 0xE0}
    assert {int(kind, 0) for kind in rsl} >= {1, 2, 6, 9, 0x11, 0x13, 0x15, 0x16, 0x21, 0x26, 0x73}
    assert ({int(each, 0) for each in bsic}, rtp) == ({13}, {bench.address})
    assert control
    assert all(any(row) for row in rows)
