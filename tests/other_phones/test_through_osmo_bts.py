import pytest

from pytest_gsmconf.codec.common import IdentityType, MobileIdentity
from tests.other_phones.passers_by import STRANGERS
from tests.runner import run_pytest
from tests.verdicts.items import profile_named


@pytest.mark.usefixtures("osmo_bts")
def test_no_output_of_a_run_names_a_stranger(tmp_path):
    out = tmp_path / "out"
    done = run_pytest(
        *("conformance", "-p", "tests.other_phones.passers_by"),
        *(
            "--gsm-case=26.8.1.2.6.3",
            "--gsm-device",
            "examples/abis/device.toml",
            f"--gsm-out={out}",
        ),
        f"--junitxml={tmp_path / 'junit.xml'}",
        out=out,
    )
    assert done.verdicts == ["pass"], done.text
    assert "stranger 0 was told: IDENTITY REQUEST 0, LOCATION UPDATING REJECT 13" in done.text
    assert "stranger 1 was told: LOCATION UPDATING REJECT 13" in done.text
    files = {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()}
    for content in (done.text.encode(), *files.values()):
        assert not any(stranger.shows_in(content) for stranger in STRANGERS)
    own = MobileIdentity(IdentityType.IMSI, profile_named().imsi).encode()
    assert {path.parent.name for path in files if own in files[path]} == {"abis", "captures"}
