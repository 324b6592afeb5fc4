"""A value being worked out on one thread holds up no other."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from workbench.caching import cached_property

DEADLOCK = 30  # seconds; reached only if a thread is blocked


class Gated:
    """The first thread to ask for `value` stays inside it until the gate opens."""

    def __init__(self):
        self.entered, self.gate, self.runs = threading.Event(), threading.Event(), 0

    @cached_property
    def value(self):
        self.runs += 1
        if not self.entered.is_set():
            self.entered.set()
            self.gate.wait()
        return object()


def test_a_value_is_worked_out_once():
    cached = Gated()
    cached.gate.set()
    assert cached.value is cached.value
    assert cached.runs == 1


@pytest.mark.parametrize("same_instance", [False, True])
def test_a_slow_value_blocks_no_other_thread(same_instance):
    slow, other = Gated(), Gated()
    other.gate.set()
    asked = slow if same_instance else other
    with ThreadPoolExecutor(2) as pool:
        try:
            waiting = pool.submit(lambda: slow.value)
            assert slow.entered.wait(DEADLOCK)
            found = pool.submit(lambda: asked.value).result(DEADLOCK)
            assert not waiting.done()
        finally:
            slow.gate.set()
    assert found is asked.value
    assert waiting.result() is slow.value
