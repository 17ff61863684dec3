"""An independent check that core functions are well sorted, well scoped and uniquely numbered."""

from consequent.ir import expressions as e
from consequent.ir import sorts
from consequent.ir.expressions import CheckKind, Op
from consequent.ir.references import sorts_within
from consequent.ir.sorts import BIG_INT, BOOLEAN, Kind, erase

NUMBERS = (Kind.BIG_INT, Kind.MACHINE_INT, Kind.CHAR)


def check_analysis(analysis):
    program = analysis.program
    for declaration in analysis.declarations:
        is_faulty = any(problem.severity != "warning" for problem in declaration.problems)
        for name in declaration.functions:
            assert is_faulty or not program.functions[name].broken, f"{name} is broken, silently"
    for name, function in program.functions.items():
        assert function.name == name
        try:
            FunctionCheck(program, function, analysis.sources[name]).run()
        except AssertionError as failure:
            raise AssertionError(f"in {name}: {failure}") from failure
    for data in program.data_types.values():
        for case in data.constructors:
            if case.invariant is not None:
                params = program.functions[case.invariant].params
                assert tuple(param.sort for param in params) == case.fields


def same(found, expected):
    assert erase(found) == erase(expected), f"{found} is not {expected}"


class FunctionCheck:
    def __init__(self, program, function, source):
        self.program, self.function, self.source = program, function, source
        self.sites = set()

    def run(self):
        function = self.function
        assert len(set(function.type_params)) == len(function.type_params)
        assert not (function.broken and function.body)
        scope = self.bind({}, *function.params)
        parent = function
        while parent.parent is not None:  # a local function sees itself and its siblings
            parent = self.program.functions[parent.parent]
            assert function.type_params[: len(parent.type_params)] == parent.type_params
        for condition in function.preconditions:
            same(self.expr(condition, scope), BOOLEAN)
        for part in function.measure:
            self.expr(part, scope)
        if function.body is not None:
            same(self.expr(function.body, scope), function.result.sort)
        scope = self.bind(scope, function.result)
        for condition in function.postconditions:
            same(self.expr(condition, scope), BOOLEAN)

    def node(self, node):
        assert node.site not in self.sites, f"site {node.site} is used twice"
        assert node.site >= 0
        self.sites.add(node.site)
        span = self.source.site_span(node.site)
        assert 0 <= span.start <= span.end
        for sort in sorts_within([node.sort]):
            if sort.kind is Kind.VARIABLE:
                assert sort.name in self.function.type_params, f"{sort.name} is not bound"
            elif sort.kind is Kind.DATA:
                assert len(self.program.constructors(sort)) >= max(len(sort.cases), 1)

    def bind(self, scope, *variables):
        for variable in variables:
            self.node(variable)
            self.source.variable_name(variable.index)
            assert variable.index not in scope, "a variable is bound within its own scope"
        return scope | {variable.index: variable.sort for variable in variables}

    def fields(self, sort, name):
        (case,) = [c for c in self.program.constructors(erase(sort)) if c.name == name]
        return case.fields

    def arguments(self, args, expected, scope):
        assert len(args) == len(expected), "wrong number of arguments"
        for arg, sort in zip(args, expected, strict=True):
            same(self.expr(arg, scope), sort)

    def expr(self, node, scope):
        self.node(node)
        match node:
            case e.Var():
                assert scope.get(node.index) == node.sort, f"{node} is not in scope"
            case e.Literal():
                kinds = {bool: (Kind.BOOLEAN,), int: NUMBERS, str: (Kind.STRING,)}
                assert node.sort.kind in kinds[type(node.value)]
                if bounds := sorts.bounds(node.sort):
                    assert bounds[0] <= node.value <= bounds[1]
            case e.Primitive():
                args = [erase(self.expr(arg, scope)) for arg in node.args]
                assert fits_primitive(node.op, args, erase(node.sort)), f"{node.op} of {args}"
            case e.Call():
                callee = self.program.functions[node.function]
                types = dict(zip(callee.type_params, node.type_args, strict=True))
                self.arguments(
                    node.args, [sorts.substitute(p.sort, types) for p in callee.params], scope
                )
                same(sorts.substitute(callee.result.sort, types), node.sort)
            case e.Construct():
                self.arguments(node.args, self.fields(node.sort, node.constructor), scope)
            case e.Select():
                same(
                    self.fields(self.expr(node.target, scope), node.constructor)[node.field],
                    node.sort,
                )
            case e.Is():
                self.fields(self.expr(node.target, scope), node.constructor)
            case e.Cond():
                assert node.branches
                for branch in node.branches:
                    same(self.expr(branch.test, scope), BOOLEAN)
                    same(self.expr(branch.body, scope), node.sort)
                same(self.expr(node.otherwise, scope), node.sort)
            case e.Fail():
                if node.subject is not None:
                    self.expr(node.subject, scope)
            case e.Block():
                for step in node.steps:
                    scope = self.step(step, scope)
                same(self.expr(node.result, scope), node.sort)
            case e.Lambda():
                result = self.expr(node.body, self.bind(scope, *node.params))
                same(sorts.function_of(tuple(p.sort for p in node.params), result), node.sort)
            case e.Forall():
                same(self.expr(node.body, self.bind(scope, *node.params)), BOOLEAN)
            case e.Apply():
                function = self.expr(node.function, scope)
                assert function.kind is Kind.FUNCTION
                self.arguments(node.args, function.args[:-1], scope)
                same(function.args[-1], node.sort)
        return node.sort

    def step(self, step, scope):
        match step:
            case e.Let():
                same(self.expr(step.value, scope), step.variable.sort)
                return self.bind(scope, step.variable)
            case e.Check():
                assert step.kind is not CheckKind.TERMINATION
                same(self.expr(step.condition, scope), BOOLEAN)
            case e.Unfold():
                self.expr(step.call, scope)
            case e.Define():
                local = self.program.functions[step.function]
                assert local.parent == self.function.name
                self.arguments(
                    step.captured, [p.sort for p in local.params[: len(step.captured)]], scope
                )
        return scope


