"""What an item will meet on a bench, found by running the reference MS in its stand-in."""

import inspect
from typing import NamedTuple

import pytest

from ..devices.base import Device
from ..devices.reference import ReferenceDevice
from ..mmi import BenchError
from ..runner.item_run import ItemRun, not_seen
from ..runner.rig import Rig
from ..simulator.engine.trace import Trace
from .selection import CASE_ITEM
from .settings import Settings


class Limit(NamedTuple):
    """One that `ends_item` stops it at a step. Any other leaves steps unseen."""

    text: str
    ends_item: bool

    def is_met(self, run: ItemRun, error: BaseException | None) -> bool:
        """Whether `run` has ended as this foresees."""
        if self.ends_item:
            return isinstance(error, BenchError) and self.text in str(error)
        return error is None and bool(run.ss and run.ss.unseen)


def expected_limit(item: pytest.Item, settings: Settings) -> Limit | None:
    """Why a conforming MS would end the item `inconclusive` on the device's bench."""
    stand_in = settings.device.dry_run(settings.facts.profile)
    return _dry_run(item, stand_in, settings)[0] if stand_in else None


def air_seconds(item: pytest.Item, settings: Settings) -> float:
    """How long the reference MS takes over the item, or 0 if that is not known."""
    stand_in = settings.device.dry_run(settings.facts.profile) or ReferenceDevice()
    return _dry_run(item, stand_in, settings)[1]


def _dry_run(item: pytest.Item, stand_in: Device, settings: Settings) -> tuple[Limit | None, float]:
    if not isinstance(item, pytest.Function):
        return None, 0
    given = item.callspec.params if hasattr(item, "callspec") else {}
    wanted = inspect.signature(item.obj).parameters
    if wanted.keys() - {"ss", "call", *given}:
        return None, 0  # a fixture of the user's may do anything
    stand_in.restartable = settings.device.restartable  # so that the same values are drawn
    rig, limit = Rig(stand_in, settings.facts), None
    run = ItemRun(rig, item.stash[CASE_ITEM], Trace())
    try:
        run.run_without_fixtures(item.obj, given)
    except BenchError as error:
        limit = Limit(str(error), ends_item=True)
    except (Exception, pytest.fail.Exception, pytest.skip.Exception):
        pass  # what the reference MS or the case cannot do says nothing about the bench
    finally:
        rig.close()
    if run.ss is None:
        return limit, 0
    if run.ss.unseen and not limit:
        limit = Limit(not_seen(run.ss.unseen), ends_item=False)
    return limit, run.ss.air_time
