import numpy as np
import pytest
from numpy.testing import assert_allclose

from graphsanction import InputError, benchmark, restrict
from tests.worlds import random_world

CELLS = [("A", "x"), ("B", "x"), ("A", "y")]


def repairs(economy):
    return {repair.kind: repair.places for repair in economy.repairs}


def test_a_sound_table_is_only_put_in_order():
    economy = benchmark(CELLS, [[1, 2, 3], [4, 5, 6], [0, 0, 0]], [50, 60, 70])
    assert economy.codes == ("A_x", "A_y", "B_x")
    assert economy.flows.toarray().tolist() == [[1, 3, 2], [0, 0, 0], [4, 6, 5]]
    assert economy.trade.tolist() == [[4, 2], [10, 5]]
    assert not economy.repairs


def test_each_repair_is_named_and_the_accounts_close():
    economy = benchmark(CELLS, [[-1, 12, 0], [1, 0, 0], [1, 1, 1]], [10, 10, 0])
    assert repairs(economy) == {
        "no_output": ("A_y",),
        "negative_flow": ("A_x -> A_x",),
        "oversold": ("A_x",),
        "input_cap": ("B_x",),
    }
    shares = np.array([[0, 0.98], [0.1, 0]])
    output = np.linalg.solve(np.eye(2) - shares, [0, 9])
    assert_allclose(economy.output, output)
    assert_allclose(economy.flows.toarray(), shares * output)


def test_a_loop_that_nobody_buys_from_is_dropped():
    economy = benchmark(CELLS, [[0, 0, 10], [0, 1, 0], [10, 0, 0]], [10, 10, 10])
    assert economy.codes == ("B_x",)
    assert repairs(economy)["no_demand"] == ("A_x", "A_y")


def test_a_subgraph_keeps_its_outputs():
    whole = random_world(0)
    part = restrict(whole, ["C1", "C3"])
    kept = [whole.cell_index[code] for code in part.codes]
    assert part.countries == ("C1", "C3")
    assert_allclose(part.output, whole.output[kept])
    assert (part.autonomous_demand > whole.autonomous_demand[kept]).all()


@pytest.mark.parametrize(
    ("cells", "flows", "output", "message"),
    [
        ([("A", "x")] * 2, np.zeros((2, 2)), [1, 1], "A_x appears twice"),
        (CELLS, np.zeros((2, 2)), [1, 1, 1], "3 by 3"),
        (CELLS, np.zeros((3, 3)), [1, np.nan, 1], "missing"),
        (CELLS, np.zeros((3, 3)), [0, 0, 0], "No cell has a positive output"),
    ],
)
def test_what_cannot_be_repaired_is_refused(cells, flows, output, message):
    with pytest.raises(InputError, match=message):
        benchmark(cells, flows, output)
