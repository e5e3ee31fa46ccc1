"""The earlier names of `cases.procedures`."""

from typing import Any

from ...codec.rr_elements import ChannelType
from ...simulator.engine.rows import Step
from ...simulator.rr import amr
from ...simulator.rr.steps import RrSteps

SUCCESSORS = {
    "assign_amr": "assign_amr_channel",
    "other_configuration": "other_multirate_configuration",
}

other_configuration = amr.other_multirate_configuration


def assign_amr(
    ss: RrSteps,
    command: Step,
    complete: Step,
    kind: ChannelType,
    count: int,
    start_mode: int | None = None,
    *,
    lowest: int | None = None,
    **orders: Any,
) -> None:
    amr.assign_amr_channel(
        ss,
        (command, complete),
        kind=kind,
        codec_modes=count,
        start_mode=start_mode,
        lowest=lowest,
        **orders,
    )
