"""Whatever a valid PICS declares, a case that applies does not fail the reference MS."""

import pytest

from pytest_gsmconf.devices.reference import ReferenceDevice
from tests.verdicts.items import run, sample, told, whole_items
from tests.verdicts.random_profiles import careless_profile, consistent_profile
from tests.verdicts.sampling import pick

NUMBERS = range(60)
# What the SS cannot do or see with some mobile stations, or needs the PIXIT for.
LIMITS = (
    "the SS sets up speech bearers alone",
    "needs a test USIM",
    "the table requires an alerting indication",
    "the SS lacks the protocol of TS 24.011",
    "needs a call that begins with speech",
)


def results(profile):
    found = whole_items(profile)
    chosen = sample(found, profile.name, 12) if found else []
    return [run(item, profile, ReferenceDevice()) for item in chosen]


@pytest.mark.parametrize("number", pick(NUMBERS, "consistent", 5))
def test_a_consistent_profile_passes(number):
    wrong = [
        told(result)
        for result in results(consistent_profile(number))
        if result.verdict != "pass"
        and not (result.verdict == "inconclusive" and any(x in result.reason for x in LIMITS))
    ]
    assert wrong == []


@pytest.mark.parametrize("number", pick(NUMBERS, "careless", 3))
def test_a_careless_profile_fails_nothing(number):
    """Answers that do not agree with each other may make a test item inconclusive."""
    assert [
        told(each) for each in results(careless_profile(number)) if each.verdict == "fail"
    ] == []
