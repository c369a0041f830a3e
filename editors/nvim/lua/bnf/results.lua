-- One read-only window for trees and tables.
local M = {}

local buffer = -1

---Shows the text, and leaves the cursor in the grammar.
---@param text string
---@param modifiers string Such as `vertical`. They move a window that is already open.
---@param wrap? boolean For sentences; it would garble a tree or a table.
function M.show(text, modifiers, wrap)
  if modifiers ~= "" and vim.api.nvim_buf_is_loaded(buffer) then
    vim.api.nvim_buf_delete(buffer, { force = true })
  end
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
    vim.cmd("setlocal nonumber norelativenumber nolist nospell")
    vim.api.nvim_set_current_win(origin)
  end
  vim.wo[vim.fn.bufwinid(buffer)][0].wrap = wrap == true
end

return M
