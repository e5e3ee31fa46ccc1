"""The examples, and `gsmconf examples`."""

import runpy

from pytest_gsmconf import device_api
from pytest_gsmconf.cli import main
from tests.runner import ROOT


def test_a_second_copy_leaves_the_users_changes_alone(tmp_path, capsys):
    assert main(["examples", str(tmp_path / "mine")]) == 0
    changed = tmp_path / "mine" / "mobile" / "device.toml"
    changed.write_text("mine")
    assert main(["examples", str(tmp_path / "mine")]) == 2
    assert "mine: exists already" in capsys.readouterr().err
    assert changed.read_text() == "mine"


def test_a_place_that_cannot_be_written_is_named(tmp_path, capsys):
    (tmp_path / "file").touch()
    assert main(["examples", str(tmp_path / "file" / "mine")]) == 2
    assert "mine: cannot be written: Not a directory" in capsys.readouterr().err


def test_the_example_class_keeps_up_with_the_optional_actions_and_signs():
    """Or else its run is not green. `Audio` is asked for only behind a BTS."""
    example = runpy.run_path(str(ROOT / "examples/python_class/my_ms.py"))["MyMs"]
    optional = {each for each in vars(device_api).values() if getattr(each, "OPTIONAL", False)}
    assert optional - set(example.understands) == {device_api.Audio}
