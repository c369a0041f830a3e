-- Standard LSP features, through Neovim's default keys.
local t = require("harness")

local codes, floating_text, quick_fix = t.codes, t.floating_text, t.quick_fix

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

t.test("K on a token has its precedence, in the file's own notation", function()
  t.open("precedence.y")
  t.press("4Gf+K")
  t.eventually(floating_text, "**Precedence** `%left, level 1 of 1`")
  t.eventually(floating_text, "sum : sum '+' sum")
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
