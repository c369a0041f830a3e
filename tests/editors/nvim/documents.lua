-- Markdown fences, the files of other tools, and imports.
local t = require("harness")

---@return integer
local function clients()
  return #vim.lsp.get_clients({ bufnr = 0, _uninitialized = true })
end

t.test("a Markdown fence gets diagnostics, hovers and fixes", function()
  t.open("spec.md")
  local expected = t.saved()
  t.equal({ vim.bo.filetype, t.codes(), vim.diagnostic.get(0)[1].lnum }, { "markdown", { "left-recursion" }, 5 })
  t.press("7GK")
  t.eventually(t.floating_text, [[**First** `{ "n" }`]])
  t.quick_fix("left recursion")
  expected[6] = "<sum> ::= <term> <sum'>"
  table.insert(expected, 7, [[<sum'> ::= "+" <term> <sum'> | ""]])
  t.equal(t.saved(), expected)
end)

t.test("gq still wraps a paragraph of Markdown", function()
  t.open("spec.md")
  vim.bo.textwidth = 10
  t.press("3Ggqq")
  t.equal(vim.fn.getline(3, 4), { "A sum adds", "terms." })
end)

t.test("Markdown is served again after :edit", function()
  t.open("spec.md")
  vim.cmd("silent edit")
  t.press("6Gdd")
  t.eventually(clients, 1)
  t.eventually(t.codes, {})
end)

t.test("Markdown is left alone until it has a grammar's fence", function()
  t.edit("notes.md")
  t.equal(vim.wait(200, function()
    return clients() > 0
  end), false)
  vim.bo.formatoptions = ""
  t.press("Go> ~~~ABNF<CR>> size = 1*DIGT<Esc>")
  t.eventually(t.codes, { "undefined-symbol" })
  vim.cmd("silent undo")
  t.eventually(t.codes, {})
  t.eventually(require("bnf").status, "")
end)

t.test("the files of tools are served", function()
  local names = { antlr4 = "Words.g4", lark = "words.lark", gbnf = "words.gbnf", yacc = "words.ypp" }
  for filetype, name in pairs(names) do
    t.open(name)
    t.equal(vim.bo.filetype, filetype)
  end
end)

t.test("a filetype that another plugin gives is kept", function()
  vim.filetype.add({ extension = { lark = "other" } })
  t.edit("words.lark")
  t.equal(vim.bo.filetype, "other")
  vim.cmd("autocmd BufRead *.gbnf ++once setfiletype later")
  t.edit("words.gbnf")
  t.equal(vim.bo.filetype, "later")
end)

t.test("CTRL-] leads into an import, and an edit there updates the importer", function()
  t.open("date.abnf")
  local importer = vim.api.nvim_get_current_buf()
  vim.fn.writefile({ "label = 1*ALPHA" }, vim.fn.expand("%:p:h") .. "/base.abnf")
  vim.bo.formatoptions = ""
  t.press("ggdGi; bnf-lsp: import=base.abnf<CR>ref = label<Esc>")
  t.press("<C-]>")
  t.equal(vim.fn.expand("%:t"), "base.abnf")
  t.press("ix<Esc>")
  t.eventually(function()
    return (vim.diagnostic.get(importer)[1] or {}).code
  end, "undefined-symbol")
end)
