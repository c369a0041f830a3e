-- What the :Bnf commands do.
local names = require("bnf.names")
local panel = require("bnf.panel")
local server = require("bnf.server")

---@alias bnf.Call vim.api.keyset.create_user_command.command_args

local M = {}

---@param path string
---@param text string
---@return boolean written
local function write(path, text)
  local written, why = pcall(vim.fn.writefile, vim.split(text, "\n"), path, "b")
  if not written then
    server.complain(tostring(why))
  end
  return written
end

---@param call bnf.Call
function M.report(call)
  local path = call.args ~= "" and vim.fs.abspath(vim.fs.normalize(call.fargs[1])) or nil
  if path and not call.bang and vim.uv.fs_stat(path) then
    server.complain(path .. " exists; add ! to replace it")
    return
  end
  local cached = vim.fs.joinpath(vim.fn.stdpath("cache"), "bnf-lsp", vim.fn.expand("%:t") .. ".html")
  server.execute(vim.api.nvim_get_current_buf(), "report", {}, function(page)
    if path then
      if write(path, page) then
        vim.notify("Wrote " .. path)
      end
      return
    end
    vim.fn.mkdir(vim.fs.dirname(cached), "p")
    if write(cached, page) then
      -- Over SSH no browser opens, so the path is always given.
      local _, why = vim.ui.open(cached)
      vim.notify(("Wrote %s%s"):format(cached, why and "; open it in a browser" or ""))
    end
  end)
end

---@param call bnf.Call
function M.table(call)
  panel.open({ view = "table", kind = call.args ~= "" and vim.trim(call.args) or nil }, call.mods)
end

---@param view bnf.View
---@param call bnf.Call
local function open_with_input(view, call)
  ---@param input string?
  local function open(input)
    if input then
      panel.open({ view = view, input = input, step = 0 }, call.mods)
    end
  end
  if call.args ~= "" then
    open(call.args)
  elseif server.need_client(panel.grammar()) then
    vim.ui.input({ prompt = "Input: ", default = panel.input() }, open)
  end
end

---@param call bnf.Call
function M.try(call)
  open_with_input("parse", call)
end

---@param call bnf.Call
function M.step(call)
  open_with_input("steps", call)
end

---@param call bnf.Call
function M.rule(call)
  panel.open({ view = "rule", rule = call.args ~= "" and vim.trim(call.args) or nil, pointing = true }, call.mods)
end

---@param call bnf.Call
function M.explain(call)
  local row, column = unpack(vim.api.nvim_win_get_cursor(0))
  local in_line = vim.tbl_filter(function(finding)
    return finding.source == "bnf-lsp"
  end, vim.diagnostic.get(0, { lnum = row - 1 }))
  local finding = vim.iter(in_line):find(function(found)
    return found.col <= column and column < found.end_col
  end) or in_line[1] or {}
  require("bnf.manual").open(call.args ~= "" and vim.trim(call.args) or finding.code, call.mods)
end

M.diff = require("bnf.compare").run

---@param call bnf.Call
function M.target(call)
  local buffer = panel.grammar()
  ---@param target string?
  local function choose(target)
    if target then
      server.execute(buffer, "setting", { key = "target", value = target }, function(edit, client)
        vim.lsp.util.apply_workspace_edit(edit, client.offset_encoding)
      end)
    end
  end
  if call.args ~= "" then
    choose(vim.trim(call.args))
  else
    vim.ui.select(names.targets, { prompt = "Which parser is this grammar for?" }, choose)
  end
end

return M
