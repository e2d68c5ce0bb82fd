from contextlib import ExitStack
from functools import partial
from types import SimpleNamespace

import pytest
from fastapi.testclient import TestClient

from allocator.api.workspace import Workspace
from allocator.web.server import create_app
from allocator.web.uploads.worker import IdleWorkers


@pytest.fixture(scope="session")
def pack(tmp_path_factory):
    """Loaded once, since that takes longer than most of these tests."""
    return Workspace(tmp_path_factory.mktemp("unused")).pack


@pytest.fixture
def workspace(home, pack):
    workspace = Workspace(home)
    workspace.pack = pack
    return workspace


@pytest.fixture(scope="session")
def with_shared_workers():
    """Gives an application the worker processes that earlier tests left, since starting one takes a second."""
    shared = IdleWorkers()
    lasting = SimpleNamespace(take=shared.take, take_back=shared.take_back, dismiss=lambda *_: None)

    def lend(app):
        app.state.service.jobs.idle = lasting
        return app

    yield lend
    shared.dismiss()


@pytest.fixture
def start(workspace, tmp_path):
    """Starts the service in this process, and gives a client of it. Its updates come from `collection` in tmp_path."""
    app = partial(create_app, workspace, source=str(tmp_path / "collection"))
    with ExitStack() as stack:
        yield lambda **settings: stack.enter_context(TestClient(app(**settings), "http://localhost"))


@pytest.fixture
def client(start, with_shared_workers):
    client = start()
    with_shared_workers(client.app)
    return client
