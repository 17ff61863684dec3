"""No module imports itself through others, even in a function or behind `TYPE_CHECKING`."""

import grimp

from consequent.ir.graphs import strong_components


def test_there_are_no_import_circles():
    graph = grimp.build_graph("consequent", "consequent_server", cache_dir=None)

    def imported(module):
        # The top package names the public API, and is also how each module reaches `tuning`.
        return sorted(graph.find_modules_directly_imported_by(module) - {"consequent"})

    components = strong_components(sorted(graph.modules), imported)
    assert len(graph.modules) > 100
    assert [sorted(modules) for modules in components if len(modules) > 1] == []
