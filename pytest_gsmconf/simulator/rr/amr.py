"""AMR codec mode sets, and the mode in which an MS must begin (TS 45.009 3.4)."""

from dataclasses import replace
from itertools import combinations
from typing import Any

from ...codec.bearer import BearerCapability, SpeechVersion
from ...codec.rr_elements import ChannelMode, ChannelType, MultiRateConfiguration, RrCause
from ...pics.profile import SPEECH_ITEMS
from ...radio.traffic import initial_codec_mode
from ..engine.patterns import Where
from ..engine.rows import Rows, rows
from .steps import RrSteps

# How many of the eight codec modes, from the lowest, a channel carries (TS 45.003 3.9, 3.10).
_MODES = {ChannelType.TCH_F: 8, ChannelType.TCH_H: 6}


def declared_speech_bearer(ss: RrSteps) -> Where:
    """The pattern of a bearer that lists the speech versions of the PICS."""
    # Every MS with speech has full rate version 1 (TS 24.008 10.5.4.5).
    declared = ss.profile.speech_versions or (SpeechVersion.FULL_RATE_1,)

    def holds(bearer: BearerCapability | None) -> bool:
        # A version that our PICS has no item for, such as AMR-WB, may be listed or not.
        listed = {*bearer.speech_versions} if bearer and bearer.is_speech else None
        return listed is not None and listed & {*SPEECH_ITEMS} == {*declared}

    return Where(f"with the speech versions of the PICS: {', '.join(map(str, declared))}", holds)


def draw_configuration(
    ss: RrSteps, kind: ChannelType, count: int, start_mode: int | None, lowest: int | None = None
) -> MultiRateConfiguration:
    """Thresholds rise, and so do their sums with the hysteresis (TS 45.009 3.3.2)."""
    sets = list(combinations(range(_MODES[kind]), count))
    if start_mode == count - 1:
        # In the set of the lowest rates, an index is the number of its mode, and hides a mix-up.
        del sets[0]
    modes = ss.draw("codec modes", sets) if lowest is None else tuple(range(lowest, lowest + count))
    thresholds = tuple(
        (12 * n + ss.draw("threshold offset", range(8)), ss.draw("hysteresis", range(1, 5)))
        for n in range(1, count)
    )
    return MultiRateConfiguration(modes, start_mode, thresholds)


def other_multirate_configuration(
    ss: RrSteps, kind: ChannelType, *, signalled: bool
) -> MultiRateConfiguration:
    """Four codec modes, with another set and another initial mode than the main channel has.

    A `signalled` start mode is not the one that the implicit rule gives.
    """
    old = ss.main.activation.multirate
    new = draw_configuration(ss, kind, 4, None)
    choices = [
        replace(new, modes=modes, start_mode=start)
        for modes in combinations(range(_MODES[kind]), 4)
        for start in ((0, 2, 3) if signalled else (None,))
    ]
    if old:
        initial = initial_codec_mode(old)
        choices = [c for c in choices if c.modes != old.modes and initial_codec_mode(c) != initial]
    return ss.draw("multirate configuration", choices)


def assign_amr_channel(
    ss: RrSteps,
    step: Rows,
    *,
    kind: ChannelType,
    codec_modes: int,
    start_mode: int | None = None,
    lowest: int | None = None,
    **orders: Any,
) -> None:
    """Two rows: ASSIGNMENT COMMAND to an AMR channel, and ASSIGNMENT COMPLETE.

    The set has so many `codec_modes`, chosen at random or from `lowest` up. The next check that the
    channel is through-connected includes the initial mode. `orders` are `power` and
    `timing_advance`.
    """
    command, complete = rows(step, 2)
    ss.begin(command)
    multirate = draw_configuration(ss, kind, codec_modes, start_mode, lowest)
    ss.assign(
        command,
        complete,
        ChannelMode.SPEECH_3,
        channel=ss.free_channel(kind),
        multirate=multirate,
        cause=RrCause.NORMAL_EVENT,
        **orders,
    )
