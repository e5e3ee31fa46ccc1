import socket
from collections.abc import Iterator

import pytest

from pytest_gsmconf.mmi import BenchError
from pytest_gsmconf.transceiver import check_libraries
from tests.runner import missing

_CLAIM_PORT = 5699


@pytest.fixture(autouse=True)
def _libraries() -> None:
    try:
        check_libraries()
    except BenchError as error:
        missing(str(error))


@pytest.fixture
def network() -> Iterator[str]:
    """127.0.N, which is this test's for as long as it holds a port there."""
    with socket.socket(type=socket.SOCK_DGRAM) as claim:
        for number in range(200, 250):
            try:
                claim.bind((f"127.0.{number}.1", _CLAIM_PORT))
            except OSError:
                continue
            yield f"127.0.{number}"
            return
    pytest.fail("no loopback network is free")
