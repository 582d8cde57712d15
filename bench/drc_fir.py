"""Runs DRC-FIR (Debian's drc) with its "normal" settings and a flat target, at 48 kHz."""

import shutil
import subprocess
import tempfile
from pathlib import Path

RATE = 48000
SHARED = Path("/usr/share/drc")


def is_installed() -> bool:
    return shutil.which("drc") is not None and SHARED.is_dir()


def version() -> str:
    usage = subprocess.run(["drc"], capture_output=True, text=True, check=False).stdout
    return usage.split()[1].rstrip(":")


def design(response: bytes) -> bytes:
    """The filter for one response. Both are raw 32-bit floats."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "response.pcm").write_bytes(response)
        target = SHARED / "target/48.0 kHz/flat-48.0.txt"
        options = ["--BCInFile=response.pcm", "--PSOutFile=filter.pcm", f"--PSPointsFile={target}"]
        settings = SHARED / "config/48.0 kHz/normal-48.0.drc"
        subprocess.run(["drc", *options, settings], cwd=folder, capture_output=True, check=True)
        return (folder / "filter.pcm").read_bytes()
