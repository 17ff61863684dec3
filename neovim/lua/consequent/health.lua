--- `:checkhealth consequent`
local marks = require('consequent.marks')

local M = {}

local health = vim.health
local version_timeout_ms = 20000

local install_advice = {
  'Install it from a clone: pipx install /path/to/consequent',
  'Or from its repository: pipx install git+URL',
  "Or say where it is: vim.lsp.config('consequent', { cmd = { '/path/to/bin/consequent', 'serve' } })",
}

local function check_enabled()
  -- Before Neovim 0.11.2 there is no way to ask.
  if not vim.lsp.is_enabled then
    return
  end
  if vim.lsp.is_enabled('consequent') then
    health.ok('Enabled for Scala files')
  else
    health.warn('Not enabled', "Add vim.lsp.enable('consequent') to init.lua")
  end
end

--- The same command with `--version` for `serve`, so that a wrapper such as `uv run` is tried too.
local function version_command(cmd)
  local serve = vim.fn.index(cmd, 'serve')
  return serve > 0 and vim.list_extend(vim.list_slice(cmd, 1, serve), { '--version' }) or nil
end

local function check_server()
  local cmd = vim.lsp.config.consequent.cmd
  if type(cmd) ~= 'table' then
    return health.info('`cmd` is a function, so the server was not tried')
  end
  if vim.fn.executable(cmd[1]) == 0 then
    return health.error(('The server `%s` was not found'):format(cmd[1]), install_advice)
  end
  local command = version_command(cmd)
  if not command then
    return health.warn('`cmd` lacks the argument `serve`, so the server was not tried')
  end
  -- A script whose interpreter has gone is executable, yet cannot be spawned.
  local spawned, result = pcall(function()
    return vim.system(command, { text = true }):wait(version_timeout_ms)
  end)
  if spawned and result.code == 0 then
    health.ok(('%s at %s'):format(vim.trim(result.stdout), vim.fn.exepath(cmd[1])))
  else
    local reason = spawned and vim.trim(result.stderr) or result
    health.error(('`%s` failed: %s'):format(table.concat(command, ' '), reason), install_advice)
  end
end

local function check_signs()
  local chosen = vim.g.consequent_signs
  for name, text in vim.spairs(type(chosen) == 'table' and chosen or {}) do
    local known = vim.iter(marks.all):any(function(mark)
      return mark.name == name
    end)
    if not known then
      health.warn(('vim.g.consequent_signs: there is no mark `%s`'):format(name))
    elseif not marks.fits(text) then
      health.warn(('vim.g.consequent_signs.%s must be one or two cells wide'):format(name))
    end
  end
end

local function report_clients()
  local clients = vim.lsp.get_clients({ name = 'consequent' })
  if #clients == 0 then
    health.info('Not running. It starts when a Scala file is opened')
  end
  for _, client in ipairs(clients) do
    health.ok('Running for ' .. (client.root_dir or 'files outside a project'))
  end
  health.info('Log: ' .. vim.lsp.log.get_filename())
end

function M.check()
  health.start('Consequent')
  if vim.fn.has('nvim-0.11') == 0 then
    return health.error('Neovim 0.11 or later is needed')
  end
  check_enabled()
  check_server()
  check_signs()
  report_clients()
end

return M
