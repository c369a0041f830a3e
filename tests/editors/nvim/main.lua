package.path = vim.fs.dirname(debug.getinfo(1, "S").source:sub(2)) .. "/?.lua;" .. package.path

-- Mode messages would run into the results.
vim.o.showmode = false

require("editing")
require("typing")
require("commands")
require("compare")
require("panel")
require("documents")
-- Last, since it changes the server's configuration.
require("setup")
require("harness").finish()
