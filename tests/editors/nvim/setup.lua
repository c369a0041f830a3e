-- Filetypes, syntax, help, health and settings.
local install = require("install")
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
  -- The tags of a copy, so that none are written into the checkout.
  local copy = vim.fn.tempname()
  vim.fn.mkdir(copy .. "/doc", "p")
  assert(vim.uv.fs_copyfile(vim.api.nvim_get_runtime_file("doc/bnf.txt", false)[1], copy .. "/doc/bnf.txt"))
  vim.opt.runtimepath:prepend(copy)
  vim.cmd.helptags(copy .. "/doc")
  local commands = vim.fn.getcompletion("Bnf", "command")
  t.equal(#commands, 8)
  for _, command in ipairs(commands) do
    vim.cmd.help(":" .. command)
    t.equal(vim.fn.expand("%:t"), "bnf.txt")
  end
end)

t.test(":checkhealth finds the server", function()
  t.eventually(health, "OK bnf-lsp ")
end)

t.test("a bnf-lsp.toml takes effect when it is written", function()
  t.open("sums.bnf")
  local grammar = vim.api.nvim_get_current_buf()
  vim.cmd.split(vim.fn.fnameescape(vim.fn.expand("%:p:h") .. "/bnf-lsp.toml"))
  t.press('itarget = "slr1"<Esc>')
  t.saved()
  t.eventually(function()
    return require("bnf").status(grammar)
  end, "SLR(1) ✓")
end)

t.test("a buffer without a name is left alone until it has one", function()
  vim.cmd("enew | setfiletype bnf")
  t.press("iE -> E + n | n<Esc>")
  local buffers = vim.api.nvim_list_bufs()
  vim.cmd("BnfTable")
  t.eventually(t.said, "needs a name")
  vim.wait(300)
  t.equal({ vim.api.nvim_list_bufs(), vim.lsp.get_clients({ bufnr = 0, _uninitialized = true }) }, { buffers, {} })
  vim.cmd("silent file " .. vim.fn.tempname() .. ".bnf")
  t.eventually(t.codes, { "left-recursion" })
end)

t.test("the manual's recipe installs the plugin from a git URL", function()
  install.check("init.lua", install.recipe("lua\nlocal folder"), "helptags ALL")
end)

t.test(":BnfExplain shows the manual's page for the finding under the cursor", function()
  t.open("sums.bnf")
  t.press("]d")
  vim.cmd("BnfExplain")
  t.equal(vim.fn.getline(1), "## `left-recursion`")
  t.press("q")
  t.equal(vim.fn.expand("%:t"), "sums.bnf")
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
