--- Every kind of code action, through Neovim's own `vim.lsp.buf.code_action`.
local tests = {}

local second = [[
def second[T](xs: List[T]): T = {
  require(xs.nonEmpty)
  xs.tail.head
}
]]

local wrong_maximum = [[
def larger(a: BigInt, b: BigInt): BigInt = {
  if (a > b) a else a
}.ensuring(res => res >= a && res >= b)
]]

tests['an action adds a precondition'] = function(editor)
  editor:open_spec(second)
  editor:await_signs({ '✗ second' })
  editor:apply_action('head', 'Add the precondition')
  editor:await_in_buffer('xs.tail.nonEmpty')
  editor:await_signs({ '✓ second' })
end

tests['an action inserts a lemma that fails until the bug is fixed'] = function(editor)
  editor:open_spec(wrong_maximum)
  editor:await_signs({ '✗ larger' })
  editor:apply_action('res >= b', 'Insert the counterexample')
  editor:await_in_buffer('largerRegression')
  -- The lemma still guards the code when the contract no longer does.
  editor:replace('res >= a && res >= b', 'res >= a')
  editor:await_signs({ '✓ larger', '✗ largerRegression' })
  editor:replace('else a', 'else b')
  editor:await_signs({ '✓ larger', '✓ largerRegression' })
end

tests['an action shows the run'] = function(editor)
  editor:open_spec(second)
  editor:await_signs({ '✗ second' })
  editor:apply_action('head', "Show the counterexample's run")
  editor:await_in_buffer('xs = List(0)')
  editor:await_in_buffer('Specs.scala:6')
end

tests['an action adds a missing case'] = function(editor)
  editor:open_spec([[
def isLong[T](xs: List[T]): Boolean = xs match {
  case Cons(_, rest) => rest.nonEmpty
}
]])
  editor:await_signs({ '✗ isLong' })
  editor:apply_action('match', 'Add the missing case')
  editor:await_in_buffer('case Nil() =>')
  editor:await_diagnostics({})
end

tests['an action strengthens a weak postcondition'] = function(editor)
  editor:open_spec([[
import stainless.annotation._
@opaque def absolute(n: BigInt): BigInt = {
  if (n < 0) -n else n
}.ensuring(res => res >= n)
def distance(a: BigInt, b: BigInt): BigInt = {
  absolute(a - b)
}.ensuring(d => d >= 0)
]])
  editor:await_diagnostics({ 'weak: d >= 0' })
  editor:apply_action('d >= 0', 'Strengthen the postcondition of `absolute`')
  editor:await_signs({ '✓ absolute', '✓ distance' })
end

tests['an action puts parentheses around a premise'] = function(editor)
  editor:open_spec('def both(a: Boolean, b: Boolean): Boolean = { a && b ==> a }.holds')
  editor:await_signs({ '✗ both' })
  editor:apply_action('==>', 'Parenthesize the premise')
  editor:await_signs({ '✓ both' })
  editor:await_diagnostics({})
end

return tests
