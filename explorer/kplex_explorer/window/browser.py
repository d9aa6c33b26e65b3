"""Opens an address in the user's browser, and keeps that browser out of the terminal."""

import os
import subprocess
import sys

_OPEN = "import os, webbrowser; webbrowser.open(os.environ.pop('KPLEX_WINDOW'), new=1)"


def has_desktop() -> bool:
    """Whether a browser would open where the user can see it."""
    if any(os.environ.get(name) for name in ("BROWSER", "DISPLAY", "WAYLAND_DISPLAY")):
        return True
    is_local = not os.environ.get("SSH_CONNECTION")
    return is_local and (sys.platform in ("darwin", "win32") or "WSL_DISTRO_NAME" in os.environ)


def open_in_browser(address: str) -> None:
    """Open an address from a child process, which may last until the browser closes.

    The child gets no TERM, so that `webbrowser` tries no text browser.
    """
    environment = {name: value for name, value in os.environ.items() if name != "TERM"}
    subprocess.run(
        [sys.executable, "-I", "-c", _OPEN],
        env=environment | {"KPLEX_WINDOW": address},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        start_new_session=True,
        check=False,
    )
