if vim.g.loaded_bnf then
  return
end
vim.g.loaded_bnf = true

if vim.fn.has("nvim-0.11") == 0 then
  vim.notify("bnf-lsp needs Neovim 0.11 or later.", vim.log.levels.WARN)
  return
end

---@param words string[]
---@return fun(lead: string): string[]
local function completing(words)
  return function(lead)
    return vim.tbl_filter(function(word)
      return vim.startswith(word, lead)
    end, words)
  end
end

---@param name string
---@param action string A function of `bnf.commands`.
---@param options vim.api.keyset.user_command
local function command(name, action, options)
  vim.api.nvim_create_user_command(name, function(call)
    require("bnf.commands")[action](call)
  end, vim.tbl_extend("error", { nargs = "?" }, options))
end

local names = require("bnf.names")
command("BnfReport", "report", { desc = "Open or write the grammar's HTML report", complete = "file", bang = true })
command("BnfTable", "table", { desc = "Show a parse table", complete = completing(names.classes) })
command("BnfTry", "try", { desc = "Parse an input and show its tree" })
command("BnfStep", "step", { desc = "Step through the parse of an input" })
command("BnfRule", "rule", { desc = "Show a rule's whole sets, their reasons, and the rules around it" })
command("BnfExplain", "explain", { desc = "Show the manual's page for a finding" })
command("BnfDiff", "diff", { desc = "Say whether the language changed", complete = completing({ "saved", "HEAD" }) })
command("BnfTarget", "target", { desc = "Say which parser the grammar is for", complete = completing(names.targets) })

local group = vim.api.nvim_create_augroup("bnf", {})

vim.api.nvim_create_autocmd("BufWritePost", {
  group = group,
  pattern = "bnf-lsp.toml",
  callback = function(event)
    require("bnf.server").file_changed(vim.api.nvim_buf_get_name(event.buf))
  end,
})

-- A grammar without a name is left alone until `:file` or `:write` gives it one.
vim.api.nvim_create_autocmd({ "BufFilePost", "BufWritePost" }, {
  group = group,
  nested = true,
  callback = function(event)
    local server, filetype = require("bnf.server"), vim.bo[event.buf].filetype
    if not server.is_enabled() or server.client(event.buf) then
      return
    elseif filetype == "markdown" then
      require("bnf.markdown").watch(event.buf)
    elseif vim.list_contains(vim.lsp.config[names.server].filetypes, filetype) then
      -- Setting the filetype again is what makes `vim.lsp.enable` look at the buffer.
      vim.bo[event.buf].filetype = filetype
    end
  end,
})

vim.api.nvim_create_autocmd("FileType", {
  group = group,
  pattern = "markdown",
  callback = function(event)
    require("bnf.markdown").watch(event.buf)
  end,
})

if vim.g.bnf_autostart ~= false and vim.g.bnf_autostart ~= 0 then
  vim.lsp.enable(names.server)
end
