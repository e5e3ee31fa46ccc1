"""docs/pics.md says what the code does."""

import re
from pathlib import Path

from pytest_gsmconf.pics import files, load_profile, toml_file
from pytest_gsmconf.pics.pixit import PIXIT_FIELDS, Pixit
from pytest_gsmconf.pics.tables import grid, sheets, workbook
from pytest_gsmconf.pics.toml_writing import toml_value

MANUAL = (Path(__file__).parents[2] / "docs" / "pics.md").read_text(encoding="utf-8")


def section(title):
    return MANUAL.split(f"\n## {title}\n")[1].split("\n## ")[0]


def table(title):
    """The first two columns, without backticks."""
    return dict(re.findall(r"(?m)^\| `([\w-]+)` \| `?(.*?)`? \|", section(title)))


def example(title, language=r"\w+"):
    return re.search(rf"(?s)```{language}\n(.*?)```", section(title))[1]


def test_every_pixit_value_is_listed_with_its_default():
    defaults = {name: getattr(Pixit(), name) for name in PIXIT_FIELDS}
    unset = ("not set", "from the PICS")
    assert table("PIXIT") == {
        name: unset[name in ("band", "power_class", "imsi")] if value is None else toml_value(value)
        for name, value in defaults.items()
    }


def test_every_profile_is_listed_with_its_band():
    shipped = {name: load_profile(name).band.name for name in files.profile_names()}
    assert table("Shipped profiles") == shipped | {"umts-only": "none"}


def test_the_limits():
    stated = [int(each.replace(",", "")) for each in re.findall(r"\d[\d,]*", section("Limits"))]
    assert stated == [
        files.MAX_FILE_BYTES // 10**6,
        toml_file.MAX_TOML_CHARACTERS,
        sheets.MAX_ROWS,
        workbook.MAX_UNPACKED_BYTES // 10**6,
        grid.MAX_SHEETS,
        grid.MAX_CELLS,
        sheets.MAX_COLUMNS,
    ]


def test_the_examples(save):
    assert load_profile(save("ms.toml", example("TOML"))).pixit.response_seconds == 10
    pics = save("ms.csv", example("Workbooks, CSV and TSV"))
    profile = load_profile(pics, save("pixit.csv", example("PIXIT")))
    assert (len(profile.answers), len(profile.pixit_values)) == (3, 4)
