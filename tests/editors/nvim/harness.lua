-- Running tests inside Neovim, and acting as a user does.
local M = {}

local failures = 0
local grammars = vim.fs.joinpath(vim.fs.dirname(vim.fs.dirname(debug.getinfo(1, "S").source:sub(2))), "grammars")

---What `vim.notify` has said in this test.
---@type string[]
M.messages = {}

function vim.notify(message)
  table.insert(M.messages, message)
end

---Waits until `read` gives `expected`, or for a string, text that holds it.
---@param read fun(): any
---@param expected any
function M.eventually(read, expected)
  local last
  local met = vim.wait(tonumber(vim.env.BNF_LSP_PATIENCE) or 60000, function()
    last = read()
    if type(expected) == "string" and expected ~= "" then
      return type(last) == "string" and last:find(expected, 1, true) ~= nil
    end
    return vim.deep_equal(last, expected)
  end, 20)
  if not met then
    error(("expected %s, found %s"):format(vim.inspect(expected), vim.inspect(last)), 2)
  end
end

---@param actual any
---@param expected any
function M.equal(actual, expected)
  if not vim.deep_equal(actual, expected) then
    error(("expected %s, found %s"):format(vim.inspect(expected), vim.inspect(actual)), 2)
  end
end

---@param buffer? integer
---@return string
function M.text(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer or 0, 0, -1, false), "\n")
end

---@return string
function M.said()
  return table.concat(M.messages, "\n")
end

---@param keys string
function M.press(keys)
  vim.api.nvim_feedkeys(vim.keycode(keys), "mtx", false)
end

---Opens a fresh copy of a grammar, in a folder whose name needs escaping in a URI.
---@param name string
function M.edit(name)
  local folder = vim.fn.tempname() .. " é[1]"
  vim.fn.mkdir(folder)
  assert(vim.uv.fs_copyfile(vim.fs.joinpath(grammars, name), vim.fs.joinpath(folder, name)))
  vim.cmd.edit(vim.fn.fnameescape(vim.fs.joinpath(folder, name)))
end

---As `edit`, and waits for the analysis.
---@param name string
function M.open(name)
  M.edit(name)
  M.eventually(function()
    return (vim.b.bnf_status or {}).stage
  end, "done")
end

---@return string[] lines The file on disk, after `:write`.
function M.saved()
  vim.cmd("silent write")
  return vim.fn.readfile(vim.api.nvim_buf_get_name(0))
end

---@return string[]
function M.codes()
  return vim.tbl_map(function(diagnostic)
    return diagnostic.code
  end, vim.diagnostic.get(0))
end

---@return string?
function M.floating_text()
  local window = vim.b.lsp_floating_preview
  return window and M.text(vim.api.nvim_win_get_buf(window))
end

---Presses `gra` on the first finding, and takes the action whose title matches.
---@param pattern string
function M.quick_fix(pattern)
  local before, titles = M.text(), nil
  vim.ui.select = function(items, options, choose)
    titles = vim.tbl_map(options.format_item, items)
    choose(vim.iter(items):find(function(item)
      return item.action.title:find(pattern)
    end))
  end
  local finding = vim.diagnostic.get(0)[1]
  vim.api.nvim_win_set_cursor(0, { finding.lnum + 1, finding.col })
  M.press("gra")
  M.eventually(function()
    return M.text() ~= before or titles
  end, true)
end

---@param name string
---@param body fun()
function M.test(name, body)
  M.messages = {}
  local passed, why = xpcall(body, debug.traceback)
  io.stdout:write(passed and "ok    " or "FAIL  ", name, "\n", passed and "" or why .. "\n")
  failures = failures + (passed and 0 or 1)
  vim.cmd("fclose!")
  vim.cmd("silent new")
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    if buffer ~= vim.api.nvim_get_current_buf() and vim.api.nvim_buf_is_valid(buffer) then
      vim.api.nvim_buf_delete(buffer, { force = true })
    end
  end
end

function M.finish()
  vim.cmd(failures == 0 and "qall!" or "cquit")
end

return M
