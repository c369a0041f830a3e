-- :BnfDiff: whether a buffer still has the language of its saved file, or of its last commit.
local server = require("bnf.server")

local M = {}

---The buffer of the last answer. The next one takes its place.
---@type integer?
local shown

---@param text string
---@param mods string
local function show(text, mods)
  local lines = vim.split(text, "\n", { trimempty = true })
  if not shown or not vim.api.nvim_buf_is_valid(shown) then
    shown = vim.api.nvim_create_buf(false, true)
    vim.bo[shown].bufhidden = "wipe"
    vim.keymap.set("n", "q", "<Cmd>close<CR>", { buffer = shown, desc = "Close the comparison" })
  end
  vim.bo[shown].modifiable = true
  vim.api.nvim_buf_set_lines(shown, 0, -1, true, lines)
  vim.bo[shown].modifiable = false
  if vim.fn.bufwinid(shown) == -1 then
    local editing = vim.api.nvim_get_current_win()
    vim.cmd(("%s sbuffer %d"):format(mods == "" and "belowright" or mods, shown))
    if not mods:find("vertical") then
      vim.api.nvim_win_set_height(0, math.min(#lines + 1, math.floor(vim.o.lines / 2)))
    end
    vim.api.nvim_set_current_win(editing)
  end
end

---@param call bnf.Call
function M.run(call)
  local against = call.args ~= "" and vim.trim(call.args) or "saved"
  server.execute(require("bnf.panel").grammar(), "diff", { against = against }, function(answer)
    show(answer.text, call.mods)
  end)
end

return M
