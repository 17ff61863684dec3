--- A Neovim in a child process, with a temporary home, driven as a user drives it.
local Editor = {}
Editor.__index = Editor

-- Tests wait for conditions. This only ends a test that has already failed.
local patience_ms = 60000

---@param plugin string the plugin's folder
function Editor.start(plugin)
  local home = vim.fn.tempname()
  vim.fn.mkdir(home, 'p')
  local self = setmetatable({ plugin = plugin, home = vim.uv.fs_realpath(home) }, Editor)
  -- A busy machine must not turn a proof into a timeout.
  self:write('consequent.toml', 'timeout = 120')
  self.channel = vim.fn.jobstart({ vim.v.progpath, '--clean', '-n', '--headless', '--embed' }, {
    rpc = true,
    cwd = home,
    clear_env = true,
    env = { HOME = home, LANG = 'C.UTF-8', PATH = vim.fs.dirname(plugin) .. '/.venv/bin' },
  })
  return self
end

function Editor:lua(code, ...)
  return vim.rpcrequest(self.channel, 'nvim_exec_lua', code, { ... })
end

function Editor:command(command)
  vim.rpcrequest(self.channel, 'nvim_command', command)
end

--- Types keys in normal mode, such as `<C-w>d`.
function Editor:press(keys)
  vim.rpcrequest(self.channel, 'nvim_input', keys)
  self:lua('return') -- which is answered after the keys have been read
end

--- The text of all windows but the current one.
function Editor:other_windows()
  return self:lua([[
    local lines = {}
    for _, window in ipairs(vim.api.nvim_list_wins()) do
      if window ~= vim.api.nvim_get_current_win() then
        vim.list_extend(lines, vim.fn.getbufline(vim.fn.winbufnr(window), 1, '$'))
      end
    end
    return table.concat(lines, '\n')
  ]])
end

function Editor:await_in_other_window(part)
  self.await_text(part, function()
    return self:other_windows()
  end)
end

function Editor:add_plugin()
  self:lua('vim.opt.runtimepath:append(...)', self.plugin)
end

--- Runs the Lua block of docs/editors.md that holds `phrase`.
function Editor:follow_manual(phrase)
  local repository = vim.fs.dirname(self.plugin)
  local manual = table.concat(vim.fn.readfile(repository .. '/docs/editors.md'), '\n')
  for block in manual:gmatch('```lua\n(.-)```') do
    if block:find(phrase, 1, true) then
      return self:lua(table.concat(vim.split(block, '/path/to/consequent'), repository))
    end
  end
  error('the manual has no example with ' .. phrase)
end

function Editor:write(name, text)
  local path = vim.fs.joinpath(self.home, name)
  vim.fn.writefile(vim.split(text, '\n', { trimempty = true }), path)
  return path
end

--- Sets the plugin up as the manual says, and opens a file.
function Editor:open(name, text)
  self:follow_manual('vim.lsp.enable')
  self:command('edit ' .. vim.fn.fnameescape(self:write(name, text)))
end

function Editor:open_spec(members)
  self:open(
    'Specs.scala',
    'import stainless.lang._\nimport stainless.collection._\nimport consequent._\n' .. members
  )
end

function Editor:text()
  return self:lua([[return table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, true), '\n')]])
end

--- Puts the cursor on the first occurrence of `text`.
function Editor:go_to(text)
  self:lua(
    [[
      vim.fn.cursor(1, 1)
      assert(vim.fn.search('\\V\\C' .. ..., 'cW') > 0, 'not in the buffer: ' .. ...)
    ]],
    text
  )
end

