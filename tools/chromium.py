"""Drives Chromium, for the tests of the report and for its benchmark."""

import fcntl
import json
import os
import select
import subprocess
from pathlib import Path
from typing import Any

_PATIENCE_SECONDS = 60


class Chromium:
    """Headless Chromium, driven by its DevTools protocol over two pipes. It resolves no name."""

    def __init__(self, profile: Path, program: str = "chromium") -> None:
        command = [
            program,
            "--headless",
            "--no-sandbox",  # which does not start under root, as in a container
            "--disable-gpu",
            "--disable-background-networking",
            "--disable-component-update",
            "--no-proxy-server",
            "--host-resolver-rules=MAP * ~NOTFOUND",
            "--remote-debugging-pipe",
            "--window-size=1200,900",
            f"--user-data-dir={profile}",
        ]
        its_input, self._to = os.pipe()
        self._from, its_output = os.pipe()
        # Chromium wants the pipes as descriptors 3 and 4, so they come from above those.
        ends = [fcntl.fcntl(end, fcntl.F_DUPFD, 5) for end in (its_input, its_output)]
        script = 'exec "$@" 3<&{} 4>&{}'.format(*ends)
        self._process = subprocess.Popen(
            ["bash", "-c", script, "-", *command], pass_fds=ends, stderr=subprocess.DEVNULL
        )
        for end in its_input, its_output, *ends:
            os.close(end)
        self._received = b""
        self._session: dict[str, object] = {}
        self.events: list[Any] = []
        target = self.call("Target.createTarget", url="about:blank")
        self._session = self.call("Target.attachToTarget", flatten=True, **target)
        for domain in "Page", "Runtime", "Network":
            self.call(f"{domain}.enable")

    def close(self) -> None:
        os.close(self._to)  # on which Chromium exits
        try:
            self._process.wait(_PATIENCE_SECONDS)
        finally:
            self._process.kill()
            os.close(self._from)

    def _receive(self) -> Any:
        while b"\0" not in self._received:
            assert select.select([self._from], [], [], _PATIENCE_SECONDS)[0], "Chromium is silent"
            chunk = os.read(self._from, 1 << 20)
            assert chunk, "Chromium has ended"
            self._received += chunk
        message, self._received = self._received.split(b"\0", 1)
        return json.loads(message)

    def call(self, method: str, **params: object) -> Any:
        request = {"id": 1, "method": method, "params": params} | self._session
        os.write(self._to, json.dumps(request).encode() + b"\0")
        while "id" not in (message := self._receive()):
            self.events.append(message)
        assert "error" not in message, message
        return message["result"]

    def seen(self, method: str) -> list[Any]:
        return [event["params"] for event in self.events if event["method"] == method]

    def await_event(self, method: str, **wanted: object) -> None:
        while not any(wanted.items() <= params.items() for params in self.seen(method)):
            self.events.append(self._receive())

    def open(self, page: Path, fragment: str = "") -> None:
        for url in "about:blank", page.as_uri() + fragment:
            self.events.clear()
            self.call("Page.navigate", url=url)
            self.await_event("Page.loadEventFired")
        self.settle()

    def evaluate(self, script: str) -> Any:
        reply = self.call(
            "Runtime.evaluate", expression=script, returnByValue=True, awaitPromise=True
        )
        assert "exceptionDetails" not in reply, reply
        return reply["result"].get("value")

    def settle(self) -> None:
        """The page follows its address in the next frame, and `toggle` comes a task later."""
        for _ in range(2):
            self.evaluate("new Promise((done) => requestAnimationFrame(() => setTimeout(done)))")
