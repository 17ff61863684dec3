--- The command `:Consequent`, which checks something again or shows the goal.
local M = {}

--- By the word after `:Consequent`, the server's command.
local server_commands = {
  again = 'consequent.checkAgain',
  longer = 'consequent.checkWithLargerBudget',
  workspace = 'consequent.checkWorkspace',
}

---@param typed string
local function complete(typed)
  local words = vim.tbl_filter(function(word)
    return vim.startswith(word, typed)
  end, { 'goal', unpack(vim.tbl_keys(server_commands)) })
  table.sort(words)
  return words
end

---@param word string
function M.run(word)
  local command = server_commands[word]
  local client = vim.lsp.get_clients({ name = 'consequent', bufnr = 0 })[1]
  if word == 'goal' then
    require('consequent.goal').toggle()
  elseif not command then
    vim.notify('Give one of: ' .. table.concat(complete(''), ', '), vim.log.levels.ERROR)
  elseif not client then
    vim.notify('Consequent is not running in this buffer', vim.log.levels.WARN)
  else
    local at = vim.lsp.util.make_position_params(0, client.offset_encoding)
    local arguments = { at.textDocument.uri, at.position }
    client:exec_cmd({ title = word, command = command, arguments = arguments }, { bufnr = 0 })
  end
end

vim.api.nvim_create_user_command('Consequent', function(given)
  M.run(given.args)
end, { nargs = 1, complete = complete, desc = 'Show the goal, or check something again' })

return M
