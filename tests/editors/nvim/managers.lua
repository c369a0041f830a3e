-- The manual's recipes for plugin managers. LAZY_NVIM and VIM_PLUG name a checkout of each.
package.path = vim.fs.dirname(debug.getinfo(1, "S").source:sub(2)) .. "/?.lua;" .. package.path

local install = require("install")
local t = require("harness")

t.test("lazy.nvim installs the plugin from a git URL", function()
  -- With these off, it asks nothing of the network.
  local configuration = [[
vim.opt.runtimepath:prepend(vim.env.LAZY_NVIM)
require("lazy").setup({ %s }, { rocks = { enabled = false }, checker = { enabled = false } })]]
  install.check("init.lua", configuration:format(install.recipe("lua\n{")), "Lazy! install")
end)

t.test("vim-plug installs the plugin from a git URL", function()
  local configuration = "source $VIM_PLUG/plug.vim\ncall plug#begin()\n%scall plug#end()"
  install.check("init.vim", configuration:format(install.recipe("vim\nPlug")), "PlugInstall --sync")
end)

t.finish()
