local marks = require('consequent.marks')

local M = {}

local namespace = vim.api.nvim_create_namespace('consequent.signs')

-- Just below diagnostics, so that a tick never hides a warning.
local priority = 9

--- Replaces a buffer's signs with one beside the name of each declaration.
---@param buffer integer
---@param declarations consequent.Declaration[]
function M.draw(buffer, declarations)
  vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
  if vim.g.consequent_signs == false or vim.g.consequent_signs == 0 then
    return
  end
  local line_count = vim.api.nvim_buf_line_count(buffer)
  for _, mark in ipairs(marks.all) do
    for _, declaration in ipairs(marks.select(mark, declarations)) do
      local line = declaration.range.start.line
      -- The buffer may have shrunk while the status was on its way.
      if line < line_count then
        vim.api.nvim_buf_set_extmark(buffer, namespace, line, 0, {
          sign_text = marks.text(mark),
          sign_hl_group = mark.highlight,
          priority = priority,
          invalidate = true,
        })
      end
    end
  end
end

return M
