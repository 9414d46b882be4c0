"""A solved scenario: the decree as it was understood, who loses, and what escapes."""

import sys
from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

from graphsanction.report.formats import print_json, write_csv
from graphsanction.report.numbers import percent, significant
from graphsanction.report.table import print_repairs, print_source
from graphsanction.report.terminal import heading, line, table

Result: TypeAlias = Mapping[str, Any]
SHOWN = 6
STALE = "The table has been edited since this was computed, so it is stale. Solve it again."
LIMITS = (
    "Activity is gross output, not GDP; losses are short-run and at fixed prices. "
    "Only trade in intermediate goods is barred: trade in final goods is not."
)


def print_results(results: Sequence[Result], format: str) -> None:
    """One scenario is one JSON object and several are a list. CSV has a row for each country."""
    if format == "json":
        print_json(results[0] if len(results) == 1 else results)
    elif format == "csv":
        rows = [
            {"scenario": result["name"], "code": code, **dict(sorted(country.items()))}
            for result in results
            for code, country in result["countries"].items()
        ]
        first = ["scenario", "code", "name", "side", "output", "loss", "loss_share"]
        write_csv(sys.stdout, rows, list(dict.fromkeys([*first, *rows[0]])))
    else:
        for n, result in enumerate(results):
            if n:
                line("\n")
            _print_result(result)


def _print_result(result: Result) -> None:
    _print_question(result)
    _print_finding(result)
    _print_hardest_hit(result)
    _print_escapes(result)
    line()
    if "basin_gap" in result["diagnostics"]:
        gap = result["diagnostics"]["basin_gap"]
        line(f"Basin check: random starts end within {gap:.1e} of this fulfillment.")
    line(LIMITS, "dim")
    print_source(result["table"])


def _print_question(result: Result) -> None:
    line(f"{result['name']} on {result['table']['id']}", "bold")
    for decree in result["decrees"]:
        line(_restated(decree, result))
    line(parameter_sentence(result))
    if result.get("subgraph"):
        line(f"Only these countries trade: {', '.join(result['countries'])}.")
    for note in result["notes"]:
        line(note)
    if result["repairs"]:
        line("The table in the graph needed repairs for this solve:")
        print_repairs(result["repairs"])
    if result.get("stale"):
        line(STALE, "bold red")


def parameter_sentence(parameters: Result) -> str:
    def stated(name: str) -> str:
        others = ", ".join(f"{k} {x:g}" for k, x in parameters[f"{name}_by_sector"].items())
        return f"{parameters[name]:g}" + f" ({others})" * bool(others)

    return (
        f"Friction tau {stated('tau')}, attenuation delta {stated('delta')}, "
        f"CES exponents rho {parameters['rho']:g} and varrho {parameters['varrho']:g}."
    )


def _restated(decree: Result, result: Result) -> str:
    def sectors(codes: Sequence[str]) -> str:
        return ", ".join(f"{code} ({result['sector_names'][code]})" for code in codes) or "nothing"

    verb = {"both": "neither sell to nor buy from", "exports": "not sell to"}
    text = (
        f"{_named(decree['senders'], result)} may {verb.get(decree['direction'], 'not buy from')} "
        f"{_named(decree['targets'], result)}. Goods barred: "
        f"{'all' if decree['sectors'] is None else sectors(decree['sectors'])}."
    )
    if decree["buyer_sectors"] is not None:
        text += f" Only when bought by: {sectors(decree['buyer_sectors'])}."
    if decree["links"] is not None:
        text += f" Only these links: {', '.join(map(' -> '.join, decree['links'])) or 'none'}."
    return text


def _named(codes: Sequence[str], result: Result) -> str:
    if len(codes) > 4:
        return f"{len(codes)} countries ({', '.join(codes)})"
    *others, last = (result["countries"][code]["name"] for code in codes)
    return f"{', '.join(others)} and {last}" if others else str(last)


def _print_finding(result: Result) -> None:
    line()
    for side in ("sender", "target"):
        codes = result[f"{side}s"]
        share, loss = (
            result[f"{side}_loss_share"],
            sum(result["countries"][c]["loss"] for c in codes),
        )
        who, their = f"The {len(codes)} {side}s lose", "their"
        if len(codes) == 1:
            who, their = f"{_named(codes, result)} loses", "its"
        amount = f"{significant(loss)} {result['table']['unit']}"
        added = result.get(f"{side}_value_added_loss_share")
        beside = "" if added is None else f" and {percent(added)} of {their} value added"
        line(f"{who} {percent(share)} of {their} activity ({amount}){beside}.", "bold")
    tilt = round(result["asymmetry"], 2) + 0.0
    weaker = f"the {'target' if tilt > 0 else 'sender'} side is the more vulnerable"
    line(f"Asymmetry {tilt:.2f}: {weaker if tilt else 'neither side has the upper hand'}.", "bold")
    line(f"The world loses {significant(result['world_loss'])} {result['table']['unit']}.")
    if stopped := result["diagnostics"]["collapsed_cells"]:
        line(f"Collapse: {stopped:,} country-sectors can deliver nothing at all.", "bold red")


def _print_hardest_hit(result: Result) -> None:
    if not result["hardest_hit"]:
        return
    countries = sorted(result["countries"].values(), key=lambda country: -country["loss_share"])
    heading("Countries hit hardest")
    table(
        ["country", "side", "loss", "of its output"],
        ([c["name"], c["side"], c["loss"], percent(c["loss_share"])] for c in countries[:SHOWN]),
    )
    heading("Sectors hit hardest")
    table(
        ["cell", "sector", "loss", "of its output"],
        (
            [c["code"], result["sector_names"][c["sector"]], c["loss"], percent(c["loss_share"])]
            for c in result["hardest_hit"][:SHOWN]
        ),
    )


def _print_escapes(result: Result) -> None:
    if not result["barred_links"]:
        return heading("No trade runs on the links that this scenario names, so nothing is barred.")
    heading("Barred links that escape most")
    line(
        f"{result['barred_links']:,} links carrying {significant(result['barred_flow'])} "
        f"{result['table']['unit']} are barred. "
        f"{result['escape_share']:.0%} of that trade escapes: rerouting lifts it more "
        "than a quarter above the decree (accommodation over 1.25)."
    )
    if result["escaping_links"]:
        keys = ["seller", "buyer", "benchmark_flow", "flow", "accommodation"]
        table(
            ["seller", "buyer", "flow before", "flow after", "accommodation"],
            ([link[key] for key in keys] for link in result["escaping_links"][:SHOWN]),
        )
    if "rerouted_links" in result:
        line(
            f"The graph has {result['rerouted_links']:,} REROUTED edges for this scenario, which "
            f"carry {result['movement_written']:.0%} of all movement."
        )
    return None
