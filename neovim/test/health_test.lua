local tests = {}

local function check_health(editor, part)
  editor:command('checkhealth consequent')
  editor:await_in_buffer(part)
  return editor:text()
end

tests['health: a working set-up'] = function(editor)
  editor:open_spec('def claim: Boolean = true.holds')
  editor:await_signs({ '✓ claim' })
  local report = check_health(editor, 'OK Running for')
  assert(report:find('OK consequent %d+%.%d+%S* at '), report)
  assert(not report:find('WARNING') and not report:find('ERROR'), report)
end

tests['health: not enabled'] = function(editor)
  editor:add_plugin()
  check_health(editor, "Add vim.lsp.enable('consequent')")
end

tests['health: a missing server'] = function(editor)
  editor:lua('vim.env.PATH = ...', editor.home)
  editor:open_spec('')
  check_health(editor, 'ERROR The server `consequent` was not found')
  editor:await_in_buffer('pipx install /path/to/consequent')
end

for name, script in pairs({
  ['that fails'] = '#!/bin/sh\nexit 1',
  ['whose Python has gone'] = '#!/no/such/python',
}) do
  tests['health: a server ' .. name] = function(editor)
    local server = editor:write('broken', script)
    vim.fn.setfperm(server, 'rwx------')
    editor:add_plugin()
    editor:lua([[vim.lsp.config('consequent', { cmd = { ..., 'serve' } })]], server)
    check_health(editor, ('ERROR `%s --version` failed'):format(server))
  end
end

tests['health: signs that cannot be used'] = function(editor)
  editor:lua([[vim.g.consequent_signs = { proved = 'proved', prooved = '+' }]])
  editor:open_spec('def claim: Boolean = true.holds')
  editor:await_signs({ '✓ claim' })
  check_health(editor, 'proved must be one or two cells wide')
  editor:await_in_buffer('there is no mark `prooved`')
end

return tests
