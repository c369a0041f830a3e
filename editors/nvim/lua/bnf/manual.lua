-- The manual's page for a diagnostic code, from the checkout that the plugin is a part of.
local server = require("bnf.server")

local M = {}

---@return string[]? lines
local function read_page()
  local here = vim.uv.fs_realpath(debug.getinfo(1, "S").source:sub(2)) or ""
  local path = vim.fs.normalize(here .. "/../../../../../docs/diagnostics.md")
  return vim.uv.fs_stat(path) and vim.fn.readfile(path) or nil
end

---@param lines string[]
---@param code string
---@return string[]
local function section(lines, code)
  local found, is_inside = {}, false
  for _, line in ipairs(lines) do
    is_inside = line == ("## `%s`"):format(code) or is_inside and not vim.startswith(line, "## ")
    found[#found + 1] = is_inside and line or nil
  end
  return found
end

---@param code string? Without one, the whole page is shown.
---@param modifiers string Such as `vertical`.
function M.open(code, modifiers)
  local page = read_page()
  if not page then
    server.complain("the manual is missing: the plugin was copied out of its checkout, which has it in docs")
    return
  end
  local lines = code and section(page, code) or page
  if #lines == 0 then
    server.complain(("there is no diagnostic code `%s`"):format(code))
    return
  end
  -- A scratch buffer, so that the faulty samples are not served as a grammar.
  local buffer = vim.api.nvim_create_buf(false, true)
  vim.api.nvim_buf_set_lines(buffer, 0, -1, false, lines)
  vim.cmd(("%s sbuffer %d"):format(modifiers == "" and "belowright" or modifiers, buffer))
  vim.cmd("setlocal bufhidden=wipe nomodifiable filetype=markdown nonumber nospell")
  vim.keymap.set("n", "q", "<Cmd>quit<CR>", { buffer = buffer, desc = "Close the page" })
end

return M
