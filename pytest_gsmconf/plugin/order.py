"""In which order the items run, and on which worker. The report keeps that of the collection."""

from collections.abc import Hashable
from itertools import groupby

import pytest

from ..pics import Profile
from ..runner.case_item import CaseItem
from ..shipped import shipped_folder
from .options import is_dry_run
from .selection import CASE_ITEM
from .settings import Settings


def register(config: pytest.Config, settings: Settings) -> None:
    if settings.facts.external and getattr(config.option, "maxschedchunk", 0) is None:
        # xdist would deal a run of long items to one worker, and let the others wait for it.
        config.option.maxschedchunk = 1
    if not (settings.device.restartable or is_dry_run(config)):
        config.pluginmanager.register(Order(settings.facts.profile), "gsmconf-order")


def by_cells(found: list[CaseItem], profile: Profile) -> list[int]:
    """The indices of the items, by radio, then by first carrier, then by cells.

    Each of these comes where it first did, and items with the same cells keep their order.
    """
    first_at: dict[Hashable, int] = {}

    def place(index: int) -> list[int]:
        declaration = found[index].declaration
        on_air = not (declaration.utran or found[index].exclusion(profile))
        cells = declaration.layout(profile.band) if on_air else ()
        path = (declaration.utran, cells and cells[0].carrier, cells)
        return [first_at.setdefault(path[:depth], index) for depth in (1, 2, 3)]

    return sorted(range(len(found)), key=place)


class Order:
    """For an MS that stays on, which pays for every change of cells.

    Only shipped cases move, none past another test, and none if the user has ordered them.
    """

    def __init__(self, profile: Profile) -> None:
        self._profile = profile
        self._folder = shipped_folder("conformance").resolve()
        self._collected: dict[pytest.Item, int] = {}

    def pytest_itemcollected(self, item: pytest.Item) -> None:
        if CASE_ITEM in item.stash and item.path.resolve().is_relative_to(self._folder):
            self._collected[item] = len(self._collected)

    def pytest_collection_finish(self, session: pytest.Session) -> None:
        """After the plan for the report has been made, and before xdist is told."""
        if self._is_the_users(session):
            return
        ordered: list[pytest.Item] = []
        for shipped, stretch in groupby(session.items, self._collected.__contains__):
            items = list(stretch)
            if shipped:
                found = [item.stash[CASE_ITEM] for item in items]
                items = [items[index] for index in by_cells(found, self._profile)]
            ordered += items
        session.items[:] = ordered

    def _is_the_users(self, session: pytest.Session) -> bool:
        config, collected = session.config, self._collected
        # --stepwise takes all that was collected before its failure for done.
        if config.getoption("stepwise", False) or any("::" in each for each in config.args):
            return True
        places = [(item.path, collected[item]) for item in session.items if item in collected]
        return places != sorted(places)
