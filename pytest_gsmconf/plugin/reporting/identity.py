"""What must be the same in all the parts of a run that is resumed."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any, Self

from ...report.results import RunFacts
from ...report.run import pics_hash, pixit_hash
from ..digest import digest, fingerprint

# An inconclusive item may ask for more of these. No pass or fail is undone by them.
_PATIENCE = (
    "response_seconds",
    "reading_seconds",
    "idle_seconds",
    "startup_seconds",
    "shutdown_seconds",
    "off_seconds",
    "sim_seconds",
)
_MOST_NAMED = 5
# Earlier releases shipped the profile `full` without these. They only make more test items apply.
_ADDED_TO_FULL = (
    "TSPC_AddInfo_SS",
    "TSPC_Serv_TS22",
    "TSPC_UMTS_AKA",
    "TSPC_Serv_SS_eMLPP",
    "pc_SS_CallWaitingSupp",
)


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
    # The digest of each value that was given, or its fingerprint if it may hold the SIM's key.
    pixit: dict[str, str] | None = None
    # False if nothing is known of the answers and values that are not named.
    complete: bool = False
    hide_key: bool = False
    # Of the fingerprints. Release 0.2.0 had none, and wrote digests in their place.
    salt: str | None = None
    tester: str | None = None
    speed: float | None = None
    # As in results.json, for a run of which nothing else is left.
    pics_hash: str | None = None
    pixit_hash: str | None = None

    @classmethod
    def of(cls, facts: RunFacts, salt: str | None) -> Self:
        def concealed(value: object) -> str:
            return fingerprint(value, salt) if salt else digest(value)

        profile, secret = facts.profile, bool(salt and facts.hide_key)
        return cls(
            device=facts.device,
            fault=facts.fault,
            seed=facts.seed,
            pics=profile.name,
            device_digest=concealed(facts.device_digest) if secret else facts.device_digest,
            waivers=list(facts.waivers),
            answers=dict(profile.answers),
            pixit={
                name: concealed(value) if secret or name == "ki" else digest(value)
                for name, value in profile.pixit_values.items()
            },
            complete=True,
            hide_key=facts.hide_key,
            salt=salt,
            tester=facts.tester,
            speed=facts.speed,
        )

    @property
    def options(self) -> dict[str, Any]:
        """Those that a resumed run takes over, by their names in pytest's `config.option`."""
        values = {"seed": self.seed, "speed": self.speed, "tester": self.tester}
        values["hide_key"] = self.hide_key or None
        return {f"gsm_{name}": value for name, value in values.items() if value is not None}

    def obstacles(self, facts: RunFacts) -> Iterator[str]:
        """Why a run with these facts cannot continue this one."""
        now = self._comparable(facts)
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
        if self.pics_hash not in (None, pics_hash(facts.profile)) and not added:
            yield f"its PICS {self.pics} had other answers"
        if self.pixit_hash not in (None, pixit_hash(facts.profile)):
            yield "it had another PIXIT"
        if facts.hide_key and not self.hide_key:
            yield "it did not hide the key, which its evidence gives away"
        if self.waivers not in (None, now.waivers):
            yield f"it had other waivers: {', '.join(self.waivers or ['none'])}"

    def reservations(self, facts: RunFacts) -> list[str]:
        """What differs or may differ, and is no obstacle."""
        now = self._comparable(facts)
        tester = [f"the tester {self.tester}"] * (self.tester not in (None, now.tester))
        if self.answers is None:
            known = (
                "a Ki that is not known"
                if self.pics_hash
                else "a PICS that is known only by its name"
            )
            return [known, *tester]
        return [
            *tester,
            *(f"another answer to {name}" for name in self._differing(self.answers, now.answers)),
            *(f"another {name}" for name in self._differing(self.pixit, now.pixit)),
        ]

    def _comparable(self, facts: RunFacts) -> Self:
        return self.of(replace(facts, hide_key=self.hide_key), self.salt)

    def _differing(
        self, then: Mapping[str, Any] | None, now: Mapping[str, Any] | None
    ) -> list[str]:
        """An item that is not answered counts as not supported."""
        if then is None or now is None:
            return []
        names = {*then, *now} if self.complete else {*then}
        return sorted(n for n in names if (then.get(n) or None) != (now.get(n) or None))


def other_equipment(then: Mapping[str, str], now: Mapping[str, str]) -> list[str]:
    """What is known of both, and differs."""
    return [
        f"its MS had the {name.replace('imei', 'IMEI')} {then[name]}, not {text}"
        for name, text in now.items()
        if then.get(name, text) != text
    ]


def _some(names: list[str]) -> str:
    more = len(names) - _MOST_NAMED
    return ", ".join(names[:_MOST_NAMED]) + (f" and {more} more" if more > 0 else "")
