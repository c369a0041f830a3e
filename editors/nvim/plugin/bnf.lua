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
command("BnfTarget", "target", { desc = "Say which parser the grammar is for", complete = completing(names.targets) })

vim.api.nvim_create_autocmd("FileType", {
  group = vim.api.nvim_create_augroup("bnf", {}),
  pattern = "markdown",
  callback = function(event)
    require("bnf.markdown").watch(event.buf)
  end,
})

if vim.g.bnf_autostart ~= false and vim.g.bnf_autostart ~= 0 then
  vim.lsp.enable(names.server)
end
