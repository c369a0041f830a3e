-- Finding the server, and running its commands.
local names = require("bnf.names")

local M = {}

M.advice = "Run `cargo install --locked --path server` in the bnf-lsp checkout, or see :help bnf-server."

---@return string? program Nil where the user's `cmd` is a function.
function M.program()
  local cmd = vim.lsp.config[names.server].cmd
  return type(cmd) == "table" and cmd[1] or nil
end

---@param buffer integer
---@return string? folder The project that a grammar is in.
function M.root(buffer)
  return vim.fs.root(buffer, vim.lsp.config[names.server].root_markers or { "bnf-lsp.toml", ".git" })
end

---@return boolean
function M.is_enabled()
  -- Neovim 0.11.0 cannot be asked.
  if vim.lsp.is_enabled then
    return vim.lsp.is_enabled(names.server)
  end
  return vim.g.bnf_autostart ~= false and vim.g.bnf_autostart ~= 0
end

---`vim.lsp.enable` only writes to its log when the program is missing.
---@return boolean is_missing
function M.warn_if_missing()
  local program = M.program()
  local is_missing = program ~= nil and vim.fn.executable(program) == 0
  if is_missing and M.is_enabled() then
    vim.notify_once(("bnf-lsp: there is no program `%s`. %s"):format(program, M.advice), vim.log.levels.WARN)
  end
  return is_missing
end

---@param buffer integer
---@return vim.lsp.Client?
function M.client(buffer)
  return vim.lsp.get_clients({ name = names.server, bufnr = buffer })[1]
end

---@param message string
function M.complain(message)
  vim.notify("bnf-lsp: " .. message, vim.log.levels.WARN)
end

---As `client`, but tells the user why there is none.
---@param buffer integer
---@return vim.lsp.Client?
function M.need_client(buffer)
  local client = M.client(buffer)
  if client then
    return client
  end
  local is_loaded = vim.api.nvim_buf_is_loaded(buffer)
  local is_grammar = is_loaded and vim.list_contains(vim.lsp.config[names.server].filetypes, vim.bo[buffer].filetype)
  if is_grammar and vim.api.nvim_buf_get_name(buffer) == "" then
    M.complain("this buffer needs a name, though no file. Try `:file new.bnf`")
  else
    M.complain("the server is not attached to this buffer. Open a grammar, or run :checkhealth bnf")
  end
end

---Tells the server of a file that was written. On Linux, Neovim watches no files for it.
---@param path string
function M.file_changed(path)
  local changes = { { uri = vim.uri_from_fname(path), type = vim.lsp.protocol.FileChangeType.Changed } }
  for _, client in ipairs(vim.lsp.get_clients({ name = names.server })) do
    client:notify("workspace/didChangeWatchedFiles", { changes = changes })
  end
end

---Runs `bnf-lsp.NAME` on a buffer. A refusal goes to the user, and not to `on_result`.
---@param buffer integer
---@param name string
---@param fields table<string, any>
---@param on_result fun(result: any, client: vim.lsp.Client)
function M.execute(buffer, name, fields, on_result)
  local client = M.need_client(buffer)
  if not client then
    return
  end
  local argument = vim.tbl_extend("error", { uri = vim.uri_from_bufnr(buffer) }, fields)
  local params = { command = "bnf-lsp." .. name, arguments = { argument } }
  client:request("workspace/executeCommand", params, function(refusal, result)
    if refusal then
      M.complain(refusal.message)
    else
      on_result(result, client)
    end
  end, buffer)
end

return M
