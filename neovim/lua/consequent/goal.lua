--- A window beside the code that shows the goal at the cursor.
local M = {}

local width = 60
-- A held key then makes one request, and not one for each step.
local pause_ms = 100
local hint = { 'Put the cursor in a function or a lemma.' }
local options = {
  wrap = true,
  linebreak = true,
  conceallevel = 2,
  winfixwidth = true,
  winfixbuf = true,
}

local group = 'consequent.goal'
local window ---@type integer?
local moves = 0 -- counted, so that a late answer does not replace a newer one

local function is_open()
  return window ~= nil and vim.api.nvim_win_is_valid(window)
end

---@param lines string[]
local function show(lines)
  local buffer = vim.api.nvim_win_get_buf(assert(window))
  vim.bo[buffer].modifiable = true
  vim.api.nvim_buf_set_lines(buffer, 0, -1, false, lines)
  vim.bo[buffer].modifiable = false
end

---@param move integer
local function ask(move)
  local client = vim.lsp.get_clients({ name = 'consequent', bufnr = 0 })[1]
  if move ~= moves or not (client and is_open()) then
    return
  end
  local at = vim.lsp.util.make_position_params(0, client.offset_encoding)
  local params = { command = 'consequent.goalAt', arguments = { at.textDocument.uri, at.position } }
  client:request('workspace/executeCommand', params, function(_, goal)
    if move == moves and is_open() then
      show(goal and vim.split(goal.markdown, '\n') or hint)
    end
  end, 0)
end

local function follow()
  moves = moves + 1
  local move = moves
  vim.defer_fn(function()
    ask(move)
  end, pause_ms)
end

local function open()
  local buffer = vim.api.nvim_create_buf(false, true)
  vim.bo[buffer].bufhidden = 'wipe'
  local layout = { split = 'right', width = width, style = 'minimal' }
  window = vim.api.nvim_open_win(buffer, false, layout)
  vim.bo[buffer].filetype = 'markdown'
  for name, value in pairs(options) do
    vim.wo[window][0][name] = value
  end
  pcall(vim.treesitter.start, buffer) -- it hides the fences, where there is a parser
  show(hint)

  local id = vim.api.nvim_create_augroup(group, {})
  local events = { 'CursorMoved', 'CursorMovedI', 'BufEnter' }
  vim.api.nvim_create_autocmd(events, { group = id, callback = follow })
  vim.api.nvim_create_autocmd('User', {
    group = id,
    pattern = 'ConsequentStatus',
    callback = follow,
  })
  vim.api.nvim_create_autocmd('BufWipeout', {
    group = id,
    buffer = buffer,
    callback = function()
      vim.api.nvim_clear_autocmds({ group = id })
    end,
  })
  follow()
end

function M.toggle()
  if is_open() then
    vim.api.nvim_win_close(assert(window), true)
  else
    open()
  end
end

return M
