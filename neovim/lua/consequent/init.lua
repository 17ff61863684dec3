local marks = require('consequent.marks')

local M = {}

--- The count of each mark, such as `✗ 1 ✓ 4`. Empty for a buffer without verdicts.
---@param buffer? integer the current one by default
---@return string
function M.statusline(buffer)
  local declarations = vim.b[buffer or 0].consequent_declarations or {}
  local counts = {}
  for _, mark in ipairs(marks.all) do
    local count = #marks.select(mark, declarations)
    if count > 0 then
      table.insert(counts, ('%s %d'):format(marks.text(mark), count))
    end
  end
  return table.concat(counts, ' ')
end

return M
