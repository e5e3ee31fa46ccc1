"""A file past a stated size is refused, with the limit."""

import io
import zipfile

import pytest

from pytest_gsmconf.pics import load_profile
from tests.pics.pages import WRITERS, Page
from tests.pics.tables import ANSWERS, by_number, delimited, toml, workbook


def test_file_size(save, refusal):
    assert refusal(save("ms.csv", b"\n" * 10_000_001)) == "ms.csv: a file may be 10 MB at most"


def test_rows_of_a_table(save, refusal):
    name = save("ms.csv", delimited(by_number()) + "note\n" * 100_000)
    assert refusal(name) == "ms.csv: a file may hold 100,000 rows at most"


def test_empty_rows_do_not_count(save):
    assert load_profile(save("ms.csv", delimited(by_number()) + ",\n" * 100_001)).answers == ANSWERS


def test_toml_size(save, refusal):
    text = toml(ANSWERS).ljust(250_000, "#")
    assert load_profile(save("ms.toml", text)).answers == ANSWERS
    assert "250,000 characters at most" in refusal(save("ms.toml", text + "#"))


def test_toml_depth(save, refusal):
    assert "nested too deeply" in refusal(save("ms.toml", "a = " + "[" * 5000 + "]" * 5000))


def test_unpacked_size(save, refusal):
    content = io.BytesIO(workbook({"PICS": by_number()}))
    with zipfile.ZipFile(content, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/media/image1.bmp", bytes(50_000_000))
    assert "may unpack to 50 MB at most" in refusal(save("ms.xlsx", content.getvalue()))


def test_sheets(save, refusal):
    content = workbook({f"Sheet{n}": [] for n in range(201)})
    assert "may hold 200 sheets at most" in refusal(save("ms.xlsx", content))


@pytest.mark.parametrize("kind", WRITERS)
@pytest.mark.parametrize("what", ["sheets", "rows", "cells"])
def test_the_limits_hold_for_each_kind_of_workbook(save, refusal, monkeypatch, kind, what):
    monkeypatch.setattr(f"pytest_gsmconf.pics.tables.grid.MAX_{what.upper()}", 1)
    content = WRITERS[kind](Page(by_number()), Page([], name="Notes"))
    assert f"{what} at most" in refusal(save(f"ms.{kind}", content))


def test_repeated_rows_count_against_the_limit(save, refusal):
    content = WRITERS["ods"](Page([["note"]]), row_attributes='table:number-rows-repeated="999999"')
    assert "100,000 rows at most" in refusal(save("ms.ods", content))
