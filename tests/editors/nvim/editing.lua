-- Standard LSP features, through Neovim's default keys.
local t = require("harness")

---@return string[]
local function codes()
  return vim.tbl_map(function(diagnostic)
    return diagnostic.code
  end, vim.diagnostic.get(0))
end

---@return string?
local function floating_text()
  local window = vim.b.lsp_floating_preview
  return window and t.text(vim.api.nvim_win_get_buf(window))
end

---Presses `gra` on the first finding, and takes the action whose title matches.
---@param pattern string
local function quick_fix(pattern)
  local before, titles = t.text(), nil
  vim.ui.select = function(items, options, choose)
    titles = vim.tbl_map(options.format_item, items)
    choose(vim.iter(items):find(function(item)
      return item.action.title:find(pattern)
    end))
  end
  local finding = vim.diagnostic.get(0)[1]
  vim.api.nvim_win_set_cursor(0, { finding.lnum + 1, finding.col })
  t.press("gra")
  t.eventually(function()
    return t.text() ~= before or titles
  end, true)
end

t.test("diagnostics appear, and follow an unsaved edit", function()
  t.open("sums.bnf")
  t.equal(codes(), { "left-recursion" })
  t.press("ccE → T + E | ε<Esc>")
  t.eventually(codes, {})
end)

t.test("K shows First and Follow", function()
  t.open("sums.bnf")
  t.press("jK")
  t.eventually(floating_text, "**First** `{ (, id }`")
  t.eventually(floating_text, "**Follow** `{ +, ), $ }`")
end)

t.test("K on an ambiguity draws both trees", function()
  t.open("ambiguous.bnf")
  t.press("2f<K")
  t.eventually(floating_text, "Ambiguous sentence")
  t.eventually(floating_text, "├─ <sum>")
end)

t.test("the quick fix removes left recursion", function()
  t.open("sums.bnf")
  quick_fix("left recursion")
  t.equal(t.saved(), { "E → T E'", "E' → + T E' | ε", "T → ( E ) | id" })
  t.eventually(codes, {})
end)

t.test("the quick fix left-factors", function()
  t.open("calls.bnf")
  t.equal(codes(), { "ll1-conflict" })
  quick_fix("[Ll]eft.factor")
  t.equal(t.saved(), { [[<call> ::= "f" <call'>]], [[<call'> ::= "(" ")" | "[" "]"]] })
  t.eventually(codes, {})
end)

t.test("grn renames every use", function()
  t.open("sums.bnf")
  vim.ui.input = function(_, answer)
    answer("Term")
  end
  t.press("jgrn")
  t.eventually(t.text, "Term")
  t.equal(t.saved(), { "E → E + Term | Term", "Term → ( E ) | id" })
end)
