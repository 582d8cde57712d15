"""The filters that docs/validation.md compares. None is handed an unseen microphone's recording."""

import configparser
import json
import subprocess
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
import soundfile
from scipy import fft, signal

import drc_fir
from listening_scores import Trial
from public_rooms import Array, Room, distance

Scene = dict[str, dict[str, str]]

SHORT_DELAY = 0.025
BETAS = [10.0**power for power in range(-2, 5)]


def numbers(values: Iterable[float]) -> str:
    return " ".join(f"{value:.6f}" for value in values)


def placed(kind: str, positions: Iterable[Array]) -> Scene:
    return {f"{kind} {n}": {"position": numbers(at)} for n, at in enumerate(positions, 1)}


def inverting(scene: Scene, **keys: float | str) -> Scene:
    changes = {key: str(value) for key, value in keys.items()}
    return scene | {"inversion": scene.get("inversion", {}) | changes}


@dataclass
class Program:
    path: Path
    folder: Path

    def run(self, *words: str) -> str:
        done = subprocess.run(
            [self.path, *words], cwd=self.folder, capture_output=True, text=True, check=False
        )
        if done.returncode != 0:
            raise SystemExit(f"unroom-cli {words[0]} failed: {done.stderr}")
        return done.stdout

    def save(self, scene: Scene) -> str:
        parser = configparser.ConfigParser(interpolation=None)
        parser.read_dict(scene)
        with open(self.folder / "scene.unroom", "w", encoding="utf-8") as file:
            parser.write(file)
        return "scene.unroom"

    def invert(self, scene: Scene) -> Array:
        """Loudspeakers × inputs × taps."""
        self.run("invert", self.save(scene), "-o", "filters.wav")
        taps = soundfile.read(self.folder / "filters.wav", always_2d=True)[0]
        speakers = sum(name.startswith("speaker ") for name in scene)
        return np.array(taps.T.reshape(speakers, -1, len(taps)))

    def calibrate(self, scene: Scene) -> Scene:
        self.run("calibrate", self.save(scene), "-o", "fitted.unroom")
        parser = configparser.ConfigParser(interpolation=None)
        parser.read(self.folder / "fitted.unroom", encoding="utf-8")
        return {name: dict(parser[name]) for name in parser.sections()}

    def means(self, path: str, *settings: str) -> dict[str, float]:
        return dict(
            json.loads(self.run("evaluate", path, "--json", *(f"--set={s}" for s in settings)))[
                "mean"
            ]
        )

    def best_beta(self, path: str, key: str, *settings: str) -> float:
        return max(
            BETAS, key=lambda beta: self.means(path, *settings, f"inversion.beta={beta}")[key]
        )


