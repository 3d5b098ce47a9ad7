"""Timing programs against each other in one process. Peak memory needs Linux."""

import ctypes
import gc
import re
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import holobij as hb

ROUNDS = 7
LEAST_SECONDS = 0.02  # a quicker program is called many times in each round


@dataclass(frozen=True)
class Program:
    """`draw(size, bits)` makes `trees` trees. A peer takes one seed from `bits`, or none."""

    name: str
    draw: Callable
    largest: int = 10**9 + 1
    trees: int = 1
    counts_bits: bool = False


@dataclass(frozen=True)
class Result:
    nanoseconds: float  # each figure is per node
    peak_bytes: float
    bits: float | None


def measure(programs, size, rounds=ROUNDS):
    """Return each program's best time over rounds that take turns, since noise only adds."""
    programs = [program for program in programs if size <= program.largest]
    calls, peaks, times = {}, {}, {program: [] for program in programs}
    for program in programs:
        program.draw(min(size, 1001), hb.BitSource(0))  # compiles
        peaks[program], seconds = _peak_and_seconds(program, size)
        calls[program] = max(1, int(LEAST_SECONDS / seconds))
    sources = {program: hb.BitSource(1) for program in programs}
    for _ in range(rounds):
        for program in programs:
            start = time.perf_counter()
            for _ in range(calls[program]):
                program.draw(size, sources[program])
            times[program].append((time.perf_counter() - start) / calls[program])

    def result(program):
        nodes = size * program.trees
        bits = sources[program].bits_used / (rounds * calls[program] * nodes)
        return Result(
            min(times[program]) / nodes * 1e9,
            peaks[program] / nodes,
            bits if program.counts_bits else None,
        )

    return {program.name: result(program) for program in programs}


def _peak_and_seconds(program, size):
    gc.collect()
    ctypes.CDLL(None).malloc_trim(0)
    Path("/proc/self/clear_refs").write_text("5")  # resets the peak
    idle, bits, start = memory_status("VmRSS"), hb.BitSource(0), time.perf_counter()
    program.draw(size, bits)
    seconds = time.perf_counter() - start
    return memory_status("VmHWM") - idle, seconds


def memory_status(field):
    return 1024 * int(re.search(rf"{field}:\s*(\d+)", Path("/proc/self/status").read_text())[1])
