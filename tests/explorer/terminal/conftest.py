import pytest

from kplex_explorer.session.reduction_animation import ReductionAnimation
from kplex_explorer.session.session import Session


@pytest.fixture(autouse=True)
def hurried_waves(monkeypatch):
    """These tests wait for each command to end, and waves last as long as an eye needs."""
    monkeypatch.setattr(
        Session, "new_animation", lambda session: ReductionAnimation(session.removals, speed=40)
    )
