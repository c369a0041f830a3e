-- Filetypes, syntax, help, health and settings.
local t = require("harness")

---@param line integer
---@param text string
---@return string
local function syntax_of(line, text)
  return vim.fn.synIDattr(vim.fn.synID(line, assert(vim.fn.getline(line):find(text, 1, true)), 1), "name")
end

---@return string
local function health()
  vim.cmd("silent checkhealth bnf")
  return t.text()
end

t.test("each extension has a filetype, syntax and comments", function()
  t.open("markup.bnf")
  t.equal({ vim.bo.filetype, vim.bo.commentstring }, { "bnf", "# %s" })
  t.equal({ syntax_of(1, "<b>"), syntax_of(2, "<img>"), syntax_of(2, "src") }, { "bnfComment", "bnfHead", "bnfString" })
  t.open("list.ebnf")
  t.equal({ vim.bo.filetype, vim.bo.commentstring, syntax_of(1, "list") }, { "ebnf", "(* %s *)", "bnfHead" })
  t.open("date.abnf")
  t.equal({ vim.bo.filetype, vim.bo.commentstring, syntax_of(1, "comment") }, { "abnf", "; %s", "abnfComment" })
end)

t.test("comments follow the detected notation", function()
  t.open("sums.bnf")
  t.press([[ggdGia = "x", { "y" } ;<Esc>]])
  t.eventually(function()
    return vim.bo.commentstring
  end, "(* %s *)")
end)

t.test("every command has help", function()
  vim.cmd("silent! helptags ALL")
  local commands = vim.fn.getcompletion("Bnf", "command")
  t.equal(#commands, 4)
  for _, command in ipairs(commands) do
    vim.cmd.help(":" .. command)
    t.equal(vim.fn.expand("%:t"), "bnf.txt")
  end
end)

t.test(":checkhealth finds the server", function()
  t.eventually(health, "OK bnf-lsp ")
end)

---@param config vim.lsp.Config
local function reconfigure(config)
  vim.lsp.stop_client(vim.lsp.get_clients())
  t.eventually(vim.lsp.get_clients, {})
  vim.lsp.config("bnf_lsp", config)
end

t.test("settings reach the server", function()
  reconfigure({ settings = { bnf = { target = "lr0" } } })
  t.open("sums.bnf")
  t.eventually(require("bnf").status, "LR(0) ✓")
end)

t.test("a missing server gets advice", function()
  reconfigure({ cmd = { "no-such-bnf-lsp" } })
  t.edit("sums.bnf")
  t.eventually(t.said, "cargo install")
  t.eventually(health, "There is no program `no-such-bnf-lsp`")
end)
