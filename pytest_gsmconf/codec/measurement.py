"""The measurement results (TS 44.018 10.5.2.20)."""

from typing import NamedTuple, Self

from .values import Value, pack, unpack

MOST_NEIGHBOURS = 6
_LAYOUT = "u1,u1,u6,u1,u1,u6,u1,u3,u3,u3" + ",u6,u5,u6" * MOST_NEIGHBOURS


class Neighbour(NamedTuple):
    """`position` is that of its carrier in the neighbour cell description."""

    level: int
    position: int
    bsic: int


class MeasurementResults(Value):
    """Levels are RXLEV. `neighbours` is None if the MS has no list of them yet."""

    level_full: int
    level_sub: int
    neighbours: tuple[Neighbour, ...] | None = ()
    valid: bool = True
    quality_full: int = 0
    quality_sub: int = 0
    ba_used: int = 0
    dtx_used: int = 0

    def encode(self) -> bytes:
        count = 7 if self.neighbours is None else len(self.neighbours)
        cells = [value for each in self.neighbours or () for value in each]
        cells += [0] * (3 * MOST_NEIGHBOURS - len(cells))
        levels = (
            self.ba_used,
            self.dtx_used,
            self.level_full,
            0,
            int(not self.valid),
            self.level_sub,
        )
        qualities = (0, self.quality_full, self.quality_sub)
        return pack(_LAYOUT, *levels, *qualities, count, *cells)

    @classmethod
    def decode(cls, octets: bytes, errors: list[str]) -> Self:
        ba, dtx, full, _, invalid, sub, _, quality_full, quality_sub, count, *cells = unpack(
            _LAYOUT, octets
        )
        listed = tuple(Neighbour(*cells[n : n + 3]) for n in range(0, len(cells), 3))
        neighbours = None if count == 7 else listed[:count]
        return cls(full, sub, neighbours, not invalid, quality_full, quality_sub, ba, dtx)
