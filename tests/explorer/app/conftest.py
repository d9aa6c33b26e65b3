import pytest

from kplex_explorer.driving.session import Session
from kplex_explorer.driving.show import Show


@pytest.fixture(autouse=True)
def hurried_waves(monkeypatch):
    """These tests wait for each command to end, and waves last as long as an eye needs."""
    monkeypatch.setattr(Session, "new_show", lambda session: Show(session.removals, speed=40))
