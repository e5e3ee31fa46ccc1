"""What Linux tells of a process that runs in lockstep."""

import os
from contextlib import suppress

# Among the fields of /proc/PID/stat that follow the name.
_PROCESSOR = 36
# The number of poll(2). Where there is only ppoll(2), its timeout cannot be read.
_POLL = {"x86_64": b"7"}.get(os.uname().machine)


class ProcessState:
    def __init__(self, pid: int) -> None:
        self._pid = pid
        self._stat = os.open(f"/proc/{pid}/stat", os.O_RDONLY)
        self._syscall: int | None = None
        with suppress(OSError):
            self._syscall = os.open(f"/proc/{pid}/syscall", os.O_RDONLY)

    def busy(self) -> bool:
        """Whether it does anything but wait for input."""
        try:
            return os.pread(self._stat, 64, 0).rpartition(b") ")[2][:1] != b"S"
        except ProcessLookupError:
            return True  # its socket is about to say so

    def timeout(self) -> float:
        """The seconds for which it has asked poll(2) to wait, or 0 if that is not known."""
        try:
            call = os.pread(self._syscall, 128, 0).split() if self._syscall is not None else []
        except OSError:  # it takes the right to trace the process
            return 0
        if len(call) < 4 or call[0] != _POLL:
            return 0
        return (int(call[3], 16) & 0xFFFF_FFFF) / 1000  # -1, for ever, becomes 49 days

    def summon(self) -> None:
        """Keep it on the CPU that we are on. We take turns, and waking another CPU is slow."""
        with suppress(OSError), open("/proc/self/stat", "rb", buffering=0) as own:
            fields = own.read().rpartition(b") ")[2].split()
            os.sched_setaffinity(self._pid, {int(fields[_PROCESSOR])})

    def close(self) -> None:
        os.close(self._stat)
        if self._syscall is not None:
            os.close(self._syscall)
