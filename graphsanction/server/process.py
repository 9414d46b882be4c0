"""Starting, finding and stopping the private server's process."""

import json
import subprocess
import sys
import time
from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager, suppress
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

import psutil

from graphsanction import places, progress
from graphsanction.errors import ServerError
from graphsanction.server import browser, jars, java, settings, store

MAIN_CLASS = "org.neo4j.server.CommunityEntryPoint"
STOP_SECONDS = 180
DETACHED: dict[str, Any] = {"start_new_session": True}
if sys.platform == "win32":
    DETACHED = {"creationflags": subprocess.CREATE_NO_WINDOW | subprocess.CREATE_NEW_PROCESS_GROUP}


@dataclass(frozen=True)
class Server:
    """What is recorded of the server as it was last started."""

    bolt: int = 0
    http: int = 0
    pid: int | None = None
    format_version: int = 1

    @property
    def uri(self) -> str:
        return f"bolt://127.0.0.1:{self.bolt}"

    @property
    def browser_url(self) -> str:
        login = f"bolt://{settings.USERNAME}@localhost:{self.bolt}"
        return f"http://localhost:{self.http}/browser/?dbms={login}&db=neo4j"


def locked() -> AbstractContextManager[None]:
    """Keep other commands from starting, stopping or replacing the server meanwhile."""
    return progress.exclusively(places.home() / "server.lock")


def log_file() -> Path:
    return settings.root() / "console.log"


def running() -> Server | None:
    """The server, if its process is alive. It may still be starting."""
    process = _process()
    return replace(_recorded(), pid=process.pid) if process else None


def start(pages: Callable[[], Mapping[str, str]]) -> Server:
    """The server, ready for connections: fetched and started if need be, with Browser's `pages`."""
    if (server := running()) and _is_ready():
        return server
    with locked():
        if not running():
            jars.provision()
        with progress.task("Starting Neo4j"):
            if not running():
                _launch(pages(), _recorded())
            if not _wait() and "Address already in use" in _log():
                _launch(pages(), Server())
                _wait()
        if not (server := running()):
            raise ServerError(
                f"Neo4j stopped while starting: {java.last_words(_log())} "
                f"Its log is {log_file()}. Mend that cause and run the command again."
            )
    progress.say("Neo4j stays up in the background. To stop it: graphsanction db stop")
    return server


def stop() -> bool:
    """Stop the server and wait for it to write its last checkpoint. False if it was not up."""
    with locked():
        if not (process := _process()):
            return False
        with progress.task("Stopping Neo4j"), suppress(psutil.NoSuchProcess):
            process.terminate()
            deadline = time.monotonic() + STOP_SECONDS
            while process.is_running() and not _has_exited(process):
                if time.monotonic() > deadline:
                    process.kill()  # nothing committed is lost: the next start replays the log
                time.sleep(0.1)
        return True


def _has_exited(process: psutil.Process) -> bool:
    """Whether only its entry in the process table is left, and every file lock is released."""
    return process.status() == psutil.STATUS_ZOMBIE and process.num_threads() <= 1


def _launch(pages: Mapping[str, str], previous: Server) -> None:
    root = settings.root()
    if not store.exists():
        store.create()
    server = Server(*settings.free_ports((previous.bolt, previous.http)))
    settings.configure(root, server.bolt, server.http)
    command = java.command(settings.memory()[0], browser.install(pages))
    command += [MAIN_CLASS, _marker(), f"--config-dir={root / 'conf'}", "--console-mode"]
    _record(server)
    with log_file().open("wb") as log:
        child = psutil.Popen(
            command,
            cwd=root,
            env=java.environment(root),
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=subprocess.STDOUT,
            **DETACHED,
        )
    _record(replace(server, pid=child.pid))
    while child.poll() is None and not _process():  # its command line takes a moment to show
        time.sleep(0.01)


def _wait() -> bool:
    """Wait for as long as the process lives, since recovery after a kill can take minutes."""
    while _process():
        if _is_ready():
            return True
        time.sleep(0.1)
    return False


def _is_ready() -> bool:
    return " Started." in _log()


def _log() -> str:
    return log_file().read_text("utf-8", "replace") if log_file().exists() else ""


def _marker() -> str:
    return f"--home-dir={settings.root()}"


def _process() -> psutil.Process | None:
    """Our server's process. A recorded id counts only if its command line names our folder."""
    server = _recorded()
    killed_before_recording = server.bolt and server.pid is None
    for pid in psutil.pids() if killed_before_recording else filter(None, [server.pid]):
        with suppress(psutil.Error):
            process = psutil.Process(pid)
            if {MAIN_CLASS, _marker()} <= set(process.cmdline()):
                return process
    return None


def _recorded() -> Server:
    try:
        return Server(**json.loads((settings.root() / "server.json").read_text()))
    except (FileNotFoundError, ValueError, TypeError):
        return Server()


def _record(server: Server) -> None:
    settings.write_private(settings.root() / "server.json", json.dumps(asdict(server)))
