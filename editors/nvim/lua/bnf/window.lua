-- The panel's read-only window: lines with marks on them, some of which can be chosen.

---@class bnf.Mark
---@field line integer From zero.
---@field start integer A byte of the line, from zero.
---@field end integer
---@field style string
---@field set? table What choosing it changes in the panel.
---@field jump? lsp.Position Where choosing it leads in the grammar.
---@field keep? string The kind of example that choosing it makes of the input.

local M = {}

local HIGHLIGHTS = {
  heading = "Title",
  quiet = "Comment",
  symbol = "Identifier",
  link = "Underlined",
  current = "Search",
  good = "DiagnosticOk",
  warning = "DiagnosticWarn",
  bad = "DiagnosticError",
}

---Columns of a window that has room for a grammar and the panel side by side.
local WIDE = 140
---Lines of the screen that the panel leaves to the grammar when it grows. On a low screen it leaves a third.
local LEFT_TO_GRAMMAR = 12
local TITLE_LINES = 1

local namespace = vim.api.nvim_create_namespace("bnf.window")
local buffer = -1
---@type bnf.Mark[]
local links = {}

---@param style string
---@return string
local function group_of(style)
  return "Bnf" .. style:gsub("^%l", string.upper)
end

---@return boolean
function M.is_open()
  return vim.api.nvim_buf_is_loaded(buffer)
end

---@param keys table<string, [string, function]> Each key's description and action.
local function create(keys)
  buffer = vim.api.nvim_create_buf(false, true)
  vim.api.nvim_buf_set_name(buffer, "bnf://result")
  vim.bo[buffer].bufhidden = "wipe"
  vim.bo[buffer].modifiable = false
  for key, binding in pairs(keys) do
    vim.keymap.set("n", key, binding[2], { buffer = buffer, desc = binding[1], nowait = true })
  end
  for style, link in pairs(HIGHLIGHTS) do
    vim.api.nvim_set_hl(0, group_of(style), { link = link, default = true })
  end
end

---Opens the window if need be, and puts the cursor there.
---@param modifiers string Such as `vertical`. They move a window that is already open.
---@param keys table<string, [string, function]>
function M.enter(modifiers, keys)
  if modifiers ~= "" and M.is_open() then
    vim.api.nvim_buf_delete(buffer, { force = true })
  end
  if not M.is_open() then
    create(keys)
  end
  if vim.fn.bufwinid(buffer) == -1 then
    local usual = vim.api.nvim_win_get_width(0) >= WIDE and "vertical belowright" or "belowright"
    vim.cmd(("%s sbuffer %d"):format(modifiers == "" and usual or modifiers, buffer))
    vim.cmd("setlocal nonumber norelativenumber nolist nospell nowrap nofoldenable signcolumn=no")
  end
  vim.api.nvim_set_current_win(vim.fn.bufwinid(buffer))
end

---@param lines string[]
---@param marks bnf.Mark[]
function M.show(lines, marks)
  if not M.is_open() then
    return
  end
  vim.bo[buffer].modifiable = true
  vim.api.nvim_buf_set_lines(buffer, 0, -1, false, lines)
  vim.bo[buffer].modifiable = false
  vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
  for _, mark in ipairs(marks) do
    local options = { end_col = mark["end"], hl_group = group_of(mark.style), strict = false }
    vim.api.nvim_buf_set_extmark(buffer, namespace, mark.line, mark.start, options)
  end
  links = vim.tbl_filter(function(mark)
    return (mark.set or mark.jump or mark.keep) ~= nil
  end, marks)
end

---@return integer? lines How high the panel may become, with its title, if it has the cursor and a window above it.
local function greatest_height()
  if vim.api.nvim_get_current_buf() == buffer and vim.fn.winnr("k") ~= vim.fn.winnr() then
    local left = math.min(LEFT_TO_GRAMMAR, math.floor(vim.o.lines / 3))
    return math.max(vim.o.lines - left, vim.api.nvim_win_get_height(0))
  end
end

---Makes the panel high enough for its text, as far as the screen allows. It never shrinks.
function M.grow()
  local most = greatest_height()
  if most then
    local wanted = math.min(vim.api.nvim_buf_line_count(buffer) + TITLE_LINES, most)
    vim.api.nvim_win_set_height(0, math.max(wanted, vim.api.nvim_win_get_height(0)))
  end
end

---@return integer lines The text that can be seen at once, when the panel has grown.
function M.height()
  local window = M.is_open() and vim.fn.win_findbuf(buffer)[1]
  return (greatest_height() or window and vim.api.nvim_win_get_height(window) or vim.o.lines) - TITLE_LINES
end

---@return integer columns
function M.width()
  local window = M.is_open() and vim.fn.win_findbuf(buffer)[1]
  return window and vim.api.nvim_win_get_width(window) or vim.o.columns
end

---@param text string One line that stays above the rest.
function M.set_title(text)
  for _, window in ipairs(M.is_open() and vim.fn.win_findbuf(buffer) or {}) do
    vim.wo[window][0].winbar = text:gsub("%%", "%%%%") .. "%<"
  end
end

---The link under the cursor, or else the next one in its line.
---@return bnf.Mark?
function M.link()
  local row, column = unpack(vim.api.nvim_win_get_cursor(0))
  return vim.iter(links):find(function(link)
    return link.line == row - 1 and column < link["end"]
  end)
end

---Moves the cursor to the next link or the one before, around the ends.
---@param forward boolean
function M.to_link(forward)
  local row, column = unpack(vim.api.nvim_win_get_cursor(0))
  local ordered = forward and links or vim.iter(links):rev():totable()
  local found = vim.iter(ordered):find(function(link)
    local distance = link.line ~= row - 1 and link.line - (row - 1) or link.start - column
    return forward and distance > 0 or not forward and distance < 0
  end) or ordered[1]
  if found then
    vim.api.nvim_win_set_cursor(0, { found.line + 1, found.start })
  end
end

return M
