import pytest

from graphsanction import InputError, Parameters, Sanction, read_scenario
from graphsanction.tables.scenario import default_name

FILE = """
name = "tit for tat"
tau = 0.5
delta_by_sector = { FUEL = 0.3 }

[[decree]]
senders = ["ATL"]
targets = "RUR"
sectors = ["FUEL"]

[[decree]]
senders = ["RUR"]
targets = ["ATL"]
direction = "exports"
links = [["RUR_ORE", "ATL_MACH"]]
"""


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_file_with_two_decrees(tmp_path, encoding):
    (tmp_path / "s.toml").write_text(FILE, encoding=encoding, newline="\r\n")
    scenario = read_scenario(tmp_path / "s.toml")
    assert scenario.name == "tit for tat"
    assert scenario.parameters == Parameters(tau=0.5, delta_by_sector={"FUEL": 0.3})
    assert scenario.decrees == [
        Sanction("ATL", "RUR", sectors="FUEL"),
        Sanction("RUR", "ATL", "exports", links=[("RUR_ORE", "ATL_MACH")]),
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("tau = ", "not valid TOML"),
        ("tau = 0.3", "no decree"),
        ('sender = "A"', "Did you mean senders"),
        ('senders = "A"', "one sender and one target"),
        ('senders = 1\ntargets = "B"', "senders must be text"),
        ('senders = "A"\ntargets = "B"\nlinks = 3', "A link is a seller and a buyer"),
        ('senders = "A"\ntargets = "B"\ntau = 2', "tau is 2"),
        ("decree = 3", "should be a table"),
    ],
)
def test_a_bad_file_is_named_with_its_fault(tmp_path, text, message):
    (tmp_path / "s.toml").write_text(text)
    with pytest.raises(InputError, match=f"s.toml.*{message}"):
        read_scenario(tmp_path / "s.toml")


def test_long_default_names_stay_distinct():
    coalition = [f"C{n}" for n in range(30)]
    names = {default_name(Sanction([*coalition, last], "T"), Parameters()) for last in "XY"}
    assert [len(name) for name in names] == [48, 48]
