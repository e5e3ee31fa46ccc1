"""The names under which the report shows the elements of a message."""

import json
from dataclasses import fields

import pytest

from pytest_gsmconf.codec import decode, describe, names, rrc
from pytest_gsmconf.codec.record import Record
from pytest_gsmconf.report.chart import Charts


def flat(elements):
    for _, name, value in elements:
        yield from flat(value) if isinstance(value, list) else [f"{name}: {value}"]


def records(kind=Record):
    for each in kind.__subclasses__():
        yield from (each, *records(each))


@pytest.mark.parametrize(
    ("octets", "shown"),
    [
        ("05081a00f110000253080910100000000036", "IMSI attach, follow-on request pending"),
        ("05081a00f110000253080910100000000036", "A5/1: available"),
        ("05081a00f11000025b080910100000000036", "A5/1: not available"),
        ("05081a00f110000253080910100000000036", "RF power capability: class 4"),
        ("063515", "Ciphering mode setting: start A5/3"),
        ("063515", "Cipher response: with IMEISV"),
        ("063500", "Ciphering mode setting: no ciphering"),
        ("060d00", "RR cause: normal event"),
        ("05040b", "Reject cause: PLMN not allowed"),
        ("051801", "Identity type: IMSI"),
    ],
)
def test_an_element_has_its_name_and_its_meaning(octets, shown):
    message = decode(bytes.fromhex(octets)).message
    assert any(line.endswith(shown) for line in flat(names.named_elements(message)))


def test_the_tables_name_only_fields_and_places_that_exist():
    assert rrc.RrcMessage in records()
    members = {
        (getattr(kind, "NAME", kind.__name__), each.name)
        for kind in records()
        for each in fields(kind)
    }
    known = {field for _, field in members} | {field.rstrip("_1234") for _, field in members}
    assert {*names._NAMES, *names._MEANINGS} - known == set()
    within = {
        (place, field)
        for field, places in names._NAMES_WITHIN.items()
        for place in ", ".join(places.values()).split(", ")
    }
    assert {*within, *names._MEANINGS_WITHIN} - members == set()


def test_a_chart_from_the_journal_of_an_earlier_release_gets_the_names():
    message, charts = decode(bytes.fromhex("05040b")).message, Charts()
    old = json.dumps(["downlink", message.NAME, "05 04 0b", describe(message)])
    charts.add([(0, json.dumps(["body", "1", "", False]), old)])
    assert json.loads(charts.values[1])[3:] == [
        [["Reject cause", "plmn not allowed"]],
        "plmn not allowed",
    ]
