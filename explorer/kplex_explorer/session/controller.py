"""The one way from the screen to the search: a queue of commands, and the thread that runs them."""

import queue
import threading
import time
from collections.abc import Callable, Generator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeVarTuple

from kplex.errors import Cancelled, InputError
from kplex.options import Options
from kplex_explorer.session.snapshot import RunMode, Snapshot

if TYPE_CHECKING:
    from kplex.graph import Graph
    from kplex_explorer.session.session import Session

Job = Generator[float | None, None, Any]
"""A long command. It yields None between slices of work, or the seconds to wait."""

Loader = Callable[[Callable[[float], None]], "Graph"]

# Each frame costs the search a few milliseconds, and the screen some tens.
_SECONDS_BETWEEN_FRAMES = 0.33


@dataclass
class ControllerReport:
    """Something that a controller's thread tells the screen. `controller` is the sender."""

    controller: "Controller"


@dataclass
class SnapshotTaken(ControllerReport):
    """There is a new state of the search to draw."""

    snapshot: Snapshot


@dataclass
class NoticeChanged(ControllerReport):
    """The controller is busy with what `text` says, or is free again if that is empty."""

    text: str


@dataclass
class CommandAnswered(ControllerReport):
    """A command has returned. Calling `deliver` hands its result to the `then` callback."""

    deliver: Callable[[], object]


@dataclass
class CommandFailed(ControllerReport):
    """A command, or the opening of the search, raised `error`."""

    error: Exception


@dataclass(frozen=True)
class _Command:
    """A queued call of `Controller.send`."""

    run: Callable[["Session"], object]
    then: Callable[[Any], object] | None = None
    interrupts: bool = True


_Arguments = TypeVarTuple("_Arguments")


class Controller:
    """Owns a `Session` on a thread of its own, and runs the commands that a screen sends.

    A command is a function of the session. One that returns a generator is a `Job`, which runs in
    slices so that the next command can stop it. `post` carries reports back to the screen.
    """

    def __init__(
        self, load: Loader, options: Options, post: Callable[[ControllerReport], object]
    ) -> None:
        self._load, self._options, self._post = load, options, post
        self._commands: queue.SimpleQueue[_Command] = queue.SimpleQueue()
        self._is_closed = False
        self._job: Job | None = None
        self._then: Callable[[Any], object] | None = None
        self._wake_at = self._published_at = 0.0
        self._notice = ""
        # A daemon, so that quitting never waits for a compilation.
        threading.Thread(target=self._serve, name="search", daemon=True).start()

    def send(
        self,
        command: Callable[["Session", *_Arguments], object],
        *arguments: *_Arguments,
        then: Callable[[Any], object] | None = None,
        interrupts: bool = True,
    ) -> None:
        """Queue `command(session, *arguments)`. `then` gets its result on the screen's thread.

        It stops the running job first, unless `interrupts` is false: it then runs between two
        slices.
        """
        self._commands.put(_Command(lambda session: command(session, *arguments), then, interrupts))

    def pause(self) -> None:
        """Stop the running job, if any."""
        self.send(lambda session: None)

    def close(self) -> None:
        self._is_closed = True
        self.pause()

    def _serve(self) -> None:
        """The controller's thread: load the graph, open the session, and run commands."""
        try:
            self._announce("Starting the solver…")
            from kplex.compiler.activity import watch_compiling
            from kplex_explorer.session.session import Session

            with watch_compiling(self._announce_compiling):
                graph = self._load(self._announce_reading)
                self._announce("Ordering and reducing the graph…")
                session = Session(graph, self._options, self._check_open)
                session.read_again = lambda: self._load(lambda _: self._check_open())
                self._announce("")
                self._publish(session)
                threading.Thread(
                    target=self._work_ahead, args=[session], name="ahead", daemon=True
                ).start()
                while not self._is_closed:
                    self._take_turn(session)
        except Cancelled:
            pass
        except Exception as error:
            self._post(CommandFailed(self, error))

    def _work_ahead(self, session: "Session") -> None:
        """Lay out the map, while the user reads the first steps."""
        if session.map_layout.needs_layout:
            session.map_layout.lay_out(self._check_open)
            self.send(lambda session: None, interrupts=False)

    def _take_turn(self, session: "Session") -> None:
        """Run one command or one slice of the job, and post a snapshot if one is due."""
        wait = max(0.0, self._wake_at - time.monotonic()) if self._job else None
        try:
            command = self._commands.get(timeout=wait)
        except queue.Empty:
            command = None
        try:
            if command:
                self._begin(session, command)
            if self._job and (not command or command.interrupts):
                self._continue(session, self._job)
        except InputError as error:
            if not command or command.interrupts:
                self._end_job(session)
            self._post(CommandFailed(self, error))
        now = time.monotonic()
        is_working = self._job is not None and self._wake_at <= now
        is_due = now - self._published_at >= _SECONDS_BETWEEN_FRAMES
        if is_due or (self._commands.empty() and not is_working):
            self._publish(session)

    def _begin(self, session: "Session", command: _Command) -> None:
        if command.interrupts:
            self._end_job(session)
        result = command.run(session)
        if isinstance(result, Generator):
            self._job, self._then = result, command.then
            # A short job shows only its end; a long one shows soon that it has begun.
            self._published_at = time.monotonic() - 0.8 * _SECONDS_BETWEEN_FRAMES
        else:
            self._answer(command.then, result)
            self._published_at = 0.0  # a plain command shows at once, even during a run

    def _continue(self, session: "Session", job: Job) -> None:
        try:
            self._wake_at = (next(job) or 0.0) + time.monotonic()
        except StopIteration as end:
            self._answer(self._then, end.value)
            self._end_job(session)

    def _end_job(self, session: "Session") -> None:
        if self._job:
            self._job.close()
        self._job, self._wake_at = None, 0.0
        session.mode, session.target = RunMode.PAUSED, None

    def _answer(self, then: Callable[[Any], object] | None, result: object) -> None:
        if then:
            self._post(CommandAnswered(self, lambda: then(result)))

    def _publish(self, session: "Session") -> None:
        if not self._is_closed:
            self._post(SnapshotTaken(self, session.snapshot()))
        self._published_at = time.monotonic()

    def _check_open(self) -> None:
        if self._is_closed:
            raise Cancelled

    def _announce(self, text: str) -> None:
        self._notice = text
        self._post(NoticeChanged(self, text))

    def _announce_reading(self, fraction: float) -> None:
        self._check_open()
        if (text := f"Reading the graph… {fraction:.0%}") != self._notice:
            self._announce(text)

    def _announce_compiling(self, notice: str) -> None:
        self._post(NoticeChanged(self, f"{notice}…" if notice else self._notice))
