import pytest_asyncio

from tests.lsp.editor import neovim, running


@pytest_asyncio.fixture(scope="session", loop_scope="session")
async def _shared_editor(tmp_path_factory, _temporary_cache):
    capabilities = neovim(consequentRunView=True)
    folder = tmp_path_factory.mktemp("workspace")
    async with running(folder, capabilities, options={"cache": False, "jobs": 2}) as editor:
        yield editor


@pytest_asyncio.fixture(loop_scope="session")
async def editor(_shared_editor, tmp_path):
    """Starting a server is dear, so tests share one. Each has its own folder, and no buffers."""
    _shared_editor.folder = tmp_path
    yield _shared_editor
    for buffer in list(_shared_editor.buffers):
        buffer.close()
    _shared_editor.configure()
    await _shared_editor.statistics()
    _shared_editor.log.clear()
