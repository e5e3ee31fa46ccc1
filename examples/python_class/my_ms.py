"""An MS that runs inside pytest, on the virtual clock. Put your stack in place of ours."""

from collections.abc import Mapping
from typing import Any

from pytest_gsmconf import device_api as api
from pytest_gsmconf.device_api import Action, Bench, Sign
from pytest_gsmconf.mobile import MobileStation


class MyMs:
    has_utran = True  # it also attaches to bench.uu
    # The optional actions and signs that it has. An item that needs another is inconclusive.
    understands = (
        *(api.SwitchOff, api.SwitchOn, api.RemovePower, api.RestorePower),
        *(api.RemoveSim, api.InsertSim, api.ChangeSim, api.SetSearchPeriod),
        *(api.SelectPlmn, api.SelectAutomatically, api.SetPlmnSelector, api.QueryCallForwarding),
        *(api.SendShortMessage, api.LocalTime, api.TimeZone, api.SummerTime),
        *(api.StartCallWith, api.ReleaseUplink, api.LeaveCall, api.TerminateCall, api.RejectPaging),
        *(api.AnyNotification, api.UplinkRefused, api.SpeakPrompt, api.Paged),
    )

    def __init__(self, bench: Bench, settings: Mapping[str, Any]) -> None:
        """Switch on: attach to `bench.layer1`, and keep all timers on `bench.clock`."""
        self.stack = MobileStation(bench.profile, bench.clock, bench.layer1, bench.uu)

    def perform(self, action: Action) -> None:
        """Start what the user does, and return. Raise `BenchError` if there is no way to."""
        self.stack.user.perform(action)

    def shows(self, sign: Sign) -> bool:
        """Whether the user sees or hears `sign` now. Raise `BenchError` if you cannot tell."""
        return self.stack.user.shows(sign)
