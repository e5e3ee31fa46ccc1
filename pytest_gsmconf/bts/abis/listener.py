"""The OML and RSL ports, which let in the BTSs of the configuration and nobody else."""

import os
import socket
from collections.abc import Callable
from functools import partial

from ...mmi import BenchError
from . import ipa
from .capture import Connection
from .clock import WatchingClock
from .configuration import AbisConfiguration
from .errors import AbisError
from .link import Link

# Connections that have not yet given their unit id. One more ends the oldest.
MOST_UNNAMED = 16


class Listener:
    """`admit` gets the index of a BTS, the number of a TRX and a link, and may turn it down."""

    def __init__(
        self,
        clock: WatchingClock,
        configuration: AbisConfiguration,
        admit: Callable[[int, int, Link], bool],
    ) -> None:
        # The latest connection that was rejected, as a hint when a BTS does not come.
        self.rejected = ""
        # By address, why the last connection ended that had not yet given its unit id.
        self.losses: dict[str, str] = {}
        self._clock, self._btss, self._admit = clock, configuration.btss, admit
        self._unnamed: list[Link] = []
        self._servers: list[socket.socket] = []
        for port in (ipa.OML_PORT, ipa.RSL_PORT):
            try:
                server = socket.create_server((configuration.address, port))
            except OSError as error:
                self.close()
                place, reason = f"{configuration.address}:{port}", os.strerror(error.errno or 0)
                raise BenchError(f"cannot listen for a BTS on {place}: {reason}") from None
            server.setblocking(False)
            self._servers.append(server)
            clock.watch(server.fileno(), partial(self._accept, server))

    def close(self) -> None:
        for link in self._unnamed:
            link.close()
        for server in self._servers:
            self._clock.unwatch(server.fileno())
            server.close()
        self._servers.clear()

    def _accept(self, server: socket.socket) -> None:
        try:
            peer, source = server.accept()
        except OSError:
            return  # it has gone again
        if all(bts.address != source[0] for bts in self._btss):
            self.rejected = f"a connection from {source[0]}"
            peer.close()
            return
        self._unnamed = [link for link in self._unnamed if link.open]
        if len(self._unnamed) >= MOST_UNNAMED:
            self._unnamed.pop(0).close()
        link = Link(self._clock, peer, Connection(source, server.getsockname()))
        link.on_frame = partial(self._identify, link)
        link.on_lost = partial(self.losses.__setitem__, source[0])
        self._unnamed.append(link)
        link.send(ipa.control(ipa.Control.IDENTITY_REQUEST))

    def _identify(self, link: Link, frame: ipa.Frame) -> None:
        if frame.is_control(ipa.Control.IDENTITY_ACK):
            return
        if not frame.is_control(ipa.Control.IDENTITY_RESPONSE):
            raise AbisError("IPA: the first frame is no identity response")
        unit, address = ipa.decode_unit_id(frame.payload), link.connection.bts[0]
        self._unnamed.remove(link)
        for index, bts in enumerate(self._btss):
            if (bts.address, bts.unit_id) == (address, unit[:2]):
                if not self._admit(index, unit.trx, link):
                    link.close()
                return
        self.rejected = f"the unit id {unit.site}/{unit.bts} from {address}"
        link.close()
