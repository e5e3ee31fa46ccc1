"""The items of an MS that stays on run by their cells, unless the user has ordered them."""

import re
import shutil

import pytest

from tests.operating.devices import EXAMPLES
from tests.runner import ROOT, run_pytest

# In the order of the collection. The second has two cells, and the others have one.
CASES = ["26.8.1.4.2.1", "26.8.1.4.3.2", "26.8.3"]
NAMES = ["test_notification", "test_failed_channel_change", "test_user_user_element"]
REVERSING = "def pytest_collection_modifyitems(items): items.reverse()"


@pytest.fixture
def run_staying_on(tmp_path):
    def run(*options):
        shutil.copy(EXAMPLES / "python_class" / "my_ms.py", tmp_path)
        (tmp_path / "device.toml").write_text('class = "my_ms:MyMs"\nrestartable = false')
        (tmp_path / "reversing.py").write_text(REVERSING)
        suite = ROOT / "conformance"
        files = (suite / "test_26_8_1_4_in_call.py", suite / "test_26_8_3_user_to_user.py")
        chosen = (f"--gsm-case={case}" for case in CASES)
        given = ("-v", "--gsm-device=device.toml", "--gsm-out=out", *chosen, *options)
        done = run_pytest(*files, *given, cwd=tmp_path)
        assert done.status == 0, done.text
        assert [*dict.fromkeys(item["case"] for item in done.items)] == CASES
        return [*dict.fromkeys(re.findall(r"::(test_\w+)", done.stdout))]

    return run


def test_items_with_the_same_cells_run_together(run_staying_on):
    assert run_staying_on() == [NAMES[0], NAMES[2], NAMES[1]]


def test_the_order_of_a_user_stands(run_staying_on):
    assert run_staying_on("-p", "reversing") == NAMES[::-1]
