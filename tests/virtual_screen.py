"""A private X server, on which a program is watched and driven from outside. Needs Xvfb and xdotool."""

import subprocess
import time
from contextlib import contextmanager

import numpy as np
from PIL import ImageColor, ImageGrab


class Screen:
    def __init__(self, display):
        self.display = display

    def xdotool(self, *words, check=True):
        command = ["env", f"DISPLAY={self.display}", "xdotool", *words]
        return subprocess.run(command, capture_output=True, text=True, check=check).stdout.split()

    def windows(self, title):
        return self.xdotool("search", "--onlyvisible", "--name", title, check=False)

    def focus(self, title):
        """Waits for the window. There is no window manager to give it the keyboard."""
        window = wait_until(lambda: self.windows(title), f"no window is titled '{title}'")[0]
        self.xdotool("windowfocus", "--sync", window, "sleep", "0.3")
        return window

    def press(self, *keys):
        self.xdotool("key", "--delay", "200", *keys)

    def summon(self, title, keys, within):
        """Presses the keys until the window comes, since a progress dialog that closes can take the focus with it."""

        def has_come():
            if not self.windows(title):
                self.focus(within)
                self.press(*keys.split())
            return self.windows(title)

        wait_until(has_come, f"{keys} did not bring '{title}'", pause=2)
        self.focus(title)

    def type(self, text):
        self.xdotool("type", text)

    def picture(self):
        return ImageGrab.grab(xdisplay=self.display)

    def pixels_of(self, colour):
        return int((np.asarray(self.picture())[::2, ::2] == ImageColor.getrgb(colour)).all(axis=2).sum())


def wait_until(holds, failure, pause=0.1):
    deadline = time.monotonic() + 120
    while not (found := holds()):
        assert time.monotonic() < deadline, failure
        time.sleep(pause)
    return found


@contextmanager
def running(command, **options):
    with subprocess.Popen(command, **options) as process:
        try:
            yield process
        finally:
            process.terminate()


@contextmanager
def virtual_screen():
    command = ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset", "-screen", "0", "1366x768x24"]
    with running(command, stdout=subprocess.PIPE, text=True) as server:
        yield Screen(f":{server.stdout.readline().strip()}")
