"""Commands offered to the user as a next step."""

import shlex

from graphsanction.cli.options import DEFAULT_TABLE


def point_to_query(query: str, table: str, /, **parameters: str) -> None:
    from graphsanction.report import terminal

    given = parameters | ({} if table == DEFAULT_TABLE else {"table": table})
    flags = [word for key, value in given.items() for word in ("-p", f"{key}={value}")]
    terminal.heading(f"To draw it, open Neo4j Browser and run {query} from its guide")
    terminal.verbatim("  graphsanction browser")
    terminal.line("The same question here:")
    terminal.verbatim(f"  {shlex.join(['graphsanction', 'query', query, *flags])}")
