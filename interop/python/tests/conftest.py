import importlib
import os

import pytest


@pytest.fixture(scope="session")
def need():
    """Imports a module, or skips the test. In CI no test is skipped."""

    def load(name):
        return importlib.import_module(name) if os.environ.get("CI") else pytest.importorskip(name)

    return load


@pytest.fixture(scope="session")
def sage(need):
    """A function that runs Sage code and returns its names."""
    names = {}
    for module in ("sage.all__sagemath_schemes", "sage.all__sagemath_singular"):
        names.update({name: value for name, value in vars(need(module)).items() if not name.startswith("__")})
    preparse = need("sage.repl.preparse").preparse

    def run(code, **values):
        scope = {**names, **values}
        exec(preparse(code), scope)
        return scope

    return run
