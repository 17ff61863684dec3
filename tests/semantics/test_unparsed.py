"""A name is looked up without parsing the files whose `package` clauses rule them out."""

import pytest

from consequent.frontend.project import Project

USER = "package app\nimport a.b.Lib\nobject Use { def f: BigInt = Lib.one }\n"
LIB = "object Lib { def one: BigInt = 1 }"


def analysed(**texts):
    project = Project()
    for name, text in texts.items():
        project.set_text(f"{name}.scala", text)
    analysis = project.analysis("use.scala")
    problems = [*analysis.problems, *(p for it in analysis.declarations for p in it.problems)]
    files = project.revision().files
    return problems, {name for name in texts if files[f"{name}.scala"].is_parsed}


@pytest.mark.parametrize(
    "lib",
    [
        f"package a.b\n{LIB}",
        f"package a\npackage b\n{LIB}",
        f"// A package\npackage a.b\n{LIB}",
        f"package `a` {{ package b {{ {LIB} }} }}",
        f"package a\npackage object b {{ {LIB} }}",
    ],
)
def test_only_the_package_that_is_named_is_parsed(lib):
    other = f"package z.a.b\n{LIB}"
    assert analysed(use=USER, other=other, lib=lib) == ([], {"use", "lib"})


def test_a_package_may_have_any_name_between_backticks():
    opening = "package `a-b`\npackage c\n"
    problems, _ = analysed(use=f"{opening}object Use {{ def f = Lib.one }}", lib=opening + LIB)
    assert problems == []
