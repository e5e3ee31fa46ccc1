"""The link identifier, which names one LAPDm link of a channel (TS 48.058 9.3.2)."""

from typing import NamedTuple


class LinkId(NamedTuple):
    """SAPI 0 carries signalling and SAPI 3 short messages, on the main DCCH or on the SACCH."""

    sapi: int = 0
    sacch: bool = False

    def __str__(self) -> str:
        return f"SAPI {self.sapi} on the {'SACCH' if self.sacch else 'main DCCH'}"


MAIN_LINK = LinkId()
SACCH_LINK = LinkId(sacch=True)
# All other values are reserved (TS 44.006 3.3.3).
SAPIS = (0, 3)
