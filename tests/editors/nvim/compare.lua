-- :BnfDiff, and the proof of unambiguity in the status line.
local t = require("harness")

---@return string
local function answer()
  return t.text(vim.fn.winbufnr(vim.fn.winnr("j")))
end

t.test(":BnfDiff compares the buffer with its saved file", function()
  t.open("sums.bnf")
  local windows = vim.fn.winnr("$")
  vim.api.nvim_buf_set_lines(0, 0, 1, true, { "E → T R", "R → + T R | ε" })
  vim.cmd("BnfDiff")
  t.eventually(answer, "equal: it is proved")
  vim.api.nvim_buf_set_lines(0, 1, 2, true, { "R → + T | ε" })
  vim.cmd("BnfDiff saved")
  t.eventually(answer, "id + id + id\nIt needs `E → E + T`, in line 1.")
  t.equal(vim.fn.winnr("$"), windows + 1)
  t.press("<C-w>jq")
  t.equal(vim.fn.winnr("$"), windows)
end)

t.test(":BnfDiff HEAD compares it with the last commit, or says why not", function()
  t.open("sums.bnf")
  vim.cmd("BnfDiff HEAD")
  t.eventually(t.said, "cannot read sums.bnf from HEAD")
  for _, words in ipairs({ "init -q", "add .", "-c user.name=test -c user.email= commit -qm first" }) do
    t.equal(vim.system(vim.split("git " .. words, " "), { cwd = vim.fn.expand("%:p:h") }):wait().code, 0)
  end
  vim.api.nvim_buf_set_lines(0, 2, 2, true, { "T → - T" })
  t.saved()
  vim.cmd("BnfDiff HEAD")
  t.eventually(answer, "- id\nIt needs `T → - T`, in line 3.")
end)

t.test("the status line says when a grammar in no class is unambiguous", function()
  t.open("lookahead.bnf")
  t.equal(require("bnf").status(), "textbook (tokens)  LL(1) ✗  LALR(1) ✗  unambiguous")
end)
