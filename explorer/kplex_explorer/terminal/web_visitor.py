"""The process that `kplex serve` starts for each browser tab."""

import json
import os
import shlex
import subprocess
import sys
import threading
from collections.abc import Sequence

from textual.drivers.web_driver import WebDriver

from kplex_explorer.inputs.sources import FileAccess, GraphSource

# File names travel in the environment, where no shell reads them.
_GRAPHS = "KPLEX_SERVED_GRAPHS"
_SECONDS_TO_EXIT = 1


def prepare_command(graphs: Sequence[GraphSource]) -> str:
    """The shell command for a child of this process that may open `graphs`."""
    os.environ[_GRAPHS] = json.dumps([vars(source) for source in graphs])
    # -P keeps Python files in the served folder from being imported.
    words = [sys.executable, "-P", "-m", __name__]
    return subprocess.list2cmdline(words) if os.name == "nt" else shlex.join(["exec", *words])


def visitor_access() -> FileAccess:
    """What this visitor may open: the graphs that `prepare_command` put in the environment."""
    graphs = (
        GraphSource(**fields | {"columns": fields["columns"] and tuple(fields["columns"])})
        for fields in json.loads(os.environ[_GRAPHS])
    )
    return FileAccess(is_visitor=True, graphs=tuple(graphs))


class _DriverEndingWithServer(WebDriver):
    """Textual's web driver, but it ends the process when the server dies, however that was."""

    def run_input_thread(self) -> None:
        super().run_input_thread()
        # An ordinary exit ends the input too, and is given time to say goodbye.
        ending = threading.Timer(_SECONDS_TO_EXIT, os._exit, [1])
        ending.daemon = True
        ending.start()


if __name__ == "__main__":
    from kplex_explorer.terminal.app import KplexApp

    app = KplexApp(access=visitor_access())
    app.driver_class = _DriverEndingWithServer
    app.run()
