"""The reference MS as a class of a user's, which the simulator cannot tell from any other."""

from collections.abc import Mapping
from typing import Any

from pytest_gsmconf import device_api as api
from pytest_gsmconf.mobile import MobileStation


class Handset:
    understands = tuple(each for each in vars(api).values() if getattr(each, "OPTIONAL", False))

    def __init__(self, bench: api.Bench, settings: Mapping[str, Any]) -> None:
        self._user = MobileStation(bench.profile, bench.clock, bench.layer1).user

    def perform(self, action: api.Action) -> None:
        self._user.perform(action)

    def shows(self, sign: api.Sign) -> bool:
        return self._user.shows(sign)
