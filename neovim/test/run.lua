--- Runs each test of this folder's `*_test.lua` in a Neovim of its own, as a user would start it.
---
---   nvim --clean -n --headless -l neovim/test/run.lua [PART OF A TEST'S NAME]
local folder = vim.fs.dirname(vim.fs.abspath(arg[0]))
package.path = folder .. '/?.lua;' .. package.path

local Editor = require('editor')

local passed, failed = 0, 0
for _, file in ipairs(vim.fn.glob(folder .. '/*_test.lua', true, true)) do
  for name, test in vim.spairs(dofile(file)) do
    if name:find(arg[1] or '', 1, true) then
      local editor = Editor.start(vim.fs.dirname(folder))
      local ok, failure = xpcall(function()
        test(editor)
        local complaint = editor:lua('return vim.v.errmsg')
        assert(complaint == '', complaint)
      end, debug.traceback)
      local report = ok and 'ok    ' .. name
        or table.concat({ 'FAIL  ' .. name, failure, editor:server_log() }, '\n')
      editor:quit()
      io.write(report, '\n')
      io.flush()
      passed, failed = passed + (ok and 1 or 0), failed + (ok and 0 or 1)
    end
  end
end
io.write(('%d passed, %d failed\n'):format(passed, failed))
os.exit(passed > 0 and failed == 0 and 0 or 1)
