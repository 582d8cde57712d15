"""Usage: peers.py MODULE SAMPLES

Times one response in the paper's cube with another simulator, or one filter with DRC-FIR if MODULE
is drc. Prints JSON: an empty object if that peer is not installed.
"""

import array
import importlib
import json
import math
import os
import random
import sys
import time
from types import ModuleType

import drc_fir

SIZE = [1.84, 1.79, 1.83]
SPEAKER = [1.18, 1.195, 0.765]
MICROPHONE = [0.35, 1.475, 1.225]
ABSORPTION = 0.0407
SPEED = 346.58
RATE = 44100


def covering_order(samples: int) -> int:
    """The least order whose images cover that time in every direction."""
    return math.ceil(SPEED * samples / RATE * math.hypot(*(1 / side for side in SIZE)))


def pyroomacoustics(peer: ModuleType, samples: int) -> None:
    order = covering_order(samples)
    peer.constants.set("c", SPEED)
    room = peer.ShoeBox(SIZE, fs=RATE, materials=peer.Material(ABSORPTION), max_order=order)
    room.add_source(SPEAKER)
    room.add_microphone(MICROPHONE)
    room.compute_rir()


def rir_generator(peer: ModuleType, samples: int) -> None:
    reflection = [math.sqrt(1 - ABSORPTION)] * 6
    peer.generate(SPEED, RATE, MICROPHONE, SPEAKER, SIZE, beta=reflection, nsample=samples)


def measure_drc(samples: int) -> dict[str, float | str]:
    if not drc_fir.is_installed():
        return {}
    # A direct sound, and noise that falls by 60 dB in 0.7 s.
    noise = random.Random(1)
    tail = (0.02 * noise.gauss(0, 1) * math.exp(-10 * n / drc_fir.RATE) for n in range(samples - 1))
    response = array.array("f", [1, *tail]).tobytes()
    wall, before = time.perf_counter(), os.times()
    drc_fir.design(response)
    wall, after = time.perf_counter() - wall, os.times()
    return {
        "version": drc_fir.version(),
        "wall_s": wall,
        "processor_s": after.children_user
        + after.children_system
        - before.children_user
        - before.children_system,
    }


def measure(name: str, samples: int) -> dict[str, float | str]:
    if name == "drc":
        return measure_drc(samples)
    simulate = {"pyroomacoustics": pyroomacoustics, "rir_generator": rir_generator}[name]
    try:
        peer = importlib.import_module(name)
    except ImportError:
        return {}
    wall, processor = time.perf_counter(), time.process_time()
    simulate(peer, samples)
    return {
        "version": getattr(peer, "__version__", "unknown"),
        "wall_s": time.perf_counter() - wall,
        "processor_s": time.process_time() - processor,
    }


if __name__ == "__main__":
    print(json.dumps(measure(sys.argv[1], int(sys.argv[2]))))
