-- The plugin's commands and status line.
local t = require("harness")
local status = require("bnf").status

t.test("the status line has the notation and classes", function()
  t.open("sums.bnf")
  local line = vim.api.nvim_eval_statusline("%{v:lua.require'bnf'.status()}", {}).str
  t.equal(line, "textbook (tokens)  LL(1) ✗  LALR(1) ✓")
  t.press("ggdGiE → E x<Esc>")
  t.eventually(status, "no sentences")
  vim.cmd("enew!")
  t.equal(status(), "")
end)

t.test("the status line has the classes behind the lexer", function()
  t.open("sums.bnf")
  vim.api.nvim_buf_set_lines(0, 0, -1, true, { '<tags> ::= "tags" <name>*', "<name> ::= [a-z]+" })
  t.eventually(status, "(tokens)  LL(1) ✓  LALR(1) ✓")
end)

t.test("a yacc grammar is fine by precedence", function()
  t.open("precedence.y")
  t.equal(status(), "yacc (tokens)  LALR(1) ✓ by precedence")
end)

t.test("an early stage keeps the last classes, and the last stage does not", function()
  t.open("sums.bnf")
  local function receive(stage)
    local classes = { ll1 = true, lalr1 = vim.NIL }
    require("bnf.status").receive(
      { uri = vim.uri_from_bufnr(0), stage = stage, notation = "bnf", target = "all", classes = classes },
      require("bnf.server").client(0).id
    )
  end
  receive("rules")
  t.equal(status(), "bnf (tokens)  LL(1) ✓  LALR(1) ✓")
  receive("done")
  t.equal(status(), "bnf  LL(1) ✓")
end)

t.test(":BnfTarget writes the target into the file", function()
  t.open("sums.bnf")
  vim.cmd("BnfTarget slr1")
  t.eventually(status, "textbook (tokens)  SLR(1) ✓")
  t.eventually(t.text, "bnf-lsp: target=slr1")
end)

t.test(":BnfReport opens a page of the unsaved text", function()
  t.open("sums.bnf")
  t.press("GA | unsaved<Esc>")
  local page
  vim.ui.open = function(path)
    page = table.concat(vim.fn.readfile(path), "\n")
  end
  vim.cmd("BnfReport")
  t.eventually(function()
    return page
  end, "unsaved")
end)

t.test(":BnfReport replaces a file only with !", function()
  t.open("sums.bnf")
  local path = vim.fn.tempname() .. " report.html"
  vim.fn.writefile({ "mine" }, path)
  vim.cmd("BnfReport " .. vim.fn.fnameescape(path))
  t.eventually(t.said, "add !")
  t.equal(vim.fn.readfile(path), { "mine" })
  vim.cmd("BnfReport! " .. vim.fn.fnameescape(path))
  t.eventually(function()
    return table.concat(vim.fn.readfile(path))
  end, "</html>")
end)

t.test("a command outside a grammar says what to do", function()
  vim.cmd("BnfTable")
  t.eventually(t.said, "Open a grammar")
end)
