"""What the configuration alone decides."""

import random
from dataclasses import replace

import pytest

from pytest_gsmconf.bts.abis import AbisConfiguration, BtsConfiguration
from pytest_gsmconf.bts.abis.carriers import Carriers, plan_carriers, power_reduction
from pytest_gsmconf.bts.cells import with_neighbour
from pytest_gsmconf.bts.interface import Refused
from pytest_gsmconf.codec.rr_elements import ChannelDescription, ChannelType
from pytest_gsmconf.radio.bands import BANDS
from tests.abis.bench import CELL

BAND = BANDS["900"]
ONE, TWO = Carriers((20,), True, 13), Carriers((20, 30), False, 13)


@pytest.mark.parametrize("carriers", [ONE, TWO])
def test_what_is_drawn_fits_a_free_channel(carriers):
    draw = random.Random(1)
    for _ in range(100):
        used = []
        for kind in draw.choices(list(ChannelType), k=4):
            wanted = ChannelDescription(kind, draw.randrange(1, 8), draw.randrange(8), 50)
            fitted = carriers.fit(wanted, used)
            assert fitted.kind == kind or (kind == ChannelType.SDCCH_4 and not carriers.combined)
            assert carriers.slot(fitted) not in map(carriers.slot, used)
            assert carriers.fit(fitted, used) == fitted or fitted.timeslot in [
                each.timeslot for each in used
            ]
            used.append(fitted)


def test_the_nearest_channel():
    wanted = ChannelDescription(ChannelType.TCH_F, 7, 2, 50)
    assert str(ONE.fit(wanted, [])) == "TCH/F TN 5 TSC 5 ARFCN 20"
    assert str(TWO.fit(wanted, [])) == "TCH/F TN 7 TSC 5 ARFCN 30"
    used = [ChannelDescription(ChannelType.TCH_F, timeslot, 5, 20) for timeslot in range(2, 6)]
    with pytest.raises(Refused, match="no free TCH/F"):
        ONE.fit(wanted, used)
    with pytest.raises(Refused, match="no channel TCH/F TN 7"):
        ONE.slot(wanted)
    with pytest.raises(Refused, match="hopping"):
        ONE.slot(replace(wanted, arfcn=None))


def test_no_channel_number_is_on_the_first_and_on_another_carrier():
    assert all(a != b for a, b in zip(TWO.combinations(0), TWO.combinations(1), strict=True))


@pytest.mark.parametrize("band", BANDS.values(), ids=BANDS)
def test_two_btss_share_no_carrier(band):
    btss = (BtsConfiguration(carriers=8), BtsConfiguration(unit_id=(2, 0), carriers=8))
    first, second = plan_carriers(btss, with_neighbour(band))
    assert first.arfcns[:2] == (band.bcch[0], band.traffic[0])
    assert len({*first.arfcns, *second.arfcns} & set(band.arfcns)) == 16


def test_levels():
    bts = BtsConfiguration(level=70, most_reduction=20)
    assert power_reduction(bts, replace(CELL, level=53), alone=False) == 8
    assert power_reduction(BtsConfiguration(level=90), CELL, alone=True) == 0
    for level in (43, 80):
        with pytest.raises(Refused, match=f"needs {level} dBµV, .* gives 50 to 70 dBµV"):
            power_reduction(bts, replace(CELL, level=level), alone=True)


@pytest.mark.parametrize(
    ("build", "says"),
    [
        (lambda: AbisConfiguration((BtsConfiguration(),), "0.0.0.0"), "one host"),
        (lambda: BtsConfiguration("239.1.1.1"), "one host"),
        (lambda: BtsConfiguration("bts.example"), "no IPv4 address"),
        (lambda: BtsConfiguration(carriers=0), "carriers is 0"),
        (lambda: BtsConfiguration(carriers=2, arfcns=(5, 5)), "2 different ARFCNs"),
        (lambda: AbisConfiguration(()), "at least one"),
        (lambda: AbisConfiguration((BtsConfiguration(),) * 2), "the same address"),
    ],
)
def test_wrong_configuration(build, says):
    with pytest.raises(ValueError, match=says):
        build()
