require('consequent.commands')

---@type vim.lsp.Config
return {
  cmd = { 'consequent', 'serve' },
  filetypes = { 'scala' },
  root_markers = { 'consequent.toml', 'build.sbt', 'build.mill', '.git' },
  capabilities = { experimental = { consequentStatus = true } },
  handlers = {
    ['consequent/status'] = function(_, status, context)
      require('consequent.status').receive(status, context.client_id)
    end,
  },
}
