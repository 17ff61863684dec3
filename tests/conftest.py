import pytest


@pytest.fixture(scope="session", autouse=True)
def _temporary_cache(tmp_path_factory):
    """No test, and no process that one starts, touches the user's own cache."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("CONSEQUENT_CACHE_DIR", str(tmp_path_factory.mktemp("cache")))
        yield


@pytest.fixture(scope="session")
def pool():
    """Workers that stay warm between tests: `Workspace(runner=pool)`."""
    from consequent.workspace.pool import Pool

    shared = Pool(2)
    yield shared
    shared.close()
