"""The fuzz targets hold on their seeds, whole and damaged, with no need of atheris."""

import importlib
import random

import pytest

from tools.fuzz import TARGETS


@pytest.mark.parametrize("name", TARGETS)
def test_no_defect_near_the_seeds(name):
    target, draw = importlib.import_module(f"tools.fuzz.{name}"), random.Random(1)
    assert target.SEEDS
    for seed in target.SEEDS:
        target.check(seed)
    for seed in draw.choices(target.SEEDS, k=1000):
        damaged = bytearray(seed)
        damaged[draw.randrange(len(seed))] = draw.randrange(256)
        target.check(bytes(damaged))
