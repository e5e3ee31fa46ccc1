"""The attempts at an item, whether a plugin for reruns or a resumed run made them."""

from dataclasses import dataclass, field, replace

from ...report.results import Attempt, ItemResult, Verdict


@dataclass
class Attempts:
    """A `fail` was seen, so it stands whatever follows. Otherwise the last attempt decides."""

    _results: list[ItemResult] = field(default_factory=list)
    _dates: list[str] = field(default_factory=list)
    _deciding: int = 0
    # What pytest showed of the attempt that decides, and what it captured.
    account: str = ""
    sections: list[tuple[str, str]] = field(default_factory=list)

    def __len__(self) -> int:
        return len(self._results)

    def add(self, result: ItemResult, date: str, account: str) -> None:
        """`date` is the start of the run that made the attempt."""
        if not (self._results and self.deciding.verdict is Verdict.FAIL):
            self._deciding, self.account, self.sections = len(self), account, []
        self._results.append(result)
        self._dates.append(date)

    @property
    def deciding(self) -> ItemResult:
        return self._results[self._deciding]

    @property
    def last_decides(self) -> bool:
        return self._deciding == len(self) - 1

    @property
    def settled(self) -> bool:
        return self.deciding.verdict is not Verdict.INCONCLUSIVE

    @property
    def result(self) -> ItemResult:
        """As every output shows it."""
        if len(self) == 1:
            return self.deciding
        return replace(self.deciding, attempts=[*map(_attempt, self._results, self._dates)])


def _attempt(result: ItemResult, date: str) -> Attempt:
    return Attempt(
        date=date,
        verdict=result.verdict,
        step=result.step,
        reason=result.reason,
        air_seconds=result.air_seconds,
        capture=result.capture,
    )