@dataclass
class Methods:
    """Each gives the trials of one row of a room's table."""

    room: Room
    program: Program

    def recorded(self, speakers: Sequence[int]) -> Scene:
        """The paper's method, and the known microphones' recordings."""
        room = self.room
        scene: Scene = {
            "unroom": {"format": "1"},
            "room": {
                "size": numbers(room.size),
                "origin": "corner",
                "absorption": str(room.absorption),
            },
            "air": {"speed": str(room.speed)},
            "simulation": {"rate": str(room.rate), "length": str(room.length)},
            "evaluation": {"align": "none"},
        }
        scene |= placed("speaker", (room.speakers[s] for s in speakers))
        scene |= placed("microphone", (room.microphones[m] for m in room.known))
        for i, s in enumerate(speakers, 1):
            for j, m in enumerate(room.known, 1):
                name = f"{s}-{m}.wav"
                soundfile.write(
                    self.program.folder / name, room.responses[m, s], room.rate, "FLOAT"
                )
                scene[f"measurement {i}-{j}"] = {
                    "speaker": str(i),
                    "microphone": str(j),
                    "file": name,
                }
        delay = round(room.length / room.rate / 2, 2)
        return inverting(scene, method="windowed", mode="scalar", beta=0.01, tau=0.06, delay=delay)

    def causal(self, speakers: Sequence[int]) -> Scene:
        return inverting(
            self.recorded(speakers), method="causal", knowledge="recordings", delay=SHORT_DELAY
        )

    def in_wrong_room(self, scene: Scene) -> Scene:
        """Every wall is too far out, and calibration may not move it back."""
        margin = self.room.size * np.array([0.17, 0.12, 0.3])
        moved = {
            name: {"position": numbers(np.array(keys["position"].split(), float) + 0.4 * margin)}
            for name, keys in scene.items()
            if "position" in keys
        }
        larger = scene["room"] | {"size": numbers(self.room.size + margin)}
        return scene | moved | {"room": larger, "calibration": {"lock": "walls"}}

    def modelled(self, scene: Scene, place: int) -> Array:
        """Filters from the model alone. The place moves as calibration moved the microphones."""
        fitted = [
            np.array(keys["position"].split(), float)
            for name, keys in scene.items()
            if name.startswith("microphone ")
        ]
        shift = np.mean(fitted, 0) - np.mean([self.room.microphones[m] for m in self.room.known], 0)
        bare = {
            name: keys
            for name, keys in scene.items()
            if not name.startswith(("microphone ", "measurement "))
        }
        position = self.room.microphones[place] + shift
        listener = {"listener 1": {"position": numbers(position), "radius": "0"}}
        is_causal = scene["inversion"]["method"] == "causal"
        return self.program.invert(
            bare | placed("microphone", [position]) | (listener if is_causal else {})
        )[:, 0]

    def recorded_for(self, scene: Scene, place: int) -> Array:
        listener = {"position": numbers(self.room.microphones[place]), "radius": "0"}
        return self.program.invert(scene | {"listener 1": listener})[:, 0]

    def together(self, place: int, filters: Iterable[Array], due: float) -> Trial:
        nearest = min(self.room.speakers, key=lambda s: self.room.flight(place, s))
        return Trial(place, nearest, dict(zip(self.room.speakers, filters)), due)

    def model_alone(self, scene: Scene) -> Iterator[Trial]:
        for m in self.room.unseen:
            filters = dict(zip(self.room.speakers, self.modelled(scene, m)))
            yield from (
                Trial(m, s, {s: filters[s]}, float(scene["inversion"]["delay"]))
                for s in self.room.mains
            )

    def model_together(self, scene: Scene) -> Iterator[Trial]:
        for m in self.room.unseen:
            filters = self.modelled(inverting(scene, mode="matrix"), m)
            yield self.together(m, filters, float(scene["inversion"]["delay"]))

    def causal_alone(self) -> Iterator[Trial]:
        for s in self.room.mains:
            for m in self.room.unseen:
                yield Trial(m, s, {s: self.recorded_for(self.causal([s]), m)[0]}, SHORT_DELAY)

    def causal_together(self) -> Iterator[Trial]:
        scene = self.causal(list(self.room.speakers))
        return (
            self.together(m, self.recorded_for(scene, m), SHORT_DELAY) for m in self.room.unseen
        )

    def causal_seat(self, speakers: Sequence[int]) -> Iterator[Trial]:
        """One set of filters for a ball that holds every unseen microphone."""
        room = self.room
        centre = np.mean([room.microphones[m] for m in room.unseen], 0)
        radius = max(0.1, *(distance(centre, room.microphones[m]) for m in room.unseen))
        listener = {"listener 1": {"position": numbers(centre), "radius": str(radius)}}
        filters = self.program.invert(
            inverting(self.causal(speakers), inputs="speakers") | listener
        )
        for s in room.mains:
            start = SHORT_DELAY - distance(centre, room.speakers[s]) / room.speed
            column = dict(zip(speakers, filters[:, speakers.index(s)]))
            yield from (Trial(m, s, column, start + room.flight(m, s)) for m in room.unseen)

    def delay_and_sum(self) -> Iterator[Trial]:
        room = self.room
        hz = fft.rfftfreq(room.length, 1 / room.rate)
        for m in room.unseen:
            waits = (SHORT_DELAY - room.flight(m, s) for s in room.speakers)
            filters = (
                fft.irfft(np.exp(-2j * np.pi * hz * wait))[: round(2 * SHORT_DELAY * room.rate)]
                for wait in waits
            )
            yield self.together(m, filters, SHORT_DELAY)

    def drc(self) -> Iterator[Trial]:
        """From the nearest known microphone. The sound is due when the filter's peak arrives."""
        room = self.room
        for m in room.unseen:
            source = min(
                room.known,
                key=lambda k: round(distance(room.microphones[k], room.microphones[m]), 4),
            )
            for s in room.mains:
                taps = drc_filter(room, source, s)
                yield Trial(
                    m, s, {s: taps}, int(np.argmax(abs(taps))) / room.rate + room.flight(m, s)
                )

    def rows(self) -> Iterator[tuple[str, Iterator[Trial]]]:
        paper = self.recorded(list(self.room.speakers))
        beta = self.program.best_beta(self.program.save(paper), "clarity_gain_db")
        matrix_beta = self.program.best_beta(
            self.program.save(paper), "clarity_gain_db", "inversion.mode=matrix"
        )
        fitted = self.program.calibrate(paper)
        wrong = self.program.calibrate(self.in_wrong_room(paper))
        yield "one | the paper's method", self.model_alone(paper)
        yield f"one | … with β tuned ({beta:g})", self.model_alone(inverting(paper, beta=beta))
        yield "one | calibrated, robust", self.model_alone(
            inverting(fitted, method="robust", mode="scalar")
        )
        if drc_fir.is_installed():
            yield "one | DRC-FIR", self.drc()
        yield "one | **causal**", self.causal_alone()
        if len(self.room.speakers) > 2:
            yield "two | **causal, for a seat**", self.causal_seat(self.room.mains)
        yield "all | *control: delay-and-sum*", self.delay_and_sum()
        yield "all | the paper's method", self.model_together(paper)
        yield f"all | … with β tuned ({matrix_beta:g})", self.model_together(
            inverting(paper, beta=matrix_beta)
        )
        yield "all | calibrated, robust", self.model_together(
            inverting(fitted, method="robust", delay=SHORT_DELAY)
        )
        for title, scene in ("causal, from the calibrated model", fitted), (
            "*control: the same in a wrong room*",
            wrong,
        ):
            yield f"all | {title}", self.model_together(
                inverting(scene, method="causal", knowledge="model", delay=SHORT_DELAY)
            )
        yield "all | **causal**", self.causal_together()
        yield "all | **causal, for a seat**", self.causal_seat(list(self.room.speakers))


@cache
def drc_filter(room: Room, microphone: int, speaker: int) -> Array:
    """DRC-FIR would try to fill the empty band above a low rate's, so a pulse takes its place."""
    factor = drc_fir.RATE // room.rate
    recorded = room.responses[microphone, speaker]
    response = signal.resample_poly(recorded, factor, 1) / factor
    if factor > 1:
        pulse = signal.firwin(101, 1 / factor, pass_zero=False) * np.linalg.norm(recorded)
        arrival = round(room.flight(microphone, speaker) * drc_fir.RATE)
        response[arrival - 50 : arrival + 51] += pulse
    taps = np.frombuffer(drc_fir.design(response.astype(np.float32).tobytes()), np.float32)
    return np.array(signal.resample_poly(taps.astype(float), 1, factor))
