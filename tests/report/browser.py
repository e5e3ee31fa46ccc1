"""The browser in which the tests read a page."""

import json
from base64 import b64decode
from contextlib import contextmanager

from tests.runner import require
from tools.chromium import Chromium


class Browser(Chromium):
    def __init__(self, profile):
        super().__init__(profile, require("chromium"))

    @contextmanager
    def screen(self, width, height):
        size = {"width": width, "height": height, "mobile": width < 500}
        self.call("Emulation.setDeviceMetricsOverride", deviceScaleFactor=1, **size)
        try:
            yield
        finally:
            self.call("Emulation.clearDeviceMetricsOverride")

    @contextmanager
    def printing(self):
        self.call("Emulation.setEmulatedMedia", media="print")
        try:
            yield
        finally:
            self.call("Emulation.setEmulatedMedia", media="")

    def pdf(self):
        """On A4."""
        return b64decode(self.call("Page.printToPDF", paperWidth=8.27, paperHeight=11.69)["data"])

    def press(self, key):
        code, text = {"Tab": (9, ""), "Enter": (13, "\r")}.get(key, (0, key))
        for kind in "keyDown", "keyUp":
            self.call(
                "Input.dispatchKeyEvent", type=kind, key=key, windowsVirtualKeyCode=code, text=text
            )
        self.settle()

    def type(self, text):
        self.call("Input.insertText", text=text)
        self.settle()

    def is_in_view(self, selector):
        """Whether the first match is on the screen from top to bottom, with nothing over it."""
        return self.evaluate(
            f"""(([element]) => {{
                const box = element.getBoundingClientRect(), x = (box.left + box.right) / 2;
                return [box.top + 2, box.bottom - 2].every(
                    (y) => element.contains(document.elementFromPoint(x, y)));
            }})({self._visible(selector)})"""
        )

    def _visible(self, selector):
        found = f"[...document.querySelectorAll({json.dumps(selector)})]"
        return found + ".filter((element) => element.checkVisibility())"

    def texts(self, selector):
        """The text of what matches and can be seen."""
        texts = self.evaluate(self._visible(selector) + ".map((element) => element.innerText)")
        return [" ".join(text.split()) for text in texts]

    def click(self, selector):
        self.evaluate(self._visible(selector) + "[0].click()")
        self.settle()

    def download(self, selector, folder):
        self.call(
            "Browser.setDownloadBehavior",
            behavior="allow",
            downloadPath=str(folder),
            eventsEnabled=True,
        )
        self.click(selector)
        self.await_event("Browser.downloadProgress", state="completed")
