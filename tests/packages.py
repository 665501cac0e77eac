"""Packages that only some tests need. Without one, such a test skips and names it.

If MSC_UBQP_ALL_PACKAGES is set, as it is in CI, the test fails instead.
"""

import importlib
import os

import pytest


def need(name):
    """The module, or else the end of the test. At the top of a file, that is all its tests."""
    __tracebackhide__ = True
    try:
        return importlib.import_module(name)
    except ModuleNotFoundError as error:
        if os.environ.get("MSC_UBQP_ALL_PACKAGES"):
            raise
        package = error.name.partition(".")[0]
    pytest.skip(f'needs {package}: pip install -e ".[test]"', allow_module_level=True)


class OnDemand:
    """A module that is imported at its first use, so that only the tests that use it skip."""

    def __init__(self, module):
        self._module = module

    def __getattr__(self, name):
        __tracebackhide__ = True
        if name.startswith(("_", "pytest")):  # pytest and doctest inspect every global
            raise AttributeError(name)
        return getattr(need(self._module), name)


nx = OnDemand("networkx")
optimize = OnDemand("scipy.optimize")
stats = OnDemand("scipy.stats")
