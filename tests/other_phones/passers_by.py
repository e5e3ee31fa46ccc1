"""A pytest plugin: two other_phones find the cell of the software bench."""

from dataclasses import replace

import pytest

from pytest_gsmconf.devices.abis.software import SoftwareBench
from pytest_gsmconf.transceiver import BurstLayer1
from tests.other_phones.crowd import OtherPhone

OTHER_PHONES = (OtherPhone(0.7, 0, has_tmsi=True), OtherPhone(6, 1))


@pytest.fixture(autouse=True)
def _other_phones(monkeypatch):
    start = SoftwareBench.start

    def start_among_other_phones(self, bench):
        for each in OTHER_PHONES:
            own = replace(bench, layer1=BurstLayer1(bench.clock, self._air))
            bench.clock.after(each.at, lambda each=each, own=own: each.switch_on(own))
        return start(self, bench)

    monkeypatch.setattr(SoftwareBench, "start", start_among_other_phones)


def pytest_terminal_summary(terminalreporter):
    for each in OTHER_PHONES:
        told = ", ".join(f"{m.NAME} {getattr(m, 'cause', 0):d}" for m in each.told[:2])
        terminalreporter.line(f"other_phone {each.number} was told: {told}")
