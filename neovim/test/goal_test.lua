--- The goal window, and what a proof does not need.
local tests = {}

tests['the goal window follows the cursor'] = function(editor)
  editor:open_spec([[
def abs(n: BigInt): BigInt = {
  if (n < 0) -n
  else n + 0
}.ensuring(r => r >= 0)]])
  editor:await_signs({ '✓ abs' })
  editor:command('Consequent goal')
  for place, part in pairs({ ['-n'] = 'r == -n', ['n + 0'] = 'r == n + 0' }) do
    editor:go_to(place)
    editor:await_in_other_window(part)
  end
  editor:command('Consequent goal')
  assert(editor:lua('return vim.fn.winnr("$")') == 1)
end

tests['an unneeded require is dimmed and removed'] = function(editor)
  editor:open_spec('def next(n: BigInt): BigInt = { require(n > 0); n + 1 }.ensuring(_ > n)')
  editor:await_diagnostics({ 'unneeded: require(n > 0)' })
  assert(editor:lua('return vim.diagnostic.get(0)[1]._tags.unnecessary'))
  editor:apply_action('require', 'Remove this')
  editor:await_in_buffer('{ n + 1 }')
end

return tests
