"""Usage: peer_patterns.py UNROOM_CLI [SAMPLES]

Simulates the paper's cube with patterns, in pyroomacoustics and in Unroom. Prints the processor
time of each, and how their responses differ. The cardioid gets four times the samples.
Needs pyroomacoustics 0.10 and h5py.
"""

import math
import os
import subprocess
import sys
import tempfile
import time
import warnings
from pathlib import Path
from typing import Any

import h5py
import numpy as np
import pyroomacoustics as pra
from numpy.typing import NDArray
from scipy import signal
from scipy.io import wavfile

from peers import ABSORPTION, MICROPHONE, RATE, SIZE, SPEAKER, SPEED, covering_order

Samples = NDArray[np.float64]

KEMAR = "/usr/share/libmysofa/MIT_KEMAR_normal_pinna.sofa"
OCTAVES = (250, 500, 1000, 2000, 4000, 8000)
EARLY = 900  # samples in which every image has a head's measured response


def words(numbers: list[float]) -> str:
    return " ".join(map(str, numbers))


def run_unroom(cli: str, samples: int, speaker: str, microphone: str) -> tuple[Samples, float]:
    with tempfile.TemporaryDirectory() as folder:
        scene, output = Path(folder, "cube.unroom"), Path(folder, "cube.wav")
        scene.write_text(
            f"[room]\nsize = {words(SIZE)}\norigin = corner\nabsorption = {ABSORPTION}\n"
            f"[air]\nspeed = {SPEED}\n[inversion]\ndelay = 0\n"
            f"[simulation]\nrate = {RATE}\nlength = {samples}\nhighpass = 0\n"
            f"[speaker 1]\nposition = {words(SPEAKER)}\n{speaker}\n"
            f"[microphone 1]\nposition = {words(MICROPHONE)}\n{microphone}\n"
        )
        child = subprocess.Popen([cli, "simulate", str(scene), "-o", str(output)])
        _, status, usage = os.wait4(child.pid, 0)
        if status != 0:
            sys.exit("unroom-cli simulate failed")
        responses = wavfile.read(output)[1].reshape(samples, -1).T
        return responses.astype(np.float64), usage.ru_utime + usage.ru_stime


def run_peer(samples: int, speaker: Any, microphones: list[Any]) -> tuple[Samples, float]:
    pra.constants.set("c", SPEED)
    pra.constants.set("rir_hpf_enable", False)
    start = time.process_time()
    room = pra.ShoeBox(
        SIZE, fs=RATE, materials=pra.Material(ABSORPTION), max_order=covering_order(samples)
    )
    room.add_source(SPEAKER, directivity=speaker)
    for microphone in microphones:
        room.add_microphone(MICROPHONE, directivity=microphone)
    room.compute_rir()
    seconds = time.process_time() - start
    lead = pra.constants.get("frac_delay_length") // 2
    return np.array([each[0][lead : lead + samples] for each in room.rir]), seconds


def kemar_ears() -> list[Any]:
    with h5py.File(KEMAR) as sofa:
        azimuth, elevation, _ = np.radians(sofa["SourcePosition"][()]).T
        responses = sofa["Data.IR"][()]
    grid = pra.doa.GridSphere(spherical_points=np.array([azimuth, np.pi / 2 - elevation]))
    ahead = pra.directivities.Rotation3D([0], "z")
    return [
        pra.directivities.MeasuredDirectivity(ahead, grid, responses[:, ear], RATE)
        for ear in (0, 1)
    ]


def in_band(responses: Samples, low: float, high: float) -> Samples:
    band = signal.butter(6, (low, high), "band", fs=RATE, output="sos")
    return np.asarray(signal.sosfilt(band, responses))


def decibels(part: Samples, whole: Samples) -> float:
    return 10 * math.log10(np.sum(part**2) / np.sum(whole**2))


def worst_difference(ours: Samples, theirs: Samples) -> float:
    pairs = zip(in_band(ours, 100, 12000), in_band(theirs, 100, 12000))
    return max(decibels(a - b, b) for a, b in pairs)


def matched(ours: Samples, theirs: Samples) -> Samples:
    """The peer's ears without the file's own delay and gain, which Unroom takes out."""
    size = 4 * ours.shape[1]
    spectra, frequencies = np.fft.rfft(theirs, size), np.fft.rfftfreq(size, 1.0)
    cross = np.sum(spectra * np.fft.rfft(ours[:, :EARLY], size).conj(), axis=0)
    lag = np.argmax(np.fft.irfft(cross, 64 * size)[: 64 * 200]) / 64
    moved = np.fft.irfft(spectra * np.exp(2j * np.pi * frequencies * lag))[:, : ours.shape[1]]
    a, b = (in_band(ears[:, :EARLY], 100, 12000) for ears in (ours, moved))
    return np.asarray(moved * math.sqrt(np.sum(a**2) / np.sum(b**2)))


def coherence(ears: Samples) -> float:
    return float(np.sum(ears[0] * ears[1]) / math.sqrt(np.prod(np.sum(ears**2, axis=1))))


def compare_ears(ours: Samples, theirs: Samples) -> None:
    theirs = matched(ours, theirs)
    print("  octave  early difference  late difference  late level  late coherence (the peer's)")
    for hz in OCTAVES:
        a, b = (in_band(ears, hz / 2**0.5, hz * 2**0.5)[:, :-200] for ears in (ours, theirs))
        early = decibels((a - b)[:, :EARLY], b[:, :EARLY])
        a, b = a[:, 2 * EARLY :], b[:, 2 * EARLY :]
        print(
            f"  {hz:6} {early:14.1f} dB {decibels(a - b, b):13.1f} dB {decibels(a, b):+8.1f} dB"
            f" {coherence(a):15.2f} ({coherence(b):.2f})"
        )


def print_times(title: str, ours: float, theirs: float) -> None:
    print(f"{title}: pyroomacoustics {theirs:.2f} s, unroom-cli {1000 * ours:.0f} ms", flush=True)


def main(cli: str, samples: int) -> None:
    warnings.simplefilter("ignore", wavfile.WavFileWarning)
    cardioid = pra.directivities.Cardioid(pra.directivities.DirectionVector(150, 70))
    ours, our_time = run_unroom(cli, 4 * samples, "pattern = cardioid\naim = 150 20", "")
    theirs, their_time = run_peer(4 * samples, cardioid, [None])
    print_times("Cardioid to omni", our_time, their_time)
    print(f"  difference {worst_difference(ours, theirs):.1f} dB")

    channels = [(m, order) for order in range(4) for m in range(-order, order + 1)]
    harmonics = [pra.directivities.RealSphericalHarmonicsDirectivity(*each) for each in channels]
    to_sn3d = np.array([[math.sqrt(4 * math.pi / (2 * order + 1))] for _, order in channels])
    ours, our_time = run_unroom(cli, samples, "", "pattern = ambisonic\nchannels = 16")
    theirs, their_time = run_peer(samples, None, harmonics)
    print_times("Third-order Ambisonics", our_time, their_time)
    print(f"  difference in the worst channel {worst_difference(ours, theirs * to_sn3d):.1f} dB")

    ours, our_time = run_unroom(cli, samples, "", f"pattern = {KEMAR}\nchannels = 2")
    theirs, their_time = run_peer(samples, None, kemar_ears())
    print_times("KEMAR's two ears", our_time, their_time)
    compare_ears(ours, theirs)


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]) if len(sys.argv) > 2 else 4096)
