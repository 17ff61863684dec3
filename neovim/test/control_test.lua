--- Choosing when and what to check, and files that change on disk.
local tests = {}

local imports = 'import stainless.lang._\n'
local lib = imports .. 'object Lib {\ndef inc(n: BigInt): BigInt = n + 1\n}'
local use = imports .. 'def grows(n: BigInt): Boolean = { Lib.inc(n) > n }.holds'

local function await_message(editor, part)
  editor.await_text(part, function()
    return editor:lua([[return vim.fn.execute('messages')]])
  end)
end

tests['an edit can wait for a save'] = function(editor)
  editor:follow_manual('checkOn')
  editor:open_spec('def claim(n: BigInt): Boolean = { n + 1 > n }.holds')
  editor:await_signs({ '✓ claim' })
  editor:replace('n + 1', 'n - 1')
  editor:await_signs({ '○ claim' })
  editor:command('write')
  editor:await_signs({ '✗ claim' })
end

tests['a declaration is checked again, and with a larger budget'] = function(editor)
  editor:write('consequent.toml', 'timeout = 0.1')
  editor:open_spec('def cubes(x: BigInt, y: BigInt, z: BigInt) = (x*x*x + y*y*y + z*z*z != 33).holds')
  editor:await_signs({ '? cubes' })
  editor:go_to('cubes')
  editor:command('Consequent again')
  await_message(editor, '`cubes` is unknown.')
  editor:command('Consequent longer')
  await_message(editor, 'with a budget of 0.4 s')
end

tests['the whole workspace is checked'] = function(editor)
  editor:write('Other.scala', imports .. 'def wrong: Boolean = false.holds')
  editor:open('Lib.scala', lib)
  editor:await_signs({ '✓ inc' })
  editor:command('Consequent workspace')
  await_message(editor, 'in 2 files: 1 proved, 1 refuted')
  editor.await(1, function()
    return editor:lua('return #vim.diagnostic.get()')
  end)
end

tests['a file that is deleted or moved on disk is followed'] = function(editor)
  local path = editor:write('Lib.scala', lib)
  editor:open('Plain.scala', 'object Plain')
  editor.await(1, function()
    return editor:lua('return #vim.lsp.get_clients()')
  end)
  vim.fn.rename(path, path .. '.bak')
  editor:command('edit ' .. editor:write('Use.scala', use))
  editor:await_signs({ '✗ grows' })
  vim.fn.mkdir(editor.home .. '/lib')
  vim.fn.rename(path .. '.bak', editor.home .. '/lib/Lib.scala')
  editor:await_signs({ '✓ grows' })
end

return tests
