import pytest

from tests.lsp.conftest import start  # noqa: F401 (a fixture)


@pytest.fixture(autouse=True)
def no_failure_is_logged(caplog):
    """A rule that raises is skipped with only a line in the log."""
    yield
    records = [each for each in caplog.get_records("call") if each.name.startswith("inseam")]
    assert [caplog.handler.format(record) for record in records] == []
