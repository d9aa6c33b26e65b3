"""A node's number, typed in the step pane. Opening and closing a dialog would take far longer."""

_MOST_DIGITS = 18


class NumberEntry:
    digits = ""

    def press(self, key: str) -> None:
        if key == "backspace":
            self.digits = self.digits[:-1]
        elif key in tuple("0123456789"):
            self.digits = (self.digits + key)[:_MOST_DIGITS]

    def prompt(self, visited: int) -> tuple[str, str, str]:
        """A title, a text and a subtitle."""
        hint = f"Nodes 0 to {visited - 1:,} have been visited; the search runs on to a later one."
        return "Go to a node", f"Node {self.digits}▏\n{hint}", "enter go · esc cancel"
