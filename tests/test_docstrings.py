"""The examples in docstrings run."""

import doctest
import importlib
import pkgutil

import graphsanction


def test_every_example_gives_what_it_shows():
    found = pkgutil.walk_packages(graphsanction.__path__, "graphsanction.")
    names = ["graphsanction", *(module.name for module in found if "__main__" not in module.name)]
    results = [doctest.testmod(importlib.import_module(name)) for name in names]
    assert sum(result.failed for result in results) == 0
    assert sum(result.attempted for result in results) > 10
