"""What must be the same in all the parts of a run that is resumed."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Self

from ...report.results import RunFacts
from ..digest import digest

# An inconclusive item may ask for more of these. No pass or fail is undone by them.
_PATIENCE = ("response_seconds", "idle_seconds", "startup_seconds")
_MOST_NAMED = 5
# Release 0.2.0 shipped the profile `full` without these. They only make more test items apply.
_ADDED_TO_FULL = ("TSPC_AddInfo_SS", "TSPC_Serv_TS22")


@dataclass(frozen=True)
class RunIdentity:
    """None stands for what the folder of a run does not tell."""

    device: str
    fault: str | None
    seed: int
    pics: str
    device_digest: str | None = None
    waivers: list[str] | None = None
    answers: dict[str, bool] | None = None
    # The digest of each value that was given: one of them is the key of the SIM.
    pixit: dict[str, str] | None = None
    # False if nothing is known of the answers and values that are not named.
    complete: bool = False
    hide_key: bool = False

    @classmethod
    def of(cls, facts: RunFacts) -> Self:
        profile = facts.profile
        return cls(
            device=facts.device,
            fault=facts.fault,
            seed=facts.seed,
            pics=profile.name,
            device_digest=facts.device_digest,
            waivers=list(facts.waivers),
            answers=dict(profile.answers),
            pixit={name: digest(value) for name, value in profile.pixit_values.items()},
            complete=True,
            hide_key=facts.hide_key,
        )

    def obstacles(self, now: Self) -> Iterator[str]:
        """Why the run `now` cannot continue this one."""
        if self.device != now.device:
            yield f"it had the device {self.device}, not {now.device}"
        elif self.device_digest not in (None, now.device_digest):
            yield f"it had another device file for {self.device}"
        if self.fault != now.fault:
            yield f"its device had the fault {self.fault or 'none'}, not {now.fault or 'none'}"
        if self.seed != now.seed:
            yield f"it had the seed {self.seed}, not {now.seed}"
        if self.answers is None and self.pics != now.pics:
            yield f"it had the PICS {self.pics}, not {now.pics}"
        added = _ADDED_TO_FULL if self.pics == now.pics == "full" else ()
        if names := [n for n in self._differing(self.answers, now.answers) if n not in added]:
            yield f"its PICS {self.pics} differs in {_some(names)}"
        if names := [n for n in self._differing(self.pixit, now.pixit) if n not in _PATIENCE]:
            yield f"its PIXIT differs in {_some(names)}"
        if now.hide_key and not self.hide_key:
            yield "it did not hide the key, which its evidence gives away"
        if self.waivers not in (None, now.waivers):
            yield f"it had other waivers: {', '.join(self.waivers or ['none'])}"

    def reservations(self, now: Self) -> list[str]:
        """What differs or may differ, and is no obstacle."""
        if self.answers is None:
            return ["a PICS that is known only by its name"]
        return [
            *(f"another answer to {name}" for name in self._differing(self.answers, now.answers)),
            *(f"another {name}" for name in self._differing(self.pixit, now.pixit)),
        ]

    def _differing(
        self, then: Mapping[str, Any] | None, now: Mapping[str, Any] | None
    ) -> list[str]:
        """An item that is not answered counts as not supported."""
        if then is None or now is None:
            return []
        names = {*then, *now} if self.complete else {*then}
        return sorted(n for n in names if (then.get(n) or None) != (now.get(n) or None))


def _some(names: list[str]) -> str:
    more = len(names) - _MOST_NAMED
    return ", ".join(names[:_MOST_NAMED]) + (f" and {more} more" if more > 0 else "")
