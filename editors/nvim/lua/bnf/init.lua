local M = {}

---The notation, level and classes, such as `textbook (tokens)  LL(1) ✗  LALR(1) ✓`; empty for any other buffer.
---@param buffer? integer The current one by default.
---@return string
function M.status(buffer)
  -- lualine calls a component with a table.
  return require("bnf.status").line(type(buffer) == "number" and buffer or 0)
end

return M
