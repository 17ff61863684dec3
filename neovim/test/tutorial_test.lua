--- A reader follows docs/tutorial.md, with its files and its keys.
local tests = {}

local function save_example(editor, file, name)
  local path = vim.fs.dirname(editor.plugin) .. '/docs/tutorial.md'
  for block in table.concat(vim.fn.readfile(path), '\n'):gmatch('```scala\n(.-)```') do
    if block:find('def ' .. name, 1, true) then
      return editor:open(file, block)
    end
  end
  error('the tutorial does not define ' .. name)
end

local function read_failure(editor, message)
  editor.await(true, function()
    return #editor:diagnostics() > 0
  end)
  editor:press(']d')
  editor:press('<C-w>d')
  editor:await_in_other_window(message)
  editor:command('fclose!')
end

local function find_a_bug(editor)
  save_example(editor, 'second.scala', 'second')
  editor:await_signs({ '✗ second' })
  read_failure(editor, 'xs = List(0)')
  editor:apply_action(nil, 'Add the precondition')
  editor:await_in_buffer('xs.tail.nonEmpty')
  editor:await_signs({ '✓ second' })
end

local function say_what_a_function_returns(editor)
  save_example(editor, 'drop.scala', 'drop')
  editor:await_signs({ '✗ drop' })
  read_failure(editor, '`drop` returns `List(0)`')
  editor:apply_action(nil, "Show the counterexample's run")
  editor:await_in_buffer('drop(n = 0, xs = List(0))')
  editor:press('<C-o>')
  editor:replace('ys.length == n', 'ys.length == xs.length - n')
  editor:await_signs({ '✓ drop' })
  editor:ask('hover', 'drop[T]', 'Why it holds')
end

local function check_a_loop(editor)
  save_example(editor, 'largest.scala', 'largest')
  editor:await_signs({ '✗ largest' })
  read_failure(editor, 'in iteration 1')
  editor:replace('i <= a.length', 'i < a.length')
  editor:await_signs({ '✓ largest' })
  editor:ask('hover', 'while', 'inferred this invariant')
  editor:apply_action('while', 'Write the inferred invariant')
  editor:await_in_buffer(').invariant(')
  editor:await_signs({ '✓ largest' })
end

local function read_a_goal(editor)
  save_example(editor, 'count.scala', 'count')
  editor:await_signs({ '? count' })
  read_failure(editor, 'too weak')
  editor:command('Consequent goal')
  editor:await_in_other_window('induction hypothesis')
  editor:apply_action(nil, 'Strengthen the postcondition')
  editor:await_signs({ '✓ count' })
  editor:command('Consequent goal')
  assert(editor:other_windows() == '')
end

local function let_the_checker_find_a_lemma(editor)
  save_example(editor, 'reverse.scala', 'reverses')
  editor:await_signs({ '✓ onto', '✓ reverses' })
  editor:ask('hover', 'reverses', 'xs.reverse ++ ys')
  editor:apply_action('reverses', 'Write the lemma that this proof found')
  editor:await_signs({ '✓ onto', '✓ reverses', '✓ reversesLemma' })
end

local function go_to_what_a_proof_rests_on(editor)
  editor:go_to('onto(xs, Nil())')
  editor:press('<C-]>')
  editor.await_text('def onto', function()
    return editor:lua('return vim.api.nvim_get_current_line()')
  end)
end

local function check_everything(editor)
  editor:command('wall')
  editor:command('Consequent workspace')
  editor.await_text('in 5 files: 7 proved', function()
    return editor:lua([[return (vim.g.answer or '') .. vim.fn.execute('messages')]])
  end)
end

tests['the tutorial, from its first step to its last'] = function(editor)
  find_a_bug(editor)
  say_what_a_function_returns(editor)
  check_a_loop(editor)
  read_a_goal(editor)
  let_the_checker_find_a_lemma(editor)
  go_to_what_a_proof_rests_on(editor)
  check_everything(editor)
end

return tests
