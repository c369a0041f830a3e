-- The live panel.
local t = require("harness")

---@return string?
local function panel()
  local buffer = vim.fn.bufnr("bnf://result")
  return vim.fn.bufwinid(buffer) ~= -1 and t.text(buffer) or nil
end

---@return string[] texts What is highlighted as current, in order.
local function current()
  local buffer, texts = vim.fn.bufnr("bnf://result"), {}
  for _, mark in ipairs(vim.api.nvim_buf_get_extmarks(buffer, -1, 0, -1, { details = true })) do
    if mark[4].hl_group == "BnfCurrent" then
      texts[#texts + 1] = vim.api.nvim_buf_get_text(buffer, mark[2], mark[3], mark[2], mark[4].end_col, {})[1]
    end
  end
  return texts
end

---Presses <CR> on the first match of a pattern of Vim's.
---@param pattern string
local function choose(pattern)
  t.press("gg")
  assert(vim.fn.search(pattern, "c") > 0, pattern)
  t.press("<CR>")
end

---@param text string
local function answer_with(text)
  vim.ui.input = function(_, answer)
    answer(text)
  end
  vim.ui.select = function(items, _, answer)
    answer(vim.iter(items):find(text))
  end
end

t.test("the panel takes the cursor, and q closes it", function()
  t.open("sums.bnf")
  vim.cmd("BnfTry id + id")
  t.eventually(panel, "└─ id")
  vim.cmd("BnfTry id + +")
  t.eventually(panel, "At column 6")
  t.equal(#vim.api.nvim_list_wins(), 2)
  t.press("q")
  t.equal({ #vim.api.nvim_list_wins(), vim.fn.expand("%:t") }, { 1, "sums.bnf" })
end)

t.test("an input has derivations, and can be for any rule or from a file", function()
  t.open("sums.bnf")
  vim.cmd("BnfTry id + id")
  t.eventually(panel, "Samples")
  choose("Leftmost")
  t.eventually(panel, "⇒ E + T\n⇒ T + T")
  choose("Rightmost")
  t.eventually(panel, "⇒ E + T\n⇒ E + id")
  answer_with("T")
  t.press("s")
  t.eventually(panel, "Input for T: id + id\n\nRejected")
  local path = vim.fn.tempname()
  vim.fn.writefile({ "( id", ")" }, path)
  answer_with(path)
  t.press("r")
  t.eventually(panel, "⇒ ( id )")
  vim.fn.writefile({ "\255" }, path)
  t.press("r")
  t.eventually(t.said, "is not UTF-8")
end)

t.test("an ambiguous input has two trees, and precedence puts the parser's first", function()
  t.open("ambiguous.bnf")
  vim.cmd("BnfTry n + n + n")
  t.eventually(panel, "Another reading")
  t.press("q")
  t.open("operators.y")
  vim.cmd("BnfTry NUM + NUM * NUM")
  t.eventually(panel, "`'*'` binds tighter than `'+'`")
  t.eventually(panel, "The parser's tree\ne\n├─ e\n│  └─ NUM\n├─ '+'")
  vim.cmd("BnfTry NUM < NUM < NUM")
  t.eventually(panel, "`%nonassoc`")
end)

t.test("a sample is one key from being an example", function()
  t.open("lists.bnf")
  local grammar = vim.api.nvim_get_current_buf()
  vim.cmd("BnfTry ( )")
  t.eventually(panel, "Samples")
  choose("reject:")
  t.eventually(function()
    return t.text(grammar)
  end, "# reject: ( )\nS →")
  choose([[^  \zs( x , x )]])
  t.eventually(panel, "Input: ( x , x )\n\nAccepted")
  choose("accept:")
  t.eventually(function()
    return t.text(grammar)
  end, "# accept: ( x , x )\nS →")
end)

t.test("the stepper goes forward and back, for LL(1) and for LR", function()
  t.open("lists.bnf")
  vim.cmd("BnfStep ( x )")
  t.eventually(panel, "Step 1 of 7: S → ( L )")
  t.press("4>")
  t.eventually(panel, "Stack  M ) $\nInput  ) $")
  t.equal(current(), { "LL(1)", "M", ")", "M → ε", "│  └─ M" })
  t.press("<lt>")
  t.eventually(panel, "Step 4 of 7: match x")
  choose("SLR(1)")
  t.eventually(panel, "Step 1 of 7: shift")
  t.press("99>")
  t.eventually(panel, "Step 7 of 7: accept")
end)

t.test("each kind of table is there, and follows the text", function()
  t.open("sums.bnf")
  vim.cmd("BnfTable")
  t.eventually(panel, "E → E + T")
  for _, kind in ipairs({ "LL(1)", "LR(0)", "SLR(1)", "LR(1)", "LALR(1)" }) do
    choose([[\V\<]] .. kind)
    t.eventually(current, { kind })
  end
  t.press("<C-w>pGA | unsaved<Esc>")
  t.eventually(panel, "T → unsaved")
  vim.cmd("vertical BnfTable ll1")
  t.equal(vim.fn.winlayout()[1], "row")
  vim.cmd("BnfTable nonsense")
  t.eventually(panel, "nonsense")
end)

t.test("a member of a set says why, with links, and the rule follows the cursor", function()
  t.open("lists.bnf")
  t.press("2G$")
  vim.cmd("BnfRule")
  t.eventually(panel, "M  nullable")
  choose([[^Follow *\zs)]])
  t.eventually(panel, "2. `M` ends `L`")
  choose("S → ( L )")
  t.equal({ vim.fn.expand("%:t"), vim.fn.line(".") }, { "lists.bnf", 1 })
  t.press("j")
  -- Without a screen, Neovim does not send this by itself.
  vim.cmd("doautocmd CursorMoved")
  t.eventually(panel, "Used by S M\nUses    M")
end)

t.test("a long set is cut with its operators first, and opens whole", function()
  t.open("empty.bnf")
  local words = {}
  for number = 1, 30 do
    words[number] = ('"word%d"'):format(number)
  end
  vim.api.nvim_set_current_line(('<s> ::= %s | "+"'):format(table.concat(words, " | ")))
  vim.cmd("BnfRule")
  t.eventually(panel, 'First   "+" "word1" ')
  assert(not panel():find("word30"))
  choose("all 31")
  t.eventually(panel, "word30")
end)

---Opens the stepper in a second Neovim, since this one has no screen to resize, and goes far into a parse.
---@param columns integer
---@param lines integer
---@return string layout
---@return string seen The lines of the panel that are in view.
local function stepper_on_screen(columns, lines)
  t.edit("lists.bnf")
  local size = ("set lines=%d columns=%d"):format(lines, columns)
  local command = { vim.v.progpath, "--embed", "--headless", "-n", "-c", size, vim.fn.expand("%:p") }
  local other = vim.fn.jobstart(command, { rpc = true })
  local function ask(expression)
    return vim.rpcrequest(other, "nvim_eval", expression)
  end
  for _, step in ipairs({
    { "", "get(b:, 'bnf_status', {})->get('stage', '')", "done" },
    { ":BnfStep ( x , x , x )<CR>", "getline(5)", "Step 1 " },
    { "12>", "getline(5)", "Step 13 " },
  }) do
    vim.rpcrequest(other, "nvim_input", step[1])
    t.eventually(function()
      return ask(step[2])
    end, step[3])
  end
  local layout, seen = ask("winlayout()[0]"), ask("getline('w0', 'w$')")
  vim.fn.jobstop(other)
  return layout, table.concat(seen, "\n")
end

t.test("on any screen, the stepper has the stack, the cell and the tree's growing end in view", function()
  for _, screen in ipairs({
    { columns = 160, lines = 50, layout = "row", has_the_root = true },
    { columns = 80, lines = 50, layout = "col", has_the_root = true },
    { columns = 100, lines = 36, layout = "col", has_the_root = false },
    { columns = 80, lines = 24, layout = "col", has_the_root = false },
  }) do
    local layout, seen = stepper_on_screen(screen.columns, screen.lines)
    t.equal(layout, screen.layout)
    assert(seen:find("Stack  M %) %$.*\nM .*M → ε.*The tree so far.*│              └─ M"), seen)
    t.equal(seen:find("The tree so far\nS\n") ~= nil, screen.has_the_root)
  end
end)

t.test("sentences and choices are broken to fit a narrow panel", function()
  t.open("operators.y")
  vim.cmd("vertical BnfTry NUM + NUM * NUM")
  t.eventually(panel, "Declared precedence")
  local above_the_trees = vim.split(assert(panel():match("(.-)The parser's tree")), "\n")
  t.equal(vim.tbl_filter(function(line)
    return vim.fn.strdisplaywidth(line) > vim.api.nvim_win_get_width(0)
  end, above_the_trees), {})
end)
