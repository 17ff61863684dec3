--- Diagnostics, signs, hover and settings, with the real server.
local tests = {}

local drop = [[
def drop[T](n: BigInt, xs: List[T]): List[T] = {
  if (n <= 0) xs
  else xs match {
    case Nil() => Nil[T]()
    case Cons(_, ys) => drop(n - 1, ys)
  }
}.ensuring { zs =>
  zs.isSuffixOf(xs) && ((n >= 0 && xs.length >= n) ==> (zs.length == xs.length - n))
}
]]

local successor = 'def next(n: Int): Int = n + 1'

tests['a bug gets a diagnostic and a sign, and its fix clears them'] = function(editor)
  editor:open_spec((drop:gsub('n %- 1', 'n - 2')))
  editor:await_signs({ '✗ drop' })
  editor:await_diagnostics({
    'refuted: (n >= 0 && xs.length >= n) ==> (zs.length == xs.length - n)',
  })
  editor.await_text('xs = List(', function()
    return editor:lua('return vim.diagnostic.get(0)[1].message')
  end)
  editor:replace('n - 2', 'n - 1')
  editor:await_signs({ '✓ drop' })
  editor:await_diagnostics({})
end

tests['hover shows projections, or a counterexample'] = function(editor)
  editor:open_spec(drop)
  editor:await_signs({ '✓ drop' })
  editor:ask('hover', 'ensuring', 'σ(')
  editor:replace('n - 1', 'n - 2')
  editor:await_signs({ '✗ drop' })
  editor:ask('hover', 'ensuring', 'xs = List(')
end

tests['each mark has a sign and a count'] = function(editor)
  editor:open_spec([[
def weight(n: BigInt): BigInt = ???
def wrong(n: BigInt): Boolean = { n > 0 }.holds
def right(n: BigInt): Boolean = { n + 1 > n }.holds
def alsoRight: Boolean = true.holds
def floating(x: Double): Double = x
]])
  editor:await_signs({ '◇ weight', '✗ wrong', '✓ right', '✓ alsoRight', '✗ floating' })
  editor:follow_manual('statusline')
  editor.await_text('✗ 2 ✓ 2 ◇ 1', function()
    return editor:lua('return vim.api.nvim_eval_statusline(vim.o.statusline, {}).str')
  end)
end

tests['signs can be changed and turned off'] = function(editor)
  editor:follow_manual('consequent_signs')
  editor:open_spec('def claim: Boolean = true.holds')
  editor:await_signs({ '+ claim' })
  editor:lua('vim.g.consequent_signs = false')
  editor:replace('true', 'false')
  editor:await_signs({})
end

tests['signs leave with the import, and with the server'] = function(editor)
  editor:open('Lemma.scala', 'import stainless.lang._\ndef claim: Boolean = false.holds')
  editor:await_signs({ '✗ claim' })
  editor:replace('stainless.lang', 'scala.util')
  editor:await_signs({})
  editor:await_diagnostics({})
  editor:command('undo')
  editor:await_signs({ '✗ claim' })
  editor:lua([[vim.lsp.get_clients({ name = 'consequent' })[1]:stop()]])
  editor:await_signs({})
end

tests['names and text beyond ASCII keep their places'] = function(editor)
  editor:open(
    'größe #1 [a].spec.scala',
    'def größe(é: BigInt): BigInt = { /* 😀 */ é }.ensuring(r => r > é)'
  )
  editor:await_signs({ '✗ größe' })
  editor:await_diagnostics({ 'refuted: r > é' })
end

tests['settings reach the server'] = function(editor)
  editor:open_spec(successor)
  editor:await_signs({ '✗ next' })
  editor:lua([[vim.lsp.get_clients({ name = 'consequent' })[1]:stop()]])
  editor:await_signs({})
  editor:follow_manual('overflowChecks')
  editor:command('edit')
  editor:await_signs({ '✓ next' })
end

tests['code lenses and inlay hints follow the verdicts'] = function(editor)
  local function virtual_text()
    return editor:lua([[
      local marks = vim.api.nvim_buf_get_extmarks(0, -1, 0, -1, { details = true })
      local hints = vim.lsp.inlay_hint.get({ bufnr = 0 })
      return vim.inspect({ marks, hints })
    ]])
  end
  editor:follow_manual('codelens')
  editor:open_spec(successor)
  editor.await_text('refuted', virtual_text)
  editor.await_text('2147483647', virtual_text)
  editor:replace('n + 1', 'n')
  editor.await_text('proved', virtual_text)
end

return tests
