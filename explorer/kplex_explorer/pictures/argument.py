"""What the picture of a bound shows."""

from dataclasses import dataclass

from kplex.explaining.working import Part, Vertex, Vertices, Working


@dataclass(frozen=True)
class PartitionScene:
    """Π′ after `picks`. With `is_picking`, the last pick is being made: its row is lit, and the
    numbers are those from which it was chosen. `hides_dise` leaves that for a student to find."""

    working: Working
    picks: tuple[Part, ...] = ()
    is_picking: bool = False
    singles: Vertices = ()
    B: Vertices = ()
    selected: Vertex | None = None
    hides_dise: bool = False
