"""Trade sanctions on a world input-output table, solved and traced link by link in Neo4j.

>>> import graphsanction as gs
>>> world = gs.read_table("demo")
>>> gs.solve(world, gs.Sanction("Atlantis", "Ruritania"), gs.Parameters()).asymmetry > 0
True
"""

from typing import TYPE_CHECKING

import lazy_loader

__version__ = "0.1.0"

# The public names are listed in __init__.pyi and imported on first use, to keep `--help` instant.
if not TYPE_CHECKING:
    __getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
