"""The examples of docs/python.md."""

import doctest
import re
import subprocess
import sys
from pathlib import Path

MANUAL = (Path(__file__).parents[3] / "docs" / "python.md").read_text(encoding="utf-8")


def blocks(language):
    found = re.findall(rf"^```{language}\n(.*?)^```", MANUAL, re.MULTILINE | re.DOTALL)
    assert found
    return found


def test_python_sessions(need, monkeypatch):
    need("sympy")
    monkeypatch.chdir(Path(__file__).parents[3])
    session = doctest.DocTestParser().get_doctest("".join(blocks("pycon")), {}, "python.md", None, 0)
    assert doctest.DocTestRunner().run(session).failed == 0


def test_sage_sessions(sage, need):
    preparse = need("sage.repl.preparse").preparse
    text = re.sub(r"^sage: (.*)", lambda line: ">>> " + preparse(line[1]), "".join(blocks("sage")), flags=re.MULTILINE)
    session = doctest.DocTestParser().get_doctest(text, sage(""), "python.md", None, 0)
    assert doctest.DocTestRunner().run(session).failed == 0


def test_dask_on_a_local_cluster(need, tmp_path):
    need("dask.distributed")
    (example,) = blocks("python")
    script = tmp_path / "spread.py"
    script.write_text(example)
    run = subprocess.run([sys.executable, script], capture_output=True, text=True, timeout=300, cwd=tmp_path)
    assert run.stdout == f"{[2 * n for n in range(4, 12)]}\n", run.stderr
