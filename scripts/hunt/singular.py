"""The hunt in Singular: how its scripts are run, and which parts of their output are answers."""

import re
import shutil
import subprocess
from pathlib import Path

from . import common
from .singular_scripts import generate

SECONDS = 3
VALUE = re.compile(r"(?<![\w\[])\d{1,3}(?![\w\]])")


def run(scripts: list[Path]) -> list[str]:
    def printed(script: Path) -> str:
        command = ["Singular", "-q", "--no-rc", script.name]
        try:
            done = subprocess.run(
                command, cwd=script.parent, stdin=subprocess.DEVNULL, capture_output=True, timeout=SECONDS, check=False
            )
        except subprocess.TimeoutExpired as stopped:
            return (stopped.stdout or b"").decode()
        return done.stdout.decode()

    return [printed(script) for script in scripts]


def falsifiable(output: str) -> list[tuple[int, int, str]]:
    # At some singular points, `Adj_div` prints polynomials in b and numbers that answer nothing.
    if re.search(r"^-?\d*b(?![a-w])", output, re.MULTILINE):
        return []
    lines = re.finditer(r"^(?!.*([#?]|//|[Bb]ranch|Computing|\| |\.sing )).+$", output, re.MULTILINE)
    values = ((line.start(), value) for line in lines for value in VALUE.finditer(line[0], line[0].rfind("@") + 1))
    return [(start + value.start(), start + value.end(), str(int(value[0]) + 1)) for start, value in values]


def available() -> bool:
    return shutil.which("Singular") is not None


SYSTEM = common.System(
    name="singular", suffix=".sing", generate=generate, run=run, falsifiable=falsifiable, available=available
)
