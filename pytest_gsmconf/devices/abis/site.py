"""The network side of a bench: the BSC, and the programs that run beside it."""

import errno
import socket
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, ExitStack, closing
from dataclasses import replace
from functools import partial

from ...bts.abis import AbisBaseStation, AbisConfiguration, AbisRecord, abis_pcap
from ...bts.access_filter import AccessFilter
from ...mmi import BenchError
from ...realtime.scaled_clock import ScaledClock

# A socket that is bound here, and never listens, marks an address as taken by a run.
_CLAIM_PORT = 3004
# An hour of a call has about as many frames.
_MOST_RECORDS = 50_000

# Starts the BTS with this index. It runs until the context ends.
StartBts = Callable[[int], AbstractContextManager[object]]


def claim(addresses: Sequence[str], cleanup: ExitStack) -> int:
    """The index of the first address that no other worker or run has."""
    for index, address in enumerate(addresses):
        with ExitStack() as attempt:
            try:
                attempt.enter_context(socket.socket()).bind((address, _CLAIM_PORT))
            except OSError as error:
                if error.errno == errno.EADDRINUSE:
                    continue
                raise BenchError(
                    f"cannot listen for a BTS on {address}: {error.strerror}; "
                    "listen must be an address of this host"
                ) from None
            cleanup.push(attempt.pop_all())
            return index
    raise BenchError(f"another run is using the bench at {', '.join(addresses)}")


class Site:
    """A BTS for which `started_here` holds is started when a case needs it and it is not there."""

    def __init__(
        self,
        clock: ScaledClock,
        abis: AbisConfiguration,
        start_bts: StartBts,
        started_here: Callable[[int], object],
    ) -> None:
        self.clock, self.cleanup = clock, ExitStack()
        self._start_bts = start_bts
        self._records: list[AbisRecord] = []
        self._btss = [ExitStack() for _ in abis.btss]
        btss = tuple(
            replace(bts, restart=partial(self._restart, index)) if started_here(index) else bts
            for index, bts in enumerate(abis.btss)
        )
        station = AbisBaseStation(clock, replace(abis, btss=btss), self._record)
        self.base_station = self.cleanup.enter_context(closing(station))
        # What the steps get.
        self.access_filter = AccessFilter(station, clock)

    def take_capture(self) -> bytes:
        """The Abis traffic since the last call, as a pcap file that begins at time 0."""
        records = [each for each in self._records if not self.access_filter.hides(each.channel)]
        self._records = []
        if not records:
            return b""
        return abis_pcap(each._replace(time=each.time - records[0].time) for each in records)

    def close(self) -> None:
        with self.cleanup:
            for bts in self._btss:
                bts.close()

    def _record(self, record: AbisRecord) -> None:
        if len(self._records) < _MOST_RECORDS:
            self._records.append(record)

    def _restart(self, index: int) -> None:
        self._btss[index].close()
        self._btss[index].enter_context(self._start_bts(index))
