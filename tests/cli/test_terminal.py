"""Tables on an 80-column screen."""

import pytest

from graphsanction.report import terminal


@pytest.mark.parametrize("numbers", range(1, 10))
def test_nothing_is_cut_and_markup_stays_text(capsys, numbers):
    columns = ["name", *(f"realized_attenuation_{n}" for n in range(numbers))]
    terminal.table(columns, [["[bold]a long name[/bold] :smile: in words", *[1234567.0] * numbers]])
    printed = capsys.readouterr().out
    assert printed.count("1,234,567") == numbers
    assert all(word in printed for word in ("[bold]a", "name[/bold]", ":smile:"))
    assert max(map(len, printed.splitlines())) <= 80
