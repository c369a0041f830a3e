-- :BnfDiff: whether a buffer still has the language of its saved file, or of its last commit.
local server = require("bnf.server")

local M = {}

---Lines of an answer with a sentence on each side.
local HEIGHT = 14
local GROUP = "bnf.compare"

---The buffer of the last answer. The next one takes its place.
---@type integer?
local shown

---Counts the requests, so that a late answer replaces no newer one.
local turn = 0

---@param text string
local function fill(text)
  vim.bo[shown].modifiable = true
  vim.api.nvim_buf_set_lines(shown, 0, -1, true, vim.split(text, "\n", { trimempty = true }))
  vim.bo[shown].modifiable = false
end

---@param grammar integer
---@param against string
---@param on_text fun(text: string)
local function compare(grammar, against, on_text)
  turn = turn + 1
  local own = turn
  server.execute(grammar, "diff", { against = against }, function(answer)
    if own == turn then
      on_text(answer.text)
    end
  end)
end

---Compares again after each edit or write, for as long as the answer is shown.
---@param grammar integer
---@param against string
local function follow(grammar, against)
  local group = vim.api.nvim_create_augroup(GROUP, { clear = true })
  local function again()
    if vim.api.nvim_buf_is_valid(shown) then
      fill("Comparing…")
      compare(grammar, against, function(text)
        if vim.api.nvim_buf_is_valid(shown) then
          fill(text)
        end
      end)
    end
  end
  vim.api.nvim_create_autocmd("BufWritePost", { group = group, buffer = grammar, callback = again })
  vim.api.nvim_create_autocmd("User", {
    group = group,
    pattern = "BnfStatus",
    callback = function(event)
      if event.data.buffer == grammar and vim.b[grammar].bnf_status.stage == "done" then
        again()
      end
    end,
  })
end

---@param text string
---@param mods string
local function show(text, mods)
  if not shown or not vim.api.nvim_buf_is_valid(shown) then
    shown = vim.api.nvim_create_buf(false, true)
    vim.bo[shown].bufhidden = "wipe"
    vim.keymap.set("n", "q", "<Cmd>close<CR>", { buffer = shown, desc = "Close the comparison" })
  end
  fill(text)
  if vim.fn.bufwinid(shown) == -1 then
    vim.cmd(("%s sbuffer %d"):format(mods == "" and "belowright" or mods, shown))
    if not mods:find("vertical") then
      vim.api.nvim_win_set_height(0, math.min(HEIGHT, math.floor(vim.o.lines / 2)))
    end
  end
  -- It takes the cursor as the panel does, since `q` in the grammar would start to record a macro.
  vim.api.nvim_set_current_win(vim.fn.bufwinid(shown))
end

---@param call bnf.Call
function M.run(call)
  local against = call.args ~= "" and vim.trim(call.args) or "saved"
  local grammar = require("bnf.panel").grammar()
  -- An older comparison that went on would overtake this one.
  vim.api.nvim_create_augroup(GROUP, { clear = true })
  compare(grammar, against, function(text)
    show(text, call.mods)
    follow(grammar, against)
  end)
end

return M
