"""The one door to the database. Values travel as parameters, never inside a statement's text."""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, partial
from types import TracebackType
from typing import Any, Protocol, Self, TypeAlias, TypeVar

import neo4j
from neo4j import exceptions as failures

from graphsanction.errors import InputError, ServerError, ServerMemoryError
from graphsanction.places import shipped

Row: TypeAlias = dict[str, Any]
Outcome = TypeVar("Outcome")

logging.getLogger("neo4j").addHandler(logging.NullHandler())


class Run(Protocol):
    """Runs the statement of that name in `cypher/`."""

    def __call__(self, name: str, /, **parameters: Any) -> list[Row]: ...


@cache
def statement(name: str) -> str:
    return (shipped("cypher") / f"{name}.cypher").read_text(encoding="utf-8")


class Graph:
    """A connection to one Neo4j database. It may be shared between threads."""

    def __init__(
        self, uri: str, username: str, password: str | None, database: str | None = None
    ) -> None:
        scheme, _, rest = uri.rpartition("://")
        self.address = f"{scheme}://{rest.rpartition('@')[2]}".removeprefix("://")
        self.username, self.database = username, database
        self.writer_depth = 0
        try:
            self._driver = neo4j.GraphDatabase.driver(
                uri,
                auth=None if password is None else (username, password),
                connection_timeout=10,
                max_transaction_retry_time=15,
                telemetry_disabled=True,
                notifications_min_severity="OFF",
            )
        except (failures.ConfigurationError, ValueError) as error:
            raise InputError(
                f"NEO4J_URI ({self.address}) is not usable. Write it as bolt://HOST:PORT, with "
                "the login in NEO4J_USERNAME and NEO4J_PASSWORD."
            ) from error
        try:
            with self._explained():
                self._driver.verify_connectivity()
        except BaseException:
            self.close()
            raise

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self, kind: type | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        self.close()

    def close(self) -> None:
        self._driver.close()

    def read(self, name: str, /, **parameters: Any) -> list[Row]:
        return self.stream(name, lambda rows: [dict(row) for row in rows], **parameters)

    def stream(
        self, name: str, take: Callable[[neo4j.Result], Outcome], /, **parameters: Any
    ) -> Outcome:
        """Read with `take`, which sees each row as it arrives and may be called again."""
        with self._session() as session:
            return session.execute_read(lambda tx: take(tx.run(statement(name), parameters)))

    def write(self, name: str, /, **parameters: Any) -> list[Row]:
        return self.atomically(lambda run: run(name, **parameters))

    def atomically(self, work: Callable[[Run], Outcome]) -> Outcome:
        """Do the work in one transaction: all of it or none. It may be tried more than once."""
        with self._session() as session:
            return session.execute_write(lambda tx: work(partial(_run, tx)))

    @contextmanager
    def holding(self, name: str) -> Iterator[None]:
        """Keep a statement's locks for the length of the block, then undo the statement."""
        with self._session() as session:
            transaction = session.begin_transaction(timeout=0)
            transaction.run(statement(name)).consume()
            yield

    def cypher(
        self, text: str, parameters: Row | None = None, *, write: bool = False
    ) -> tuple[list[str], list[Row]]:
        """The columns and rows of a user's own statement, which may only read unless `write`."""
        if not text.strip():
            raise InputError("The statement is empty. Give some Cypher.")
        with self._session(neo4j.WRITE_ACCESS if write else neo4j.READ_ACCESS) as session:
            try:
                result = session.run(text, parameters)
                return list(result.keys()), [dict(row) for row in result]
            except OverflowError as error:
                raise InputError("A whole number is too large for Neo4j. Use a float.") from error
            except failures.ClientError as error:
                if (error.code or "").endswith("Statement.AccessMode"):
                    raise InputError("That statement writes. To allow it, add --write.") from error
                if any(kind in (error.code or "") for kind in ("Statement", "Schema", "Procedure")):
                    raise InputError(f"Neo4j refused the statement: {error.message}") from error
                raise

    @contextmanager
    def _session(self, mode: str = neo4j.WRITE_ACCESS) -> Iterator[neo4j.Session]:
        options = {"database": self.database, "default_access_mode": mode}
        with self._explained(), self._driver.session(**options) as session:  # type: ignore[arg-type]
            yield session

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except failures.AuthError as error:
            raise ServerError(
                f"Neo4j at {self.address} refused the password of the user {self.username}. "
                "Set NEO4J_USERNAME and NEO4J_PASSWORD to a login that it accepts."
            ) from error
        except failures.Neo4jError as error:
            code = error.code or ""
            if code.endswith("DatabaseNotFound"):
                mend = "Set NEO4J_DATABASE to one that it has, or unset it."
            elif "Memory" in code:
                mend = "Give the server a larger heap, or ask for less at once."
            else:
                mend = "Nothing half-done is in view; mend that cause and run the command again."
            cause = (error.message or code).rstrip(".")
            kind = ServerMemoryError if "Memory" in code else ServerError
            raise kind(f"Neo4j at {self.address} answered: {cause}. {mend}") from error
        except (failures.DriverError, ValueError) as error:
            if isinstance(error, ValueError) and "resolve address" not in str(error):
                raise
            raise ServerError(
                f"Cannot reach Neo4j at {self.address}. Check that it is running (graphsanction db "
                "status) and, if NEO4J_URI is set, that the address is right."
            ) from error


def _run(transaction: neo4j.ManagedTransaction, name: str, /, **parameters: Any) -> list[Row]:
    return [dict(row) for row in transaction.run(statement(name), parameters)]
