from .api import query as query
from .api import solve as solve
from .errors import ConvergenceError as ConvergenceError
from .errors import DownloadError as DownloadError
from .errors import GraphsanctionError as GraphsanctionError
from .errors import InputError as InputError
from .errors import ServerError as ServerError
from .graph.connection import Graph as Graph
from .graph.pull import pull_economy as pull_economy
from .graph.write_back import write_scenario as write_scenario
from .model.benchmark import benchmark as benchmark
from .model.benchmark import restrict as restrict
from .model.economy import Economy as Economy
from .model.equilibrium import Equilibrium as Equilibrium
from .model.parameters import Parameters as Parameters
from .model.sanction import Sanction as Sanction
from .model.solver import prepare as prepare
from .tables.read import inspect_table as inspect_table
from .tables.read import read_table as read_table
from .tables.scenario import read_scenario as read_scenario
from .workspace import connect as connect
from .workspace import load as load

__version__: str
