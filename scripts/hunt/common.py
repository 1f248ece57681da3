"""What the hunts in Singular and in Sage share: true output is never wrong, and falsified output never passes."""

import json
import subprocess
from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from random import Random
from typing import Any

# How many values of one output are falsified, each alone.
FALSIFIED = 4


@dataclass(frozen=True)
class System:
    name: str
    suffix: str
    generate: Callable[[Random], str]
    run: Callable[[list[Path]], list[str]]
    """What each script prints."""
    falsifiable: Callable[[str], list[tuple[int, int, str]]]
    """The start and the end of each answer in an output, with a false value for it."""
    available: Callable[[], bool]


@dataclass
class Hunt:
    imult: str
    counts: Counter[str] = field(default_factory=Counter)
    faults: list[str] = field(default_factory=list)

    def check(self, script: Path, *options: str | Path) -> tuple[int, list[dict[str, Any]]]:
        command = [self.imult, "check", script, "--json", "--jobs", "1", "--timeout", "30", *options]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        if done.returncode not in range(4) or "internal error" in done.stdout:
            self.faults.append(f"{script}: imult failed: {done.stderr[:200]}{done.stdout[:200]}")
        return done.returncode, [json.loads(line) for line in done.stdout.splitlines()]

    def examine(self, system: System, script: Path, output: str, also_run: bool) -> None:
        saved = Path(f"{script}.out")
        saved.write_text(output)
        status, rows = self.check(script, "--with-output", saved)
        self.counts.update(["scripts", *(row["verdict"] for row in rows)])
        self.counts["scripts that pass whole"] += status == 0
        self.faults += [f"{script}:{row['line']}: true output is wrong" for row in rows if row["verdict"] == "wrong"]
        changes = system.falsifiable(output)
        for start, end, other in Random(script.name).sample(changes, min(FALSIFIED, len(changes))):
            false = Path(f"{script}.{start}.out")
            false.write_text(output[:start] + other + output[end:])
            status = self.check(script, "--with-output", false)[0]
            self.counts.update(["falsified", *["caught as wrong"] * (status == 1)])
            if status == 0:
                self.faults.append(f"{false}: passes with {other} in place of {output[start:end]}")
            else:
                false.unlink()
        if also_run:
            self.compare_with_running(script, rows)

    def compare_with_running(self, script: Path, read: list[dict[str, Any]]) -> None:
        """Each value that reading confirms must be among those that running gives for its line and quantity."""
        run = self.check(script, "--run")[1]
        values = defaultdict(list)
        for row in run:
            values[row.get("line"), row.get("quantity")].append(row.get("value"))
        for row in read:
            found = values[row.get("line"), row.get("quantity")]
            # Running gives whole lists, of which a script may print one entry.
            if row["verdict"] == "ok" and found and all(isinstance(value, int | str) for value in found):
                self.counts["compared with running"] += 1
                if row["value"] not in found and row["quantity"] != "expression":
                    self.faults.append(f"{script}:{row['line']}: reading gives {row['value']}, and running {found}")