def fits_primitive(op, args, result):
    first = args[0] if args else result
    inner = first.args[0] if first.args else None
    is_list, is_set = first.kind is Kind.LIST, first.kind is Kind.SET
    if op is Op.RETYPE:
        return len(args) == 1
    if op in (Op.AND, Op.OR, Op.IMPLIES, Op.NOT):
        return {*args, result} == {BOOLEAN} and (len(args) == 1) == (op is Op.NOT)
    if op in (Op.EQUALS, Op.LESS, Op.AT_MOST, Op.GREATER, Op.AT_LEAST):
        return (
            args == [first, first]
            and result == BOOLEAN
            and (op is Op.EQUALS or first.kind in NUMBERS)
        )
    if op in (Op.ADD, Op.SUBTRACT, Op.MULTIPLY, Op.DIVIDE, Op.REMAINDER, Op.MODULO, Op.NEGATE):
        return args == [result] * (1 if op is Op.NEGATE else 2) and result.kind in NUMBERS[:2]
    if op.name.startswith(("BIT", "SHIFT")):
        return args == [result, result] and result.kind is Kind.MACHINE_INT
    match op:
        case Op.CONVERT:
            return first.kind in NUMBERS and result.kind in NUMBERS and first != result
        case Op.FILL:
            return result.kind is Kind.ARRAY and args == [sorts.INT, result.args[0]]
        case Op.ARRAY_LENGTH:
            return args == [sorts.array_of(inner)] and result == sorts.INT
        case Op.ELEMENT:
            return args == [sorts.array_of(result), sorts.INT]
        case Op.UPDATED:
            return result == sorts.array_of(inner) and args == [result, sorts.INT, inner]
        case Op.LIST | Op.SET | Op.ARRAY:
            return result.kind == op.value and all(arg == result.args[0] for arg in args)
        case Op.BAG | Op.MAP:
            pair = [result.args[0], result.args[1] if op is Op.MAP else BIG_INT]
            return result.kind == op.value and args == pair * (len(args) // 2)
        case Op.CONS:
            return args == [first, result] and result == sorts.list_of(first)
        case Op.HEAD:
            return is_list and result == inner
        case Op.TAIL | Op.REVERSE:
            return is_list and args == [result]
        case Op.LENGTH | Op.SIZE:
            return (is_list if op is Op.LENGTH else is_set) and result == BIG_INT
        case Op.APPEND | Op.COMMON_SUFFIX:
            return is_list and args == [result, result]
        case Op.UNITS:
            return args == [sorts.STRING] and result == sorts.list_of(sorts.CHAR)
        case Op.STRING:
            return args == [sorts.list_of(sorts.CHAR)] and result == sorts.STRING
        case Op.SHOW:
            return first.kind is Kind.TUPLE and result == sorts.STRING
        case Op.CONTENT | Op.KEYS:
            return result == sorts.set_of(inner)
        case Op.IS_SUFFIX | Op.SUBSET:
            return args == [first, first] and result == BOOLEAN
        case Op.SUFFIXES:
            return is_list and result == sorts.set_of(first)
        case Op.IS_EMPTY:
            return len(args) == 1 and inner is not None and result == BOOLEAN
        case Op.CONTAINS:
            return args == [first, inner] and result == BOOLEAN
        case Op.UNION | Op.INTERSECTION | Op.DIFFERENCE:
            is_removal = op is Op.DIFFERENCE and first.kind is Kind.MAP
            return args == [result, sorts.set_of(inner) if is_removal else result]
        case Op.HEADS:
            return is_set and inner.kind is Kind.LIST and result == sorts.set_of(inner.args[0])
        case Op.FILTER:
            return is_set and args == [result, sorts.function_of((inner,), BOOLEAN)]
        case Op.LOOKUP:
            value = first.args[1] if first.kind is Kind.MAP else BIG_INT
            return args == [first, inner] and result == value
    return False
