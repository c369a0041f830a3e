-- The server's `bnf/status` notifications, kept in `b:bnf_status`.
local names = require("bnf.names")

---@class bnf.Status
---@field uri string
---@field stage "rules"|"tables"|"done"
---@field notation? string Absent after a fault in the server.
---@field level? "tokens"|"characters"
---@field target? string
---@field grammar? boolean False for a document in whose blocks there is no rule.
---@field classes? table<string, boolean> Absent for an empty language. Precedence is ignored.
---@field lalr1? { states: integer, shift_reduce: integer, reduce_reduce: integer } After precedence.
---@field ambiguity? "ambiguous"|"unambiguous"|"unambiguous-by-precedence"|"undecided"
---@field behind_lexer? table `classes` and `lalr1` with each inferred token as one terminal.

local M = {}

---@param value any
---@return any
local function without_nulls(value)
  if value == vim.NIL then
    return nil
  end
  return type(value) == "table" and vim.tbl_map(without_nulls, value) or value
end

---Findings are about the parser behind the lexer, so its classes are the ones to show.
---@param status bnf.Status
---@return bnf.Status
local function as_judged(status)
  if status.behind_lexer then
    status.classes, status.lalr1 = status.behind_lexer.classes, status.behind_lexer.lalr1
    status.behind_lexer = nil
  end
  return status
end

---Fills what an early stage lacks from the status before it, so that the status line does not flicker.
---@param old bnf.Status?
---@param new bnf.Status
---@return bnf.Status
local function merge(old, new)
  if old and new.stage ~= "done" and new.classes and old.target == new.target then
    return vim.tbl_deep_extend("keep", new, old)
  end
  return new
end

---@param status bnf.Status
---@param client_id integer
function M.receive(status, client_id)
  local client = vim.lsp.get_client_by_id(client_id)
  for buffer in pairs(client and client.attached_buffers or {}) do
    -- The two sides escape different characters.
    if vim.uri_decode(vim.uri_from_bufnr(buffer)) == vim.uri_decode(status.uri) then
      vim.b[buffer].bnf_status = merge(vim.b[buffer].bnf_status, as_judged(without_nulls(status)))
      require("bnf.buffer").use_comments_of(buffer, status.notation)
      vim.api.nvim_exec_autocmds("User", { pattern = "BnfStatus", modeline = false, data = { buffer = buffer } })
      vim.cmd("redrawstatus!")
    end
  end
end

---@param status bnf.Status
---@param class string
---@return string?
local function verdict(status, class)
  local holds, counts = status.classes[class], status.lalr1
  if holds == nil then
    return nil
  end
  -- What LALR(1) parses with precedence, canonical LR(1) does too.
  local settled = (class == "lalr1" or class == "lr1") and counts and counts.shift_reduce + counts.reduce_reduce == 0
  return names.titles[class] .. (holds and " ✓" or settled and " ✓ by precedence" or " ✗")
end

---@param buffer integer
---@return string
function M.line(buffer)
  local status = vim.b[buffer].bnf_status ---@type bnf.Status?
  if not status or status.grammar == false or not require("bnf.server").client(buffer) then
    return ""
  elseif not status.notation then
    return "analysis failed"
  end
  local reading = status.notation .. (status.level and " (" .. status.level .. ")" or "")
  if not status.classes then
    return reading .. "  no sentences"
  elseif status.target == "peg" then
    return reading .. "  PEG"
  end
  local parts = { reading }
  if status.target == "general" then
    parts[2] = "general"
  else
    for _, class in ipairs(names.titles[status.target] and { status.target } or { "ll1", "lalr1" }) do
      parts[#parts + 1] = verdict(status, class)
    end
  end
  local line = table.concat(parts, "  ")
  -- Being in a class says so already.
  local is_news = vim.startswith(status.ambiguity or "", "unambiguous") and not line:find("✓")
  return is_news and line .. "  unambiguous ✓" or line
end

return M
