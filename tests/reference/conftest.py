import pytest

from allocator.reference.importing.imports import import_paths
from tests.reference.made_up import PACK
from tests.reference.printed import imported


@pytest.fixture
def take(tmp_path, home):
    """Imports one workbook into the test's home, and gives what became of it."""

    def call(book, name="charges.xlsx", **options):
        [outcome] = import_paths([book.save(tmp_path / name)], PACK, home, **options)
        return outcome

    return call


@pytest.fixture
def read(take, home):
    """Imports one workbook, and gives its schedule as the store then holds it."""

    def call(book, **options):
        outcome = take(book, **options)
        assert outcome.held, outcome.detail
        return next(schedule for schedule in imported(home) if schedule.edition == outcome.edition)

    return call
