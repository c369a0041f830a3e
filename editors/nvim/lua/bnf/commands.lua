-- What the :Bnf commands do.
local names = require("bnf.names")
local results = require("bnf.results")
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
  local target = (vim.b.bnf_status or {}).target
  local kind = call.args ~= "" and vim.trim(call.args) or names.titles[target] and target or "lalr1"
  server.execute(vim.api.nvim_get_current_buf(), "table", { kind = kind }, function(text)
    results.show(text, call.mods)
  end)
end

---@param call bnf.Call
function M.try(call)
  local buffer = vim.api.nvim_get_current_buf()
  ---@param input string?
  local function parse(input)
    if input then
      vim.b[buffer].bnf_last_input = input
      server.execute(buffer, "parse", { input = input }, function(result)
        results.show(("Input: %s\n\n%s"):format(input, result.text), call.mods, not result.accepted)
      end)
    end
  end
  if call.args ~= "" then
    parse(call.args)
  else
    vim.ui.input({ prompt = "Input: ", default = vim.b.bnf_last_input }, parse)
  end
end

---@param call bnf.Call
function M.target(call)
  local buffer = vim.api.nvim_get_current_buf()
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
