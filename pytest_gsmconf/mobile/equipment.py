"""The mobile equipment (ME): what every part of the MS may use."""

import random
from dataclasses import replace

from ..codec.common import IdentityType, MobileIdentity
from ..pics import Profile
from ..radio.bands import Band
from ..radio.clock import Clock
from ..radio.primitives import Layer1
from .capabilities import classmark_2
from .timers import Timers

# Made up, with a type allocation code of the test range.
_TYPE_AND_SERIAL = "00101000123456"


class Equipment:
    """It leads to no part."""

    def __init__(self, profile: Profile, clock: Clock, layer1: Layer1, timers: Timers) -> None:
        self.profile, self.clock, self.layer1, self.timers = profile, clock, layer1, timers
        # The band of the cell that the MS is tuned to.
        self.band = profile.band
        self.random = random.Random(profile.imsi)
        self.classmark = classmark_2(profile)
        imei, imeisv = profile.pixit.imei_on_air, profile.pixit.imeisv_on_air
        self.imei = MobileIdentity(IdentityType.IMEI, imei or f"{_TYPE_AND_SERIAL}0")
        self.imeisv = MobileIdentity(IdentityType.IMEISV, imeisv or f"{_TYPE_AND_SERIAL}01")

    def use_band(self, band: Band) -> None:
        """The classmark states the power class of the band in use (TS 24.008 10.5.1.5)."""
        self.band = band
        self.classmark = replace(self.classmark, rf_power=self.profile.power_class_in(band) - 1)
