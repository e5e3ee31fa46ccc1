"""Carries the plan from a worker of xdist to the controller, which collects nothing itself.

The plan must arrive before the first test item begins, so it cannot travel on a report.
"""

from collections.abc import Callable
from typing import Any

import pytest

_CHANNEL = "gsm_plan_channel"


def send_plan(config: Any, plan: str) -> None:
    """In a worker, before xdist announces the end of the collection."""
    if (channel := config.workerinput.get(_CHANNEL)) is not None:
        channel.send(plan)


class PlanReceiver:
    """A plugin for the controller."""

    def __init__(self, take_plan: Callable[[str], None]) -> None:
        self._take_plan = take_plan
        self._received: list[str] = []

    @pytest.hookimpl(optionalhook=True)
    def pytest_configure_node(self, node: Any) -> None:
        channel = node.workerinput[_CHANNEL] = node.gateway.newchannel()
        channel.setcallback(self._received.append)  # execnet calls it from a thread of its own

    @pytest.hookimpl(optionalhook=True)
    def pytest_xdist_node_collection_finished(self) -> None:
        while self._received:
            self._take_plan(self._received.pop(0))

    @pytest.hookimpl(optionalhook=True)
    def pytest_testnodedown(self) -> None:
        """xdist does not announce a collection once it has begun to shut down."""
        self.pytest_xdist_node_collection_finished()
