"""Times pieces of Sage code for compare_places.py, each in a fork of one process, since Sage takes seconds to start.

Each line of input is a JSON object with `setup`, `code` and `limit`. Each line of output has the CPU `seconds` of the
code and the `answer` that it leaves, as text, or is `null` after an error or at the limit.
"""

import json
import os
import resource
import sys
import time
from typing import Any

# Sage loads much of itself at the first use, which is no part of a case's time.
START = """
from sage.all__sagemath_schemes import *
from sage.all__sagemath_singular import *
for k in (GF(3), GF(4), QQ):
    x, y = k["x, y"].gens()
    Curve(y**2 + y - x**3).function_field().genus()
    if k.is_finite():
        Curve(y**2 + y - x**3).projective_closure().L_polynomial()
"""


def timed(job: dict[str, Any], names: dict[str, Any]) -> dict[str, Any]:
    resource.setrlimit(resource.RLIMIT_CPU, (job["limit"], job["limit"]))
    exec(job["setup"], names)
    start = time.process_time()
    exec(job["code"], names)
    return {"seconds": time.process_time() - start, "answer": str(names["answer"])}


def main() -> None:
    names: dict[str, Any] = {}
    # What Sage prints must not pass for a result.
    results = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)
    exec(START, names)
    for line in sys.stdin:
        if os.fork() == 0:
            try:
                print(json.dumps(timed(json.loads(line), names)), file=results, flush=True)
            except Exception as error:
                print(f"Sage raises {error!r}", file=sys.stderr, flush=True)
                os._exit(1)
            os._exit(0)
        if os.wait()[1]:
            print("null", file=results, flush=True)


if __name__ == "__main__":
    main()
