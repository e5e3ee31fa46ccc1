"""`gsmconf examples`."""

from pytest_gsmconf.cli import main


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
