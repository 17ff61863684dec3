--- The few marks that stand for the many verdicts, in the sign column and the status line.
local M = {}

---@class consequent.Mark
---@field name string its key in `vim.g.consequent_signs`
---@field text string
---@field highlight string
---@field link string the highlight's default

--- In the order in which they need attention.
---@type consequent.Mark[]
M.all = {
  { name = 'failing', text = '✗', highlight = 'ConsequentFailing', link = 'DiagnosticSignError' },
  { name = 'unknown', text = '?', highlight = 'ConsequentUnknown', link = 'DiagnosticSignWarn' },
  { name = 'running', text = '…', highlight = 'ConsequentRunning', link = 'Comment' },
  { name = 'waiting', text = '○', highlight = 'ConsequentWaiting', link = 'Comment' },
  { name = 'proved', text = '✓', highlight = 'ConsequentProved', link = 'DiagnosticSignOk' },
  { name = 'trusted', text = '◇', highlight = 'ConsequentTrusted', link = 'DiagnosticSignInfo' },
}

-- A mark is `failing` where the declaration's diagnostic is an error.
local mark_of_verdict = {
  refuted = 'failing',
  unsupported = 'failing',
  error = 'failing',
  running = 'running',
  waiting = 'waiting',
  proved = 'proved',
  solvable = 'proved',
  unsolvable = 'proved',
  trusted = 'trusted',
}

for _, mark in ipairs(M.all) do
  vim.api.nvim_set_hl(0, mark.highlight, { link = mark.link, default = true })
end

---@param mark consequent.Mark
---@param declarations consequent.Declaration[]
---@return consequent.Declaration[]
function M.select(mark, declarations)
  return vim.tbl_filter(function(declaration)
    local name = not declaration.causedElsewhere and mark_of_verdict[declaration.verdict]
    return (name or 'unknown') == mark.name
  end, declarations)
end

--- Whether `text` can be a sign: Neovim takes one or two cells.
function M.fits(text)
  return type(text) == 'string' and text ~= '' and vim.fn.strdisplaywidth(text) <= 2
end

--- The user's text for a mark if it fits, or else ours.
---@param mark consequent.Mark
function M.text(mark)
  local chosen = vim.g.consequent_signs
  return type(chosen) == 'table' and M.fits(chosen[mark.name]) and chosen[mark.name] or mark.text
end

return M
