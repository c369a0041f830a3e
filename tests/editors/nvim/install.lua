-- Installing the plugin from a git URL, by a recipe that is read from the manual.
local t = require("harness")

local M = {}

local checkout = vim.fs.normalize(vim.uv.fs_realpath(debug.getinfo(1, "S").source:sub(2)) .. "/../../../..")

---@param start string A pattern for how the code block starts, from its language on.
---@return string code With this checkout as its URL.
function M.recipe(start)
  local manual = table.concat(vim.fn.readfile(checkout .. "/docs/editors.md"), "\n")
  local code = assert(manual:match("```(" .. start .. ".-)```")):match("\n(.*)")
  return (code:gsub("URL", { URL = "file://" .. checkout }))
end

---Runs inside the new Neovim, and prints the finding, the manual's page for it, and the help file.
local PROBE = [[
vim.wait(tonumber(vim.env.BNF_LSP_PATIENCE) or 60000, function() return #vim.diagnostic.get() > 0 end)
io.stdout:write(vim.diagnostic.get()[1].code, "\n", vim.b.current_syntax, "\n")
vim.cmd("BnfExplain left-recursion")
io.stdout:write(vim.fn.getline(1), "\n")
vim.cmd.help(":BnfStep")
io.stdout:write(vim.fn.expand("%:t"), "\n")
]]

---Starts a Neovim with nothing but this configuration to install, and another to see that all parts are there.
---@param name "init.lua"|"init.vim"
---@param configuration string
---@param command string The Ex command that installs, if the start alone does not.
function M.check(name, configuration, command)
  t.edit("sums.bnf")
  local home = vim.fn.tempname()
  vim.fn.mkdir(home .. "/nvim", "p")
  vim.fn.writefile(vim.split(configuration, "\n"), home .. "/nvim/" .. name)
  vim.fn.writefile(vim.split(PROBE, "\n"), home .. "/probe.lua")
  local env = { XDG_CONFIG_HOME = home }
  for _, kind in ipairs({ "DATA", "STATE", "CACHE" }) do
    env["XDG_" .. kind .. "_HOME"] = home .. "/" .. kind
  end
  local function start(...)
    local words = vim.list_extend({ vim.v.progpath, "--headless", "-n", ... }, { "-c", "qall!" })
    return vim.system(words, { env = env }):wait()
  end
  t.equal(start("-c", command).code, 0)
  local result = start(vim.fn.expand("%:p"), "-S", home .. "/probe.lua")
  t.equal({ result.stdout, result.stderr }, { "left-recursion\nbnf\n## `left-recursion`\nbnf.txt\n", "" })
end

return M
