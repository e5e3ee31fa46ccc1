"""The filter of `--gsm-hide-key` knows each usual way to print a key."""

import base64
import hashlib
import json
import re
import struct

import pytest

from pytest_gsmconf.codec import mm
from pytest_gsmconf.radio.authentication import gsm_response
from pytest_gsmconf.report.secrecy import KeyFilter
from pytest_gsmconf.report.text import printable
from pytest_gsmconf.simulator.engine.trace import Event, Kind, Phase, Trace

KEY = bytes.fromhex("9d3b7c51e2a84f06b1c7d9e35a0a8864")


def joined(separator, form):
    return lambda key: separator.join(form % octet for octet in key)


SPELLINGS = {
    "hexadecimal": bytes.hex,
    "upper case": lambda key: "0X" + key.hex().upper(),
    "dashes": lambda key: key.hex("-"),
    "groups": lambda key: key.hex("_", 4),
    "two lines": lambda key: key.hex(" ")[:41] + "\n  | " + key.hex(" ")[42:],
    "C array": joined(", ", "0x%02xU"),
    "no leading zeros": joined(" ", "%x"),
    "no separator": joined("", "0x%02x"),
    "suffix": joined(" ", "%02XH"),
    "escapes": joined("", "\\x%02x"),
    "octal escapes": joined("", "\\%03o"),
    "URL": joined("", "%%%02X"),
    "colours": joined("\x1b[0m \x1b[32m", "%02x"),
    "decimal": joined(", ", "%d"),
    "dotted decimal": joined(".", "%d"),
    "signed decimal": lambda key: ", ".join(map(str, struct.unpack(f"{len(key)}b", key))),
    "binary": lambda key: " ".join(f"{octet:08b}" for octet in key),
    "bytes": lambda key: repr(key)[2:-1],
    "bytes in a repr": lambda key: repr(repr(key)[2:-1])[1:-1],
    "Latin-1": lambda key: key.decode("latin-1"),
    "Latin-1 in JSON": lambda key: json.dumps(key.decode("latin-1"))[1:-1],
    "Latin-1 made printable": lambda key: printable(key.decode("latin-1")),
    "reversed": lambda key: key[::-1].hex(),
    "little-endian words": lambda key: " ".join(
        f"{w:08x}" for (w,) in struct.iter_unpack("<I", key)
    ),
    "hexdump": lambda key: " ".join(f"{w:04x}" for (w,) in struct.iter_unpack("<H", key)),
    "integer": lambda key: str(int.from_bytes(key)),
    "Base64": lambda key: base64.b64encode(key).decode(),
    "Base32": lambda key: base64.b32encode(key).decode(),
    "text in hexadecimal": lambda key: key.hex().encode().hex(),
    "cut short": lambda key: key.hex()[:9],
}


@pytest.mark.parametrize("name", SPELLINGS)
def test_ki_is_hidden_and_the_text_around_it_is_kept(name):
    text = KeyFilter(KEY.hex())(f"the key is <{SPELLINGS[name](KEY)}> now")
    assert re.fullmatch("the key is <%?hidden[HU]?> now", text)


@pytest.mark.parametrize("seed", range(25))
def test_any_key_is_hidden(seed):
    key = hashlib.sha256(str(seed).encode()).digest()[:16]
    key_filter = KeyFilter(key.hex())
    shown = {name: key_filter(spell(key)) for name, spell in SPELLINGS.items()}
    del shown["cut short"]  # nine decimal digits may be a telephone number
    assert {name: text for name, text in shown.items() if len(text) > len("hidden") + 4} == {}


def test_a_dump_loses_its_column_of_characters_too():
    dump = f"0010  {KEY[:8].hex(' ')}  {KEY[8:].hex(' ')}  |.;|Q..O.....Z..d|"
    assert KeyFilter(KEY.hex())(dump) == "hidden  |hidden|"


def test_kc_is_hidden_as_soon_as_its_rand_is_sent_and_in_the_next_item():
    rand, key_filter = bytes(range(100, 116)), KeyFilter(KEY.hex())
    kc = f"Kc {list(gsm_response('xor-51.010', KEY, rand)[1])}"
    key_filter.follow(trace := Trace())
    assert key_filter(kc) == kc
    request = mm.AuthenticationRequest(cksn=1, rand=rand)
    trace.add(Event(0, Phase.BODY, Kind.DOWNLINK, request.NAME, message=request))
    assert (key_filter(kc), key_filter(rand.hex())) == ("Kc [hidden]", rand.hex())
    key_filter.follow(Trace())
    assert key_filter(kc) == "Kc [hidden]"


@pytest.mark.parametrize(
    "text",
    [
        "ATD0123456789; IMSI 001010123456063",
        "26.8.1.2.5.5 fails at step 2: STATUS [83 3d 02 e0 9e ca]",
        "steps 1, 2, 3, 4, 5, 6, 7, 8 of 0000000000000000",
    ],
)
def test_other_text_is_kept_with_the_default_key(text):
    assert KeyFilter("0123456789abcdef1032547600000000")(text) == text


@pytest.mark.parametrize(
    ("form", "shown"),
    [
        ("ki[%d]=0x%02X, ", "ki[%d]=0xhidden, "),
        ("sim: octet %d is %d\n", "sim: octet %d is hidden\n"),
    ],
)
def test_a_key_that_is_printed_octet_by_octet(form, shown):
    text = "".join(form % each for each in enumerate(KEY))
    assert KeyFilter(KEY.hex())(text) == "".join(shown % index for index in range(len(KEY)))


def test_a_long_text_of_numbers_does_not_make_the_search_backtrack():
    text = "1 " * 20_000 + "-" * 20_000 + "a" * 20_000 + "\\" * 2_000 + "z"
    assert KeyFilter(KEY.hex())(text) == text
