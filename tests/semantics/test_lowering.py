"""The shape of core functions, and their tables of places."""

from consequent.frontend.project import analyze_text
from consequent.ir.expressions import Block, Call, Cond, Define, Fail, Op, Primitive, walk
from consequent.ir.program import Role
from tests.semantics.sources import edited, messages, problems_of
from tests.semantics.well_formed import check_analysis


def lower(text):
    analysis = analyze_text(text)
    check_analysis(analysis)
    return analysis


def written(text, analysis, name, expressions):
    spans = (analysis.sources[name].site_span(expr.site) for expr in expressions)
    return [text[span.start : span.end] for span in spans]


def test_contracts_are_split_into_conjuncts_with_their_own_places():
    text = """def f(a: Int, b: Int): (Int, Int) = {
      require(a > 0 && (b > 0 && a < b))
      val sum = a + b
      require(sum < 9)
      decreases(sum, a)
      (a, b)
    }.ensuring { case (x, y) => val d = y - x; d > 0 && x == a }"""
    analysis = lower(text)
    f = analysis.program.functions["f"]
    assert written(text, analysis, "f", f.preconditions) == ["a > 0", "b > 0", "a < b", "sum < 9"]
    assert written(text, analysis, "f", f.measure) == ["sum", "a"]
    assert written(text, analysis, "f", f.postconditions) == ["d > 0", "x == a"]


def test_a_lemma_claims_the_conjuncts_that_end_it():
    text = "def f(a: Int) = { require(a > 0); val b = a; b > 0 && a != 0 }.holds"
    analysis = lower(text)
    f = analysis.program.functions["f"]
    assert f.role is Role.LEMMA
    assert written(text, analysis, "f", f.claims()) == ["b > 0", "a != 0"]


def test_a_match_is_one_flat_choice_whose_selections_need_no_obligation():
    f = lower("""def f(xs: List[Int], n: Int) = (xs, n) match {
      case (Cons(a, Cons(b, _)), _) if a > n => b
      case (Nil(), 0) => 0
    }""").program.functions["f"]
    assert isinstance(f.body, Cond) and len(f.body.branches) == 2
    assert sum(isinstance(node, Fail) for node in walk(f.body)) == 1
    reads = [n for n in walk(f.body) if isinstance(n, Primitive) and n.op in (Op.HEAD, Op.TAIL)]
    assert reads and all(node.is_safe for node in reads)


def test_a_local_function_takes_what_it_captures_and_is_defined_before_its_first_use():
    analysis = lower("""def f[T](unused: Int, x: T, n: Int) = {
      inner(true)
      def inner[U](u: U): T = if (n > 0) x else inner(u)
      x
    }""")
    f, inner = (analysis.program.functions[name] for name in analysis.declarations[0].functions)
    assert isinstance(f.body, Block) and isinstance(f.body.steps[0], Define)
    assert (inner.parent, inner.type_params) == ("f", ("T", "U"))
    names = [analysis.sources[inner.name].variable_name(param.index) for param in inner.params]
    assert names == ["x", "n", "u"]


def test_open_values_become_functions_without_a_body():
    analysis = lower("""def whole(n: Int): Int = { require(n > 0); (??? : Int) }.ensuring(_ > n)
    def part(n: Int): Int = { val m = n; if (n > 0) ??? else 0 }
    def chosen(n: Int): Int = choose((m: Int) => m > n)""")
    whole, part, chosen = (
        [analysis.program.functions[name] for name in declaration.functions]
        for declaration in analysis.declarations
    )
    assert [(f.body, len(f.preconditions), len(f.postconditions)) for f in whole] == [(None, 1, 1)]
    assert (part[1].body, len(part[1].params)) == (None, 2)
    assert (chosen[1].role, chosen[1].body, len(chosen[1].postconditions)) == (Role.CHOICE, None, 1)


def test_an_invariant_calls_nothing_on_its_own_instance():
    analysis = lower("case class Even(n: BigInt) { require(isValid); def isValid = n % 2 == 0 }")
    invariant = analysis.program.functions[analysis.declarations[0].functions[0]]
    assert invariant.role is Role.INVARIANT
    assert not any(isinstance(node, Call) for node in walk(invariant.body))


def test_annotations():
    functions = lower("""@induct def a(n: Int, xs: List[Int]) = true
    def b(n: Int, @induct m: BigInt) = true
    @opaque def c = 1
    @library object L { def d = 1 }
    @extern def e: Int = 1
    @solve def g(n: Int) = n > 0""").program.functions
    assert (functions["a"].induct, functions["b"].induct) == ((1,), (1,))
    assert functions["c"].opaque and functions["L.d"].library and not functions["c"].library
    assert (functions["e"].body, functions["g"].role) == (None, Role.SOLVE)


def test_a_broken_function_keeps_its_contract_and_spares_its_callers():
    analysis = lower("""def f(n: Int): Int = { require(n > 0); missing }.ensuring(_ > 0)
    def g = f(1)""")
    f = analysis.program.functions["f"]
    assert (f.broken, len(f.preconditions), len(f.postconditions)) == (True, 1, 1)
    assert analysis.declarations[1].problems == ()


def test_a_precondition_that_cannot_be_read_does_not_vanish():
    for body in ("require(missing); n", "val m = n * 1.0; require(m > 0); n", "require(n > ); n"):
        functions = lower(f"def f(n: Int): Int = {{ {body} }}").program.functions
        (condition,) = functions["f"].preconditions
        assert functions[condition.function].broken


def test_a_broken_axiom_stays_in_force():
    analysis = lower("@axiom def a(x: Missing): Boolean = true\n@fact def b = { 1 + }.holds")
    assert analysis.axioms == ("a", "b")
    assert all(analysis.program.functions[name].broken for name in analysis.axioms)


def test_a_case_with_a_syntax_error_makes_its_hierarchy_unusable():
    analysis = lower("""sealed trait T
    case class A() extends T
    case clas B() extends T
    def onlyA(t: T) = { t == A() }.holds""")
    assert analysis.declarations[-1].problems


def test_comments_moves_and_the_names_of_locals_leave_functions_equal():
    first = lower("def f(a: Int) = { def g(b: Int) = a + b; val c = g(1); c }\ndef h = 1")
    second = lower("def h = 1\n// f\ndef f(x: Int) = { def y(z: Int) = x + z\n val w = y(1); w }")
    assert dict(first.program.functions) == dict(second.program.functions)


def test_the_fixes_for_an_implication_give_either_reading():
    for written_as, readings in {
        "a && b ==> c": ["(a && b) ==> c", "a && (b ==> c)"],
        "a ==> b || c": ["a ==> (b || c)", "(a ==> b) || c"],
    }.items():
        header = "def f(a: Boolean, b: Boolean, c: Boolean) = "
        (warning,) = problems_of(lower(header + written_as))
        fixed = [edited(header + written_as, fix.edits) for fix in warning.fixes]
        assert fixed == [header + reading for reading in readings]
        assert all(messages(lower(text)) == [] for text in fixed)


def test_what_is_evaluated_lazily_stands_under_its_condition():
    functions = lower("""def f(o: Option[Int], xs: List[Int]) = o.getOrElse(xs.head)
    def g(xs: List[Int]) = { lazy val h = xs.head; if (xs.isEmpty) 0 else h }""").program.functions
    for name in ("f", "g"):
        assert isinstance(functions[name].body, Cond)
        assert functions[name].body.otherwise.op is Op.HEAD


def test_a_definition_whose_name_has_yet_to_be_typed_is_an_error():
    assert messages(lower("def (n: Int): Int = n\ndef f = 1"))
