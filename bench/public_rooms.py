"""The public sets of docs/validation.md, and which of their microphones a design may know."""

import csv
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import numpy.typing as npt
import soundfile

Array = npt.NDArray[np.float64]
Points = dict[int, Array]


@dataclass(eq=False)
class Room:
    """Points keep the set's numbers. In responses[microphone, speaker], sample 0 is emission."""

    name: str
    size: Array
    speed: float
    absorption: float
    rate: int
    length: int
    speakers: Points
    microphones: Points
    responses: dict[tuple[int, int], Array]
    known: Sequence[int]
    unseen: Sequence[int]
    mains: Sequence[int]  # the loudspeakers that are also scored alone

    def flight(self, microphone: int, speaker: int) -> float:
        return distance(self.microphones[microphone], self.speakers[speaker]) / self.speed

    def add_file(self, speaker: int, path: Path) -> None:
        """It has a channel for each microphone, and a latency that the distances reveal."""
        channels = soundfile.read(path)[0].T
        onsets = [np.argmax(abs(channel) > abs(channel).max() / 2) for channel in channels]
        flights = [self.flight(m, speaker) * self.rate for m in self.microphones]
        latency = round(float(np.median(np.subtract(onsets, flights))))
        for m, channel in zip(self.microphones, channels):
            padded = np.pad(channel, (max(0, -latency), 0))
            self.responses[m, speaker] = padded[max(0, latency) :][: self.rate]


def distance(a: Array, b: Array) -> float:
    return float(np.linalg.norm(a - b))


def read_positions(folder: Path) -> tuple[Array, Points, Points]:
    """The room's size, the loudspeakers and the microphones."""
    rows = [line.split() for line in (folder / "positions.txt").read_text().splitlines() if line]
    speakers, microphones = (
        {int(row[1]): np.array(row[2:], float) for row in rows if row[0].startswith(letter)}
        for letter in "sm"
    )
    return np.array(rows[0][1:], float), speakers, microphones


def read_bc329(folder: Path) -> Room:
    size, speakers, microphones = read_positions(folder)
    responses = {
        (m, s): soundfile.read(folder / f"rir_{m}_{s}.wav")[0]
        for m in microphones
        for s in speakers
    }
    return Room(
        "BC329",
        size,
        345.3559,
        0.13,
        8000,
        8000,
        speakers,
        microphones,
        responses,
        known=(1, 3, 5, 7),
        unseen=(2, 4, 6),
        mains=(2, 5),
    )


def read_listening_room(folder: Path) -> Room:
    size, speakers, microphones = read_positions(folder)
    room = Room(
        "Listening room",
        size,
        345,
        0.17,
        48000,
        32768,
        speakers,
        microphones,
        {},
        known=(1, 3, 4, 5),
        unseen=(2, 6, 7),
        mains=(1, 2),
    )
    for s in speakers:
        room.add_file(s, folder / f"src{s}.flac")
    return room


def read_dechorate(folder: Path) -> Room:
    rows = list(csv.DictReader((folder / "pairs.csv").read_text().splitlines()))
    speakers = {int(r["file"][3]): np.array([r["sx"], r["sy"], r["sz"]], float) for r in rows}
    microphones = {int(r["channel"]): np.array([r["mx"], r["my"], r["mz"]], float) for r in rows}
    room = Room(
        "dEchorate",
        np.array([5.705, 5.965, 2.355]),
        346.98,
        0.2,
        48000,
        32768,
        speakers,
        microphones,
        {},
        known=(1, 3, 5),
        unseen=(2, 4),
        mains=(1, 2),
    )
    for s in speakers:
        room.add_file(s, folder / f"src{s}.wav")
    return room
