import pytest

from tests.engine.scripted import ScriptedRadio


@pytest.fixture
def ss():
    """In the test body, on a connection that the MS has opened with PAGING RESPONSE."""
    return ScriptedRadio.connected_in_body()
