"""Traces and starved sets, for the terminal."""

from collections.abc import Mapping, Sequence
from typing import Any

from graphsanction.report.formats import print_json, print_rows
from graphsanction.report.numbers import percent, significant
from graphsanction.report.terminal import heading, line, table

PARTS = {
    "barred_inputs": "its own barred inputs",
    "barred_sales": "its own barred sales",
    "suppliers_short": "suppliers that fall short",
    "customers_shrinking": "customers that shrink",
}


def print_trace(result: Mapping[str, Any], format: str) -> None:
    """CSV has a row for each part and each chain."""
    loss = result["loss"]
    if format == "json":
        return print_json(result)
    if format == "csv":
        rows = [{"kind": "part", "name": name, "loss": x} for name, x in result["parts"].items()]
        rows += [{"kind": "chain", "name": c["route"], "loss": c["loss"]} for c in result["chains"]]
        return print_rows(rows, ["kind", "name", "loss"], format)
    line(
        f"{result['code']} ({result['name']}) loses {significant(loss)} {result['table']['unit']} "
        f"under {result['scenario']}: {percent(result['loss_share'])} of its output.",
        "bold",
    )
    if not loss:
        return None
    line()
    table(
        ["because of", "loss", "share"],
        ([PARTS[k], x, f"{x / loss:.1%}"] for k, x in result["parts"].items()),
    )
    if result["chains"]:
        heading(
            f"The {len(result['chains'])} strongest chains explain {result['explained']:.1%} of it"
        )
        table(
            ["loss", "share", "chain"],
            ([c["loss"], f"{c['share']:.1%}", c["route"]] for c in result["chains"]),
        )
        line(
            "Arrows point the way that goods go, and a chain is read from the left. A -x-> B: the "
            "barred link. B -> C: B delivers less to C. C <- D: C orders less from D.",
            "dim",
        )
    return None


def print_starved(about: Mapping[str, Any], rows: Sequence[Mapping[str, Any]], format: str) -> None:
    extra = {"cascade": ["round"], "core": [], "minimal": ["set"]}[about["kind"]]
    columns = ["code", *extra, "input", "share", "output"]
    if format != "table":
        return print_rows(rows, columns, format)
    asked = ", ".join(about["codes"])
    if about["kind"] == "minimal":
        rest = "There are no others." if about["complete"] else "There may be more: raise --limit."
        line(
            f"Minimal starvation-supported sets that hold {asked}: {about['sets']}. {rest}", "bold"
        )
    else:
        line(f"The {about['kind']} of {asked} has {len(rows):,} cells.", "bold")
    line(
        "A cell is starved when the set supplies "
        f"{about['threshold'] * 100:g}% of one of its inputs."
    )
    if rows:
        line()
        print_rows(rows, columns, format)
    return None
