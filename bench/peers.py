"""Usage: peers.py MODULE SAMPLES

Times one response in the paper's cube with another simulator, and prints JSON: an empty object
if that simulator is not installed.
"""

import importlib
import json
import math
import sys
import time
from types import ModuleType

SIZE = [1.84, 1.79, 1.83]
SPEAKER = [1.18, 1.195, 0.765]
MICROPHONE = [0.35, 1.475, 1.225]
ABSORPTION = 0.0407
SPEED = 346.58
RATE = 44100


def pyroomacoustics(peer: ModuleType, samples: int) -> None:
    # It is limited by order: this is the least whose images cover the time in every direction.
    order = math.ceil(SPEED * samples / RATE * math.hypot(*(1 / side for side in SIZE)))
    peer.constants.set("c", SPEED)
    room = peer.ShoeBox(SIZE, fs=RATE, materials=peer.Material(ABSORPTION), max_order=order)
    room.add_source(SPEAKER)
    room.add_microphone(MICROPHONE)
    room.compute_rir()


def rir_generator(peer: ModuleType, samples: int) -> None:
    reflection = [math.sqrt(1 - ABSORPTION)] * 6
    peer.generate(SPEED, RATE, MICROPHONE, SPEAKER, SIZE, beta=reflection, nsample=samples)


def measure(name: str, samples: int) -> dict[str, float | str]:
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