function Editor:replace(text, replacement)
  self:go_to(text)
  self:lua(
    [[
      local text, replacement = ...
      local row, column = vim.fn.line('.') - 1, vim.fn.col('.') - 1
      vim.api.nvim_buf_set_text(0, row, column, row, column + #text, vim.split(replacement, '\n'))
    ]],
    text,
    replacement
  )
end

--- Our signs from the top down, each with the name that its line defines: `✓ drop`.
function Editor:signs()
  return self:lua([[
    local namespace = vim.api.nvim_create_namespace('consequent.signs')
    return vim.tbl_map(function(mark)
      local name = vim.fn.getline(mark[2] + 1):match('def ([^%[(: ]+)')
      return vim.trim(mark[4].sign_text or '') .. ' ' .. tostring(name)
    end, vim.api.nvim_buf_get_extmarks(0, namespace, 0, -1, { details = true }))
  ]])
end

--- Each diagnostic as its code and the text that it underlines: `refuted: xs.head`.
function Editor:diagnostics()
  return self:lua([[
    return vim.tbl_map(function(it)
      local ok, lines = pcall(vim.api.nvim_buf_get_text, 0, it.lnum, it.col, it.end_lnum, it.end_col, {})
      return ('%s: %s'):format(it.code, ok and table.concat(lines, '\n') or '')
    end, vim.diagnostic.get(0))
  ]])
end

--- Waits until `look()` returns `expected`.
function Editor.await(expected, look)
  local seen
  local matched = vim.wait(patience_ms, function()
    seen = look()
    return vim.deep_equal(seen, expected)
  end, 20)
  assert(matched, ('expected %s, saw %s'):format(vim.inspect(expected), vim.inspect(seen)))
end

--- Waits until the text that `look()` returns holds `part`.
function Editor.await_text(part, look)
  Editor.await(part, function()
    local text = look()
    return text:find(part, 1, true) and part or text
  end)
end

function Editor:await_signs(expected)
  self.await(expected, function()
    return self:signs()
  end)
end

function Editor:await_diagnostics(expected)
  self.await(expected, function()
    return self:diagnostics()
  end)
end

--- Waits until the current buffer holds `part`.
function Editor:await_in_buffer(part)
  self.await_text(part, function()
    return self:text()
  end)
end

--- Calls `vim.lsp.buf[feature]` at `place`, or else at the cursor, until the answer holds `part`.
--- An answer has what the server knew in time, and it has more when asked again. `vim.g.answer` is
--- nil while one is awaited.
function Editor:ask(feature, place, part)
  if place then
    self:go_to(place)
  end
  self:lua([[
    vim.g.answer = ''
    vim.notify = function(nothing_found)
      vim.g.answer = nothing_found
    end
  ]])
  local last = ''
  self.await_text(part, function()
    last = self:lua(
      [[
        local feature, part, last = ...
        local window = vim.b.lsp_floating_preview
        if window and vim.api.nvim_win_is_valid(window) then
          vim.g.answer = table.concat(vim.fn.getbufline(vim.fn.winbufnr(window), 1, '$'), '\n')
          vim.api.nvim_win_close(window, true)
        end
        local answer = vim.g.answer
        if answer and not answer:find(part, 1, true) then
          vim.g.answer = nil
          vim.lsp.buf[feature]()
        end
        return answer or last
      ]],
      feature,
      part,
      last
    )
    return last
  end)
end

--- Picks the code action at `place` whose title holds `part`.
function Editor:apply_action(place, part)
  self:lua(
    [[
      local part = ...
      vim.ui.select = function(items, options, choose)
        vim.g.answer = table.concat(vim.tbl_map(options.format_item, items), '\n')
        choose(vim.iter(items):find(function(item)
          return options.format_item(item):find(part, 1, true)
        end))
      end
    ]],
    part
  )
  self:ask('code_action', place, part)
end

function Editor:server_log()
  local log = vim.fs.find('lsp.log', { path = self.home })[1]
  return log and table.concat(vim.fn.readfile(log), '\n') or ''
end

function Editor:quit()
  vim.rpcnotify(self.channel, 'nvim_command', 'qall!')
  vim.fn.jobwait({ self.channel }, patience_ms)
  vim.fn.jobstop(self.channel)
  vim.fn.delete(self.home, 'rf')
end

return Editor
