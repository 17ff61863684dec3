--- Keeps each buffer's latest `consequent/status` in `b:consequent_declarations`.
local signs = require('consequent.signs')

local M = {}

---@class consequent.Declaration
---@field name string
---@field range lsp.Range of the name
---@field fullRange lsp.Range
---@field verdict string
---@field causedElsewhere? boolean whether only another definition's fault keeps it from being read

---@param buffer integer
---@param declarations consequent.Declaration[]
local function show(buffer, declarations)
  vim.b[buffer].consequent_declarations = declarations
  signs.draw(buffer, declarations)
  vim.api.nvim_exec_autocmds('User', {
    pattern = 'ConsequentStatus',
    modeline = false,
    data = { buf = buffer },
  })
  vim.cmd('redrawstatus!')
end

--- Looks among the client's own buffers, since `vim.uri_to_bufnr` would create a missing one.
---@param client vim.lsp.Client
---@param uri string
---@return integer?
local function attached_buffer(client, uri)
  local path = vim.uri_to_fname(uri)
  return vim.iter(vim.tbl_keys(client.attached_buffers)):find(function(buffer)
    return vim.api.nvim_buf_is_loaded(buffer)
      and vim.uri_to_fname(vim.uri_from_bufnr(buffer)) == path
  end)
end

---@param status { uri: string, declarations: consequent.Declaration[] }
---@param client_id integer
function M.receive(status, client_id)
  local client = vim.lsp.get_client_by_id(client_id)
  local buffer = client and attached_buffer(client, status.uri)
  if buffer then
    vim.b[buffer].consequent_client = client_id
    show(buffer, status.declarations)
  end
end

vim.api.nvim_create_autocmd('LspDetach', {
  group = vim.api.nvim_create_augroup('consequent.status', {}),
  desc = 'Remove the verdicts of a server that has left',
  callback = function(event)
    if vim.b[event.buf].consequent_client == event.data.client_id then
      show(event.buf, {})
    end
  end,
})

return M
