"""The cases of the stored runs, which were made while a file `loose-cable` existed."""

import os

import pytest

from pytest_gsmconf.cases import case
from pytest_gsmconf.mmi import BenchError


@case("1.1", "Passes")
def test_passes(ss):
    ss.wait(1, 1)


@case("1.2", "Fails with a loose cable")
def test_fails(ss):
    ss.wait(1, 1)
    if os.path.exists("loose-cable"):
        pytest.fail("a wrong message", pytrace=False)


@case("1.3", "Is inconclusive with a loose cable")
def test_inconclusive(ss):
    ss.wait(1, 1)
    if os.path.exists("loose-cable"):
        raise BenchError("a loose cable")


@case("1.4", "Is not selected")
def test_other(ss):
    ss.wait(1, 1)
