import pytest

from support.released import Released


@pytest.fixture
def released(name, tmp_path):
    """The fixture that the test's parameter `name` names, unpacked."""
    return Released(name, tmp_path / name)
