import json

import pytest

from pytest_gsmconf.report.folder import OutputFolder, capture_name, locked
from pytest_gsmconf.report.results import ItemResult, Verdict


def item(case="26.8.1.4.1.1", **params):
    return ItemResult(f"test_it.py::test[{params}]", case, "Title", params, Verdict.PASS)


@pytest.fixture
def folder(tmp_path):
    folder = OutputFolder(tmp_path / "out")
    folder.path.mkdir()
    folder.clear()
    return folder


def test_capture_names_differ_on_a_file_system_that_ignores_case():
    items = [item(digit=digit) for digit in "*#Aa?/"] + [item(K="1"), item(k="1")]
    assert len({capture_name(each).lower() for each in items}) == len(items)


@pytest.mark.parametrize("case", ["../../elsewhere", "a/b\\c:d", "-rf", "x" * 500, "\udcff\0"])
def test_a_capture_stays_in_its_folder_whatever_the_case_is_called(folder, case):
    path = folder.path / folder.write_capture(item(case), b"octets")
    assert list((folder.path / "captures").iterdir()) == [path]
    assert path.name[0] not in ".-"


def test_clearing_spares_the_files_of_the_user(folder):
    ours = folder.path / folder.write_capture(item(), b"octets")
    theirs = {ours.with_name(name) for name in ("mine.pcap", f"kept-{ours.name}", "notes.txt")}
    for path in theirs:
        path.touch()
    folder.write_abis_capture(item(), b"octets")
    folder.write_results({})
    folder.clear()
    assert {path for path in folder.path.rglob("*") if path.is_file()} == theirs


def test_results_take_text_that_is_not_valid_unicode(folder):
    folder.write_results({"reason": "\udcff ü"})
    assert json.loads(folder.results.read_bytes()) == {"reason": "\udcff ü"}
    assert {path.name for path in folder.path.iterdir()} == {"results.json", "captures"}


def test_a_folder_serves_one_run_at_a_time(folder, monkeypatch):
    monkeypatch.setattr("pytest_gsmconf.report.folder._LOCK_ATTEMPTS", 1)
    (link := folder.path.with_name("link")).symlink_to(folder.path)
    with folder.reserved():
        for second in OutputFolder(link).reserved(), locked(folder.path, shared=True):
            with pytest.raises(OSError, match="another run is using"), second:
                pass
    with OutputFolder(link).reserved():
        assert [path.name for path in folder.path.iterdir()] == ["captures"]


def test_a_new_folder_that_stays_empty_is_removed(tmp_path):
    with OutputFolder(tmp_path / "new").reserved():
        assert (tmp_path / "new").is_dir()
    assert list(tmp_path.iterdir()) == []
