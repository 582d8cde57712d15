"""Prints the tables of docs/validation.md, which also says what the folders must hold.

Filters come from unroom-cli, which is handed only the known microphones' recordings. They are
scored here, at the other microphones, by code that shares nothing with the program's.
"""

import argparse
import tempfile
from pathlib import Path

import numpy as np

from compared_methods import Methods, Program
from listening_scores import octave_centres, score
from public_rooms import Room, read_bc329, read_dechorate, read_listening_room

ROOT = Path(__file__).resolve().parent.parent


def print_row(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def print_heading(title: str, *columns: str) -> None:
    print(f"\n{title}\n")
    print_row(*columns)
    print("|---" * len(columns) + "|")


def signed(value: float, digits: int = 1) -> str:
    rounded = round(value, digits)
    return f"{rounded:+.{digits}f}".replace("-", "−") if rounded else f"{0:.{digits}f}"


def print_room(room: Room, program: Program) -> None:
    print_heading(
        room.name,
        "loudspeakers",
        "filter",
        "clarity",
        "… 1 K off",
        "transmission",
        "… 1 K off",
        "lead-in",
    )
    by_octave = {}
    for title, generated in Methods(room, program).rows():
        trials = list(generated)
        still = np.array([score(room, trial, 0) for trial in trials])
        drifted = np.array([score(room, trial, kelvin) for trial in trials for kelvin in (-1, 1)])
        gains = [
            signed(scores[:, row].mean(), row + 1) for row in (0, 1) for scores in (still, drifted)
        ]
        print_row(title, *gains, signed(still[:, 2].max(1).mean(), 0))
        if "**" in title:
            by_octave[title.replace("**", "")] = still[:, 0].mean(0)
    print_heading(
        "Clarity gain by octave", "loudspeakers", "filter", *map(str, octave_centres(room.rate))
    )
    for title, clarity in by_octave.items():
        print_row(title, *map(signed, clarity))


def print_stand_in(program: Program) -> None:
    path, scalar = str(ROOT / "data/examples/paper-cube.unroom"), "inversion.mode=scalar"
    beta = program.best_beta(path, "matched_dr_db", scalar)
    print_heading(
        "The synthetic stand-in", "filter", "matched DR", "clarity", "transmission", "lead-in"
    )
    for title, setting in (
        ("the paper's method", "inversion.method=windowed"),
        (f"… with β tuned for matched DR ({beta:g})", f"inversion.beta={beta}"),
        ("robust", "inversion.method=robust"),
    ):
        mean = program.means(path, scalar, setting)
        print_row(
            title,
            signed(mean["matched_dr_db"]),
            signed(mean["clarity_gain_db"]),
            signed(mean["transmission_gain"], 2),
            signed(mean["lead_in_db"], 0),
        )


def main() -> None:
    readers = {
        "bc329": read_bc329,
        "listening-room": read_listening_room,
        "dechorate": read_dechorate,
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path, help="the path of unroom-cli")
    for name in readers:
        parser.add_argument(f"--{name}", dest=name, type=Path, metavar="FOLDER")
    arguments = vars(parser.parse_args())
    if not arguments["program"].is_file():
        parser.error(f"there is no program at {arguments['program']}")
    try:
        rooms = [read(arguments[name]) for name, read in readers.items() if arguments[name]]
    except (OSError, RuntimeError, ValueError, LookupError) as error:
        parser.error(f"a folder is not as docs/validation.md describes it: {error}")
    with tempfile.TemporaryDirectory() as folder:
        program = Program(arguments["program"].resolve(), Path(folder))
        for room in rooms:
            print_room(room, program)
        print_stand_in(program)


if __name__ == "__main__":
    main()
