"""The explorer's keys. The footer, the help and the command palette are all made from these."""

from textual.binding import Binding


def _key(key: str, action: str, meaning: str, footer: str = "") -> Binding:
    return Binding(key, action, footer or meaning, show=bool(footer), tooltip=meaning)


KEYS: dict[str, list[Binding]] = {
    "Move": [
        _key("right", "step", "one step forward", "step"),
        _key("left", "move('step_back')", "one step back", "back"),
        _key("space", "play", "play or pause", "play"),
        _key("r", "move('run')", "run to the end or a breakpoint", "run"),
        _key("g", "go_to", "go to a node by its number", "go to"),
        _key("n", "move('next_node')", "next node"),
        _key("N", "move('previous_node')", "previous node"),
        _key("o", "move('step_over')", "step over this subtree"),
        _key("u", "move('step_out')", "step out of the parent"),
        _key("p", "move('next_prune')", "next prune"),
        _key("P", "move('previous_prune')", "previous prune"),
        _key("i", "move('next_improvement')", "next improvement"),
        _key("I", "move('previous_improvement')", "previous improvement"),
        _key("home", "move('restart')", "back to the start"),
        _key("end", "move('furthest')", "the furthest node so far"),
        _key("plus,equals_sign", "aside('change_pace', 1)", "play faster"),
        _key("minus", "aside('change_pace', -1)", "play slower"),
        _key("escape", "cancel", "stop, or clear the selection"),
    ],
    "Look": [
        Binding("1", "view('search')", "views", key_display="1-4", tooltip="search view"),
        _key("2", "view('why')", "why view: the whole working"),
        _key("3", "view('graph')", "graph view: watch it shrink"),
        _key("4", "view('code')", "pseudocode view"),
        _key("up", "move('tree_neighbour', -1)", "the row above in the tree"),
        _key("down", "move('tree_neighbour', 1)", "the row below in the tree"),
        _key("enter", "move('choose_row')", "fold or unfold this node"),
        _key("left_square_bracket", "move('neighbouring_level', -1)", "the graph at a lower lb"),
        _key("right_square_bracket", "move('neighbouring_level', 1)", "the graph at a higher lb"),
        _key("w", "watch_shrinking", "replay the shrinking"),
        _key("l", "toggle_local", "draw only this node's S ∪ C"),
        _key("pageup", "page(0, -1)", "scroll the working or Π′ up"),
        _key("pagedown", "page(0, 1)", "scroll the working or Π′ down"),
        _key("comma", "page(-1, 0)", "scroll Π′ left"),
        _key("full_stop", "page(1, 0)", "scroll Π′ right"),
    ],
    "Ask": [
        _key("slash", "find", "why did a vertex or edge go?"),
        _key("t", "true_best", "the true best with this S"),
        _key("x", "breakpoints", "set breakpoints"),
        _key("b", "aside('toggle_bookmark')", "bookmark this node"),
        _key("B", "move('next_bookmark')", "go to the next bookmark"),
        _key("y", "toggle_predicting", "predict mode: guess each step"),
        _key("d", "sandbox", "this node in the sandbox"),
        _key("v", "race", "race other options"),
    ],
    "Files and options": [
        _key("s", "settings", "change k, bound or rules"),
        _key("f", "app.choose_graph", "open a sample or file"),
        _key("a", "about_graph", "how the file was read"),
        _key("e", "export", "export"),
        _key("c", "copy_command", "the command for this view"),
        _key("question_mark", "help", "this help", "help"),
    ],
}
