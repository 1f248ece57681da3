"""Runs Sage scripts and writes what each prints beside it, as FILE.out.

Sage is imported once, and each script runs in a fork of its own, so that none sees another's variables or spaces.
"""

import importlib
import os
import signal
import sys
from pathlib import Path
from typing import Any

SECONDS = 20
MODULAR = ["sage.all__sagemath_schemes", "sage.all__sagemath_singular"]


def sage_names() -> dict[str, Any]:
    try:
        modules = [importlib.import_module("sage.all")]
    except ImportError:
        modules = [importlib.import_module(name) for name in MODULAR]
    return {name: value for module in modules for name, value in vars(module).items() if name[0] != "_"}


def is_ordinary_singularity(curve: Any, point: Any) -> bool:
    """Sage's own method overlooks a repeated tangent y = 0, and the hunt needs true output."""
    if curve.multiplicity(point) < 2:
        raise TypeError("the point is not singular")
    return all(power == 1 for _, power in curve.tangents(point, factor=False)[0].factor())


def run(path: Path, code: str, names: dict[str, Any], shows_traceback: bool) -> None:
    """Runs in the fork. The alarm's default action ends it even inside a library."""
    with Path(f"{path}.out").open("w", buffering=1) as output, Path(os.devnull).open("w") as nowhere:
        os.dup2(nowhere.fileno(), 1)
        os.dup2(nowhere.fileno(), 2)
        sys.stdout = output
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        signal.alarm(SECONDS)
        try:
            exec(code, names)
        except BaseException as error:  # Sage turns a crash of a library into one.
            if shows_traceback:
                print(f"Traceback (most recent call last):\n  ...\n{type(error).__name__}: {error}")
        importlib.import_module("sage.interfaces.singular").singular.quit()


def main(marker: str, paths: list[Path]) -> None:
    names = sage_names()
    preparse = importlib.import_module("sage.repl.preparse").preparse
    plane_curve = importlib.import_module("sage.schemes.curves.affine_curve").AffinePlaneCurve
    plane_curve.is_ordinary_singularity = is_ordinary_singularity
    # What Sage loads at its first use is loaded here, for all forks.
    warm_up = "A.<x,y> = AffineSpace(QuadraticField(7), 2); Curve(x*y).singular_points(); Curve(x*y).tangents(A(0, 0))"
    exec(preparse(warm_up + "; R.<p,q> = GF(103)[]; Curve(q^2 - p^3).genus()"), dict(names))
    for path in paths:
        script = path.read_text()
        child = os.fork()
        if child == 0:
            try:
                run(path, preparse(script), names, script.startswith(marker))
            finally:
                os._exit(0)
        os.waitpid(child, 0)


if __name__ == "__main__":
    # This folder holds a `sage.py`, which must not stand in for Sage.
    sys.path = [folder for folder in sys.path if Path(folder).resolve() != Path(__file__).resolve().parent]
    main(sys.argv[1], [Path(name) for name in sys.argv[2:]])
