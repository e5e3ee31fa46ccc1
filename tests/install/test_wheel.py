"""The wheel, installed in an environment that cannot see the checkout."""

import json
import sys
import sysconfig
import venv
import zipfile

import pytest

from tests.runner import ROOT, output_of


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("dist")
    output_of(sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder, cwd=ROOT)
    return next(folder.glob("*.whl"))


def test_the_wheel_has_every_source_file_and_nothing_else(wheel):
    shipped = {"pytest_gsmconf": "", "conformance": "pytest_gsmconf/_shipped/"}
    shipped["pics"] = shipped["examples"] = shipped["conformance"]
    sources = {
        f"{prefix}{path.relative_to(ROOT)}"
        for folder, prefix in shipped.items()
        for path in (ROOT / folder).rglob("*")
        if path.is_file() and "__pycache__" not in path.parts
    }
    with zipfile.ZipFile(wheel) as archive:
        assert {name for name in archive.namelist() if ".dist-info/" not in name} == sources


def test_the_installed_suite_runs_and_so_does_a_users_case(wheel, tmp_path):
    environment, project = tmp_path / "environment", tmp_path / "examples" / "own_case"
    venv.create(environment, symlinks=True)
    python, gsmconf = environment / "bin" / "python", environment / "bin" / "gsmconf"
    pip = (sys.executable, "-m", "pip", "--python", python, "install", "--no-compile")
    output_of(*pip, "--no-deps", "--no-index", wheel, cwd=tmp_path)
    # This lends it the dependencies. The .pth file that leads to the checkout is not followed.
    (site,) = environment.glob("lib/*/site-packages")
    (site / "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    output_of(gsmconf, "examples", cwd=tmp_path)
    where = output_of(python, "-c", "import pytest_gsmconf as p; print(p.__file__)", cwd=project)
    assert where.startswith(str(site))

    def verdicts(*command):
        assert "warning" not in output_of(*command, "-q", "--gsm-out=out", cwd=project)
        return json.loads((project / "out" / "results.json").read_text())["cases"]

    cases = ("--gsm-case=26.8.1.2.5.1", "--gsm-case=26.14.1.2")
    assert verdicts(gsmconf, "run", "--gsm-pics=speech-only", *cases) == {
        "26.8.1.2.5.1": "pass",
        "26.14.1.2": "not-applicable",
    }
    assert "26.8.1.2.5.1" in (project / "out" / "index.html").read_text()
    assert "26.14.1.2" in output_of(gsmconf, "list", cwd=project)
    own = (python, "-m", "pytest", "--strict-markers", "-m", "outgoing and TSPC_AddInfo_MOsvc")
    assert verdicts(*own) == {"99.1": "pass"}
