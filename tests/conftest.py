"""What all tests of the suite itself share."""

import gc
import sys

import pytest

from tests.runner import missing
from tests.verdicts import slices


def pytest_configure(config):
    """Hundreds of programs are started. Without bytecode, each would compile the package anew."""
    patch = pytest.MonkeyPatch()
    patch.delenv("PYTHONDONTWRITEBYTECODE", raising=False)
    patch.setattr(sys, "dont_write_bytecode", False)
    config.add_cleanup(patch.undo)
    config.pluginmanager.register(slices)


def pytest_collection_finish():
    """The collector would search pycrate and the collected tests for cycles again and again."""
    gc.freeze()
    gc.set_threshold(20_000)


@pytest.fixture
def osmo_bts():
    """For a test that starts osmo-bts-trx."""
    from pytest_gsmconf.devices.abis.osmo_bts_trx import check_installation
    from pytest_gsmconf.devices.base import DeviceError

    try:
        check_installation(lockstep=True)
    except DeviceError as error:
        missing(str(error))
