"""Hunt for false verdicts: run seeded scripts in the real Singular or Sage, and check their true and falsified output.

    python -m scripts.hunt singular --scripts 2000

Exits 1 if true output is called wrong, or if output with one answer changed passes.
"""

import argparse
import shutil
import sys
import tempfile
from pathlib import Path
from random import Random

from . import common, sage, singular


def main() -> int:
    systems = {system.name: system for system in (singular.SYSTEM, sage.SYSTEM)}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("system", choices=systems)
    parser.add_argument("--imult", default="imult", help="the binary to try (default: the installed one)")
    parser.add_argument("--scripts", type=int, default=100)
    parser.add_argument("--seed", type=int, default=0, help="that of the first script")
    parser.add_argument("--run", action="store_true", help="also hold the rows to those of `check --run`")
    arguments = parser.parse_args()
    system, hunt = systems[arguments.system], common.Hunt(arguments.imult)
    if not system.available():
        sys.exit(f"{system.name} is not installed")
    folder = Path(tempfile.mkdtemp(prefix="imult-hunt-"))
    scripts = []
    for seed in range(arguments.seed, arguments.seed + arguments.scripts):
        scripts.append(folder / f"{seed}{system.suffix}")
        scripts[-1].write_text(system.generate(Random(seed)))
    for script, output in zip(scripts, system.run(scripts), strict=True):
        hunt.examine(system, script, output, arguments.run)
    print(*hunt.faults, sep="\n")
    print(f"{system.name}:", ", ".join(f"{count} {name}" for name, count in hunt.counts.items()))
    print(len(hunt.faults), "faults")
    if not hunt.faults:
        shutil.rmtree(folder)
    return int(bool(hunt.faults) or not hunt.counts["caught as wrong"])


sys.exit(main())
