import math
import os
import signal
import sys
import threading
from pathlib import Path

import pytest

from support import needs
from xlmort_addin.hosts.calc.channel import Channel
from xlmort_addin.hosts.calc.extension import settings

EPOCH = (1899, 12, 30)


@pytest.fixture
def channel():
    needs(sys.platform == "linux", "signals and /proc are needed")
    started = Channel(settings()["command"])
    assert started.call("ANNUITY_CERTAIN", (2.0, 0.0), EPOCH) == ((2.0,),)
    yield started
    started.stop()


def check_recovery(channel, lost, words):
    assert math.isnan(lost[0][0])
    assert channel.call("ANNUITY_CERTAIN", (2.0, 0.0), EPOCH) == ((2.0,),)
    assert words in channel.call("XLMORT_ERRORS", (), EPOCH)[1][3]


def test_a_worker_that_dies_gives_an_error_and_restarts(channel):
    channel.worker.send_signal(signal.SIGSTOP)
    threading.Timer(0.2, channel.worker.kill).start()
    check_recovery(channel, channel.call("ANNUITY_CERTAIN", (2.0, 0.25), EPOCH), "the worker stopped")


def test_a_worker_that_hangs_gives_an_error_and_restarts_even_on_a_request_that_fills_the_pipe(channel, monkeypatch):
    hung = channel.worker
    hung.send_signal(signal.SIGSTOP)
    with monkeypatch.context() as patch:
        patch.setenv("XLMORT_TIMEOUT", "0.3")
        lost = channel.call("ANNUITY_CERTAIN", (((2.0,),) * 100_000, 0.25), EPOCH)
    assert hung.poll() is not None
    check_recovery(channel, lost, "no answer came")


def test_the_worker_holds_no_socket_and_ends_with_its_pipe(channel):
    held = [os.readlink(path) for path in Path(f"/proc/{channel.worker.pid}/fd").iterdir() if int(path.name) != 2]  # noqa: PTH115
    assert held and not [name for name in held if name.startswith("socket")]
    channel.worker.stdin.close()
    assert channel.worker.wait(30) == 0


def test_a_missing_interpreter_is_an_error_in_the_cell():
    assert math.isnan(Channel(["no such python"]).call("ANNUITY_CERTAIN", (2.0, 0.25), EPOCH)[0][0])
