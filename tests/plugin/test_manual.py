"""The manual hangs together, and its reference pages are complete."""

import re
import tomllib

import pytest

from pytest_gsmconf.cli import main
from pytest_gsmconf.devices.abis import bench_file
from pytest_gsmconf.devices.base import DeviceError
from pytest_gsmconf.devices.device_file import checks, reading
from pytest_gsmconf.devices.l1ctl.coding import Type
from pytest_gsmconf.devices.loading import load_device
from pytest_gsmconf.devices.mmis.at.commands import USUAL
from tests.runner import ROOT

PAGES = sorted((ROOT / "docs").glob("*.md"))
README = ROOT / "README.md"
TABLES = ("", "[equipment]", "[[known_failures]]", "[[bts]]", "[[bench]]", "[power]")


def prose(path):
    return re.sub(r"(?s)```.*?```", "", path.read_text())


def links(path):
    return re.findall(r"\]\((?!https?:)([^)]+)\)", prose(path))


def anchors(path):
    """As GitHub makes them."""
    headings = re.findall(r"(?m)^#+ (.*)", prose(path))
    return {re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings}


def undescribed(names, page):
    """Those that are no whole word between backticks on that page."""
    code = " ".join(re.findall(r"`(.*?)`", prose(ROOT / "docs" / f"{page}.md")))
    return set(names) - set(re.findall(r"[\w-]+", code))


def test_every_link_and_anchor_leads_somewhere():
    broken = []
    for page in (README, *PAGES):
        for link in links(page):
            name, _, anchor = link.partition("#")
            target = page.parent / name if name else page
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append(f"{page.name}: {link}")
    assert broken == []


def test_the_readme_lists_every_page():
    listed = re.findall(r"(?m)^\| \[.*?\]\(docs/(.*?)\)", README.read_text())
    assert sorted(listed) == [page.name for page in PAGES]


def test_every_page_that_the_source_names_exists():
    sources = [*(ROOT / "pytest_gsmconf").rglob("*.py"), *(ROOT / "examples").rglob("*.toml")]
    named = {name for each in sources for name in re.findall(r"docs/\S+\.md", each.read_text())}
    assert named
    assert [name for name in named if not (ROOT / name).exists()] == []


def test_every_file_that_a_page_names_exists():
    """A page gives the path from the root, or only its end."""
    folders = ("pytest_gsmconf", "conformance", "tests", "tools", "examples")
    paths = [each.as_posix() for name in folders for each in (ROOT / name).rglob("*")]
    named = {
        name for page in PAGES for name in re.findall(r"`(\w+/[\w/]+\.(?:py|txt))`", prose(page))
    }
    assert named
    assert [name for name in named if not any(each.endswith(f"/{name}") for each in paths)] == []


def test_every_command_is_described_with_its_options(capsys):
    def names(*command):
        with pytest.raises(SystemExit):
            main([*command, "--help"])
        text = capsys.readouterr().out
        yield from re.findall(r"(?<!\S)--(?!help)[\w-]+", text)
        for name in re.findall(r"(?m)^    (\w[\w-]*)", text):
            yield name
            if name not in ("run", "list"):  # theirs are pytest's, which test_docs.py holds
                yield from names(*command, name)

    found = set(names())
    assert {"known-failures", "new", "--all", "--at-pty"} < found
    assert undescribed(found, "command-line") == set()


@pytest.mark.parametrize(
    ("table", "kind"),
    [("[mmi]", kind) for kind in ("at", "operator", "python")]
    + [(table, "operator") for table in TABLES],
)
def test_every_key_of_a_device_file_is_described(kind, table, tmp_path, monkeypatch):
    """A wrong key makes the reader say which keys it knows there."""
    known = []
    monkeypatch.setattr(checks, "unknown", lambda what, key, keys: known.extend(keys))
    tables = {"": "", "[mmi]": f'kind = "{kind}"', "[[bts]]": ""}
    tables[table] = tables.get(table, "") + "\nwrong = 1"
    (tmp_path / "ms.toml").write_text("\n".join(map("\n".join, tables.items())))
    with pytest.raises(DeviceError):
        load_device(str(tmp_path / "ms.toml"))
    assert known
    assert undescribed(known, "devices") == set()


def test_every_placeholder_and_kind_of_mmi_is_described():
    names = (*reading.PLACEHOLDERS, *bench_file.PLACEHOLDERS, *reading.MMI_KINDS)
    assert undescribed(names, "devices") == set()


def test_every_at_command_and_l1ctl_message_is_described():
    assert undescribed(USUAL, "at-commands") == set()
    text = prose(ROOT / "docs" / "l1ctl.md")
    assert [each.name for each in Type if each and f"0x{each:02X} `{each.name}`" not in text] == []


def test_every_example_in_toml_is_valid():
    blocks = [b for page in PAGES for b in re.findall(r"(?s)```toml\n(.*?)```", page.read_text())]
    assert len(list(map(tomllib.loads, blocks))) > 10
