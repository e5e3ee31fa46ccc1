"""Timers that expire just outside their tolerance, as it is measured on the air."""

from dataclasses import replace

from ...codec.cc_elements import State
from ..cc import Call
from ..station import Parts
from ..timers import Timers
from .fault import declare, fault

# Too short and too long. T303 starts about 0.5 s before CM SERVICE REQUEST is on the air.
_SECONDS = {
    "t303": (24.0, 36.8),
    "t305": (26.8, 33.2),
    "t308": (26.8, 33.2),
    "t310": (29.2, 45.2),
    "t313": (14.8, 33.2),
    "t323": (26.8, 33.2),
}

for _name, _values in _SECONDS.items():
    for _side, _seconds in zip(("early", "late"), _values, strict=True):
        _timers = replace(Timers(), **{_name: _seconds})
        declare(f"{_name}-{_side}", f"{_name.upper()} runs for {_seconds:g} s.", Parts(_timers))

# The air shows only the sum of the second T308 and T3240.
declare("t3240-late", "T3240 runs for 23.2 s.", Parts(Timers(t3240=23.2)))


@fault("second-t308-late", "T308 runs for 36 s the second time.")
class SecondT308Late(Call):
    def on_first_t308(self) -> None:
        super().on_first_t308()
        self.enter(State.U19, 36, self.on_second_t308)


@fault("second-t308-short", "T308 runs for 24 s the second time.")
class SecondT308Short(Call):
    def on_first_t308(self) -> None:
        super().on_first_t308()
        self.enter(State.U19, 24, self.on_second_t308)


@fault("second-t308-early", "T308 runs for 16.8 s the second time.")
class SecondT308Early(Call):
    def on_first_t308(self) -> None:
        super().on_first_t308()
        self.enter(State.U19, 16.8, self.on_second_t308)
