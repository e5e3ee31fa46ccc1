"""What a base station can do and observe."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Capabilities:
    # Why it does not report each access burst on a dedicated channel, if it does not.
    hides_bursts: str | None = None
    # By how many seconds the time that it gives for a downlink message may be off.
    time_error: float = 0.0
    # Whether it answers HANDOVER ACCESS by itself.
    sends_physical_information: bool = False
