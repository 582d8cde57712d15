"""The scores of docs/listening.md, for filters from any source and in air that has drifted."""

from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy import signal

from public_rooms import Array, Room

MODULATION_HZ = 0.63 * 10 ** (np.arange(14) / 10)
# A kelvin changes the speed of sound by one part in this many.
KELVIN = 588


@dataclass
class Trial:
    """Filters by loudspeaker, to be heard at `place` at the time `due` instead of `plain`."""

    place: int
    plain: int
    filters: dict[int, Array]
    due: float


def octave_centres(rate: int) -> list[int]:
    return [hz for hz in (125, 250, 500, 1000, 2000, 4000, 8000) if hz * 2**0.5 < 0.45 * rate]


def transmission_index(energy: Array, rate: int) -> float:
    milliseconds = np.add.reduceat(energy, np.arange(0, len(energy), rate // 1000))
    turns = np.outer(MODULATION_HZ, np.arange(len(milliseconds)) / 1000)
    transfer = abs(np.exp(-2j * np.pi * turns) @ milliseconds) / energy.sum()
    apparent_db = 10 * np.log10(transfer / np.maximum(1 - transfer, 1e-9))
    return float(np.mean(np.clip(apparent_db / 30 + 0.5, 0, 1)))


def measure(sound: Array, due: float, rate: int) -> Array:
    """Clarity, transmission index and lead-in: a row for each, with a column for each octave."""
    start, end = max(0, round((due - 0.02) * rate)), round((due + 0.05) * rate)
    columns = []
    for hz in octave_centres(rate):
        octave = signal.butter(3, [hz / 2**0.5, hz * 2**0.5], "bandpass", fs=rate, output="sos")
        energy = signal.sosfilt(octave, sound) ** 2
        ahead, useful, late = (part.sum() for part in np.split(energy, [start, end]))
        lead_in = 10 * np.log10(max(ahead / energy.sum(), 1e-12))
        columns.append(
            [10 * np.log10(useful / (ahead + late)), transmission_index(energy, rate), lead_in]
        )
    return np.array(columns).T


@cache
def warmed(room: Room, place: int, speaker: int, kelvin: int) -> Array:
    """In warmer air every path is quicker."""
    return np.array(signal.resample_poly(room.responses[place, speaker], KELVIN, KELVIN + kelvin))


def score(room: Room, trial: Trial, kelvin: int) -> Array:
    """As `measure`, but the first two rows are gains."""
    parts = [
        signal.fftconvolve(warmed(room, trial.place, s, kelvin), taps)
        for s, taps in trial.filters.items()
    ]
    after = measure(
        np.sum([part[: min(map(len, parts))] for part in parts], 0), trial.due, room.rate
    )
    plain = room.responses[trial.place, trial.plain]
    after[:2] -= measure(plain, room.flight(trial.place, trial.plain), room.rate)[:2]
    return after
