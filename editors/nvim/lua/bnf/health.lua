-- :checkhealth bnf
local names = require("bnf.names")
local server = require("bnf.server")

local M = {}

---@param program string
local function check_program(program)
  if vim.fn.executable(program) == 0 then
    vim.health.error(("There is no program `%s`."):format(program), server.advice)
    return
  end
  local path = vim.fn.exepath(program)
  local result = vim.system({ path, "--version" }, { text = true }):wait(10000)
  if result.code == 0 then
    vim.health.ok(("%s at %s"):format(vim.trim(result.stdout), path))
  else
    vim.health.error(("`%s --version` failed: %s"):format(path, vim.trim(result.stderr or "")), server.advice)
  end
end

function M.check()
  vim.health.start("bnf-lsp")
  if vim.fn.has("nvim-0.11") == 0 then
    vim.health.error("Neovim 0.11 or later is needed.")
    return
  end
  local program = server.program()
  if program then
    check_program(program)
  end
  local clients = vim.lsp.get_clients({ name = names.server })
  for _, client in ipairs(clients) do
    local buffers = vim.tbl_count(client.attached_buffers)
    vim.health.ok(("Running in %s; buffers attached: %d"):format(client.root_dir or "no project", buffers))
  end
  if #clients == 0 then
    vim.health.info("Not running. It starts with the first grammar that is opened, unless g:bnf_autostart is false.")
  end
  vim.health.info("Log: " .. vim.lsp.log.get_filename())
end

return M
