"""An atlas, a sweep of atlases and a scenario's sensitivity, for the terminal."""

from collections.abc import Mapping, Sequence
from typing import Any

from graphsanction.report.formats import print_json, print_rows
from graphsanction.report.numbers import percent, significant
from graphsanction.report.scenario import LIMITS, STALE, Result, parameter_sentence
from graphsanction.report.table import print_repairs, print_source
from graphsanction.report.terminal import heading, line, table

SHOWN = 5


def print_atlas(result: Result, format: str, top: int) -> None:
    """JSON is the whole result and CSV the whole ranking. The table shows its `top` rows."""
    if format == "json":
        return print_json(result)
    if format == "csv":
        return print_rows(result["ranking"], list(result["ranking"][0]), format)
    line(f"Atlas {result['name']} on {result['table']['id']}", "bold")
    line(f"{result['scenarios']:,} severances. {parameter_sentence(result)}")
    print_repairs(result["repairs"])
    if result["stale"]:
        line(STALE, "bold red")
    line()
    line(f"Hirschman index {result['index']:.3f} over {result['pairs']:,} pairs.", "bold")
    line(
        "At 0 every pair is balanced; at 1 one side bears all. "
        f"Money is in {result['table']['unit']}."
    )
    _print_ranking(result["ranking"], top)
    _print_pairs(result, {row["code"]: row["name"] for row in result["ranking"]})
    _print_checks(result)
    line()
    line(LIMITS, "dim")
    return print_source(result["table"])


def _print_ranking(ranking: Sequence[Result], top: int) -> None:
    ranked = [row for row in ranking if row["pairs"]][:top]
    heading(f"Power ranking: the first {len(ranked)} of {len(ranking)}")
    table(
        ["", "country", "by trade", "mean", "upper hand in", "leverage"],
        (
            [
                rank,
                row["name"],
                f"{row['weighted_advantage']:.2f}",
                f"{row['mean_advantage']:.2f}",
                f"{row['favourable_pairs']} of {row['pairs']}",
                row["leverage"],
            ]
            for rank, row in enumerate(ranked, 1)
        ),
    )
    line(
        "Advantage runs from -1 to 1, weighted by trade or as a plain mean. Leverage is what a "
        "country's partners would lose, summed over its severances.",
        "dim",
    )


def _print_pairs(result: Result, names: Mapping[str, str]) -> None:
    def pair(row: Result) -> str:
        return f"{names[row['sender']]} - {names[row['target']]}"

    heading("Largest ruptures")
    table(
        ["pair", "joint loss", "first loses", "second loses"],
        (
            [
                pair(r),
                r["joint_loss"],
                percent(r["sender_loss_share"]),
                percent(r["target_loss_share"]),
            ]
            for r in result["largest_ruptures"][:SHOWN]
        ),
    )
    heading("Most exposed economies")
    table(
        ["country", "to", "would lose"],
        (
            [r["name"], names[r["worst_partner"]], percent(r["worst_loss_share"])]
            for r in result["most_exposed"][:SHOWN]
        ),
    )
    if result["least_binding"]:
        heading("Where a decree binds least")
        table(
            ["pair", "barred trade", "escapes"],
            (
                [pair(r), r["barred_flow"], f"{r['escape_share']:.0%}"]
                for r in result["least_binding"][:SHOWN]
            ),
        )


def _print_checks(result: Result) -> None:
    if census := result["link_census"]:
        heading("Link census")
        line(
            f"Of {census['links']:,} cross-border links, {census['within_1_percent']:.0%} end "
            f"within 1% of the decree and {census['within_10_percent']:.0%} within 10%."
        )
    if census := result["third_party_census"]:
        heading("Third-party census")
        line(
            f"{census['observations']:,} third-party observations. The average severance moves "
            f"{significant(census['named'])} on its named relations, "
            f"{significant(census['adjacent'])} on adjacent ones and "
            f"{significant(census['third_party'])} between third parties."
        )
    heading("Diagnostics")
    table(list(result["diagnostics"][0]), (list(row.values()) for row in result["diagnostics"]))
    line(
        f"{result['interiority_failures']:,} scenarios fail the interiority condition, which is "
        f"sufficient but not necessary. Scenarios with a collapse: {result['collapses']:,}."
    )


def print_sweep(rows: Sequence[Mapping[str, Any]], format: str) -> None:
    if format != "table":
        return print_rows(rows, list(rows[0]), format)
    tables = list(dict.fromkeys(row["table"] for row in rows))
    for id in tables:
        own = [row for row in rows if row["table"] == id]
        heading(f"Bilateral severances on {id}, against its baseline")
        table(
            [
                "tau",
                "rho",
                "varrho",
                "delta",
                "index",
                "balance",
                "core",
                "ranks",
                "signs",
                "top three",
            ],
            (
                [
                    *(_setting(row, name) for name in ("tau", "rho", "varrho", "delta")),
                    f"{row['index']:.3f}",
                    f"{row['balance_alignment']:+.2f}",
                    f"{row['core_alignment']:.2f}",
                    f"{row['rank_correlation']:.3f}",
                    f"{row['sign_agreement']:.1%}",
                    " ".join(row["top_three"]),
                ]
                for row in own
            ),
        )
        if id != tables[0]:
            base = next(row for row in own if row["name"] == "baseline")
            line(
                f"Its baseline against that of {tables[0]}: "
                f"ranks {base['rank_correlation_across']:.3f}, "
                f"signs {base['sign_agreement_across']:.1%}."
            )
    line()
    return line(
        "balance, core: the Hirschman matrix's alignment with the trade balance and with the gap "
        "in core scores. ranks: Spearman correlation of the power ranking. signs: pairs that keep "
        "their stronger side. *: differs by sector.",
        "dim",
    )


def _setting(row: Mapping[str, Any], name: str) -> str:
    return f"{row[name]:.3g}" + "*" * bool(row.get(f"{name}_by_sector"))


def print_sensitivity(title: str, rows: Sequence[Mapping[str, Any]], format: str) -> None:
    if format != "table":
        return print_rows(rows, list(rows[0]), format)
    line(title, "bold")
    return table(
        ["parameter", "value", "senders lose", "targets lose", "asymmetry", "escapes"],
        (
            [
                row["parameter"],
                f"{row['value']:.3g}",
                percent(row["sender_loss_share"]),
                percent(row["target_loss_share"]),
                f"{row['asymmetry']:.2f}",
                f"{row['escape_share']:.0%}",
            ]
            for row in rows
        ),
    )
