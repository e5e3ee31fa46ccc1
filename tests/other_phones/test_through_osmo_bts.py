import pytest

from pytest_gsmconf.codec.common import IdentityType, MobileIdentity
from tests.other_phones.passers_by import OTHER_PHONES
from tests.runner import run_pytest
from tests.verdicts.items import profile_named


@pytest.mark.usefixtures("osmo_bts")
def test_no_output_of_a_run_names_a_other_phone(tmp_path):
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
    assert "other_phone 0 was told: IDENTITY REQUEST 0, LOCATION UPDATING REJECT 13" in done.text
    assert "other_phone 1 was told: LOCATION UPDATING REJECT 13" in done.text
    files = {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()}
    for content in (done.text.encode(), *files.values()):
        assert not any(other_phone.shows_in(content) for other_phone in OTHER_PHONES)
    own = MobileIdentity(IdentityType.IMSI, profile_named().imsi).encode()
    assert {path.parent.name for path in files if own in files[path]} == {"abis", "captures"}
