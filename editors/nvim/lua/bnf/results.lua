-- One read-only window for trees and tables.
local M = {}

local buffer = -1

---Shows the text, and leaves the cursor in the grammar.
---@param text string
---@param modifiers string Such as `vertical`.
function M.show(text, modifiers)
  if not vim.api.nvim_buf_is_loaded(buffer) then
    buffer = vim.api.nvim_create_buf(false, true)
    vim.api.nvim_buf_set_name(buffer, "bnf://result")
    vim.bo[buffer].bufhidden = "wipe"
    vim.keymap.set("n", "q", "<Cmd>quit<CR>", { buffer = buffer, desc = "Close the result" })
  end
  vim.bo[buffer].modifiable = true
  vim.api.nvim_buf_set_lines(buffer, 0, -1, false, vim.split(text, "\n", { trimempty = true }))
  vim.bo[buffer].modifiable = false
  if vim.fn.bufwinid(buffer) == -1 then
    local origin = vim.api.nvim_get_current_win()
    vim.cmd(("%s sbuffer %d"):format(modifiers == "" and "belowright" or modifiers, buffer))
    vim.cmd("setlocal nowrap nonumber norelativenumber nolist nospell")
    vim.api.nvim_set_current_win(origin)
  end
end

return M
