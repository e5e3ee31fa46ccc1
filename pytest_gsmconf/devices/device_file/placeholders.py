"""The values of the placeholders of a device file, for one start of the MS."""

import socket
import sys
from contextlib import ExitStack
from pathlib import Path

from ...pics import Profile
from ...pics.toml_writing import toml_value


class Placeholders(dict[str, str]):
    """A port or a file is made when it is first asked for."""

    def __init__(
        self, profile: Profile, private: Path, cleanup: ExitStack, **fixed: object
    ) -> None:
        super().__init__({name: str(value) for name, value in fixed.items()})
        self.update(private=str(private), python=sys.executable)
        self._profile = profile
        self._private = private
        self._cleanup = cleanup

    def __missing__(self, name: str) -> str:
        self[name] = self._reserve_port() if name == "port" else self._write_profile(name)
        return self[name]

    def _reserve_port(self) -> str:
        # While this socket is bound and does not listen, the system gives its port to nobody
        # else, yet a program that sets SO_REUSEADDR can listen on it.
        holder = self._cleanup.enter_context(socket.socket())
        holder.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        holder.bind(("127.0.0.1", 0))
        return str(holder.getsockname()[1])

    def _write_profile(self, name: str) -> str:
        tables = {"pics": self._profile.answers} if name == "pics" else {}
        lines = ["format = 1"]
        for title, table in {**tables, "pixit": self._profile.pixit_values}.items():
            lines += [
                f"[{title}]",
                *(f"{key} = {toml_value(value)}" for key, value in table.items()),
            ]
        path = self._private / f"{name}.toml"
        path.write_text("\n".join(lines) + "\n")
        return str(path)
