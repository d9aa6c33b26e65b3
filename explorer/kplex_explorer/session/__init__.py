"""The controller, its commands, and the frozen snapshots that the surfaces show."""
