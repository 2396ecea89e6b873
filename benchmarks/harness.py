"""Timing and memory for the benchmarks. Each prints its results as rows of a Markdown table."""

import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path

from xlmort.cache import clear_cache


def best_time(work: Callable[[], object], repeats: int = 5, seconds: float = 20) -> float:
    """The fastest of several runs, each with xlmort's cache empty. Stops early once `seconds` are spent."""
    times: list[float] = []
    while len(times) < repeats and sum(times) < seconds:
        clear_cache()
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def in_new_process(work: Callable[[], object]) -> tuple[float, float]:
    """The seconds that a benchmark's function takes in a new process, and that process's peak memory in MB."""
    module = Path(work.__code__.co_filename)
    script = (
        f"import re, sys, time; sys.path.insert(0, {str(module.parent)!r}); from {module.stem} import {work.__name__} as work\n"
        "start = time.perf_counter(); work(); spent = time.perf_counter() - start\n"
        "print(spent, re.search(r'VmHWM:\\s*(\\d+)', open('/proc/self/status').read())[1])"
    )
    spent, kilobytes = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    ).stdout.split()[-2:]
    return float(spent), float(kilobytes) / 1024


def duration(seconds: float) -> str:
    return f"{seconds:,.0f} s" if seconds >= 100 else f"{seconds:.3g} s" if seconds >= 1 else f"{1000 * seconds:.3g} ms"


def beside(task: str, ours: float, peer: str, theirs: float) -> None:
    ratio = theirs / ours
    print(
        f"| {task} | {duration(ours)} | {peer} | {duration(theirs)} | {ratio:,.{0 if ratio >= 10 else 2}f} |",
        flush=True,
    )


def at_scale(task: str, work: Callable[[], object]) -> None:
    seconds, megabytes = in_new_process(work)
    print(f"| {task} | {duration(seconds)} | {megabytes:,.0f} MB |", flush=True)
