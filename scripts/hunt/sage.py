"""The hunt in Sage: how its scripts are run, and which parts of their output are answers."""

import importlib.util
import re
import subprocess
import sys
from pathlib import Path

from . import common
from .sage_scripts import WITH_TRACEBACK, generate

VALUE = re.compile(r"(?<![\w.])(\d{1,3}|True|False)(?!\w)")


def run(scripts: list[Path]) -> list[str]:
    runner = Path(__file__).with_name("sage_runner.py")
    subprocess.run([sys.executable, runner, WITH_TRACEBACK, *scripts], stdin=subprocess.DEVNULL, check=True)
    return [Path(f"{script}.out").read_text() for script in scripts]


def is_scalar(line: str, end: int) -> bool:
    """Whether the number that ends at `end` may only scale a projective point, or a tangent of one term."""
    if " : " in line and re.match(r"( : 0)*\)", line[end:]):
        return True
    outside_coefficients = re.sub(r"\([^()xyzuv]*\)", "", line)
    return bool(re.search(r"[\[(].*[xyzuv]", line)) and not re.search(" [+-] ", outside_coefficients)


def falsifiable(output: str) -> list[tuple[int, int, str]]:
    changes = []
    for line in re.finditer(r"^[^#\n]*$", output.partition("Traceback")[0], re.MULTILINE):
        for value in VALUE.finditer(line[0], line[0].rfind("|") + 1):
            if not is_scalar(line[0], value.end()):
                other = {"True": "False", "False": "True"}.get(value[0]) or str(int(value[0]) + 1)
                changes.append((line.start() + value.start(), line.start() + value.end(), other))
    return changes


def available() -> bool:
    return importlib.util.find_spec("sage") is not None


SYSTEM = common.System(
    name="sage", suffix=".sage", generate=generate, run=run, falsifiable=falsifiable, available=available
)
