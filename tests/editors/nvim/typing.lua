-- Whole grammars, one key at a time.
local t = require("harness")

---@return string[] findings Each as its line and its code.
local function findings()
  local all = vim.tbl_map(function(found)
    return ("%d %s"):format(found.lnum + 1, found.code)
  end, vim.diagnostic.get(0))
  table.sort(all)
  return all
end

---@param milliseconds integer?
local function set_pause(milliseconds)
  local client = require("bnf.server").client(0)
  client.settings = { bnf = { typingPause = milliseconds or 1200 } }
  client:notify("workspace/didChangeConfiguration", { settings = client.settings })
end

---Types at the end of the buffer, and waits for the server's answer to each key.
---@param text string
---@return table<string, boolean> seen Every finding that was shown at some time.
local function type_in(text)
  local seen = {}
  local is_answered ---@type boolean
  local client = require("bnf.server").client(0)
  client.handlers["textDocument/publishDiagnostics"] = function(fault, published, context)
    vim.lsp.diagnostic.on_publish_diagnostics(fault, published, context)
    is_answered = true
    for _, finding in ipairs(findings()) do
      seen[finding] = true
    end
  end
  for key in text:gmatch(".") do
    is_answered = false
    t.press("GA" .. (key == "<" and "<lt>" or key) .. "<Esc>")
    t.eventually(function()
      return is_answered
    end, true)
  end
  client.handlers["textDocument/publishDiagnostics"] = nil
  return seen
end

t.test("a rule that is being typed does not shout, and settles as a fresh open does", function()
  t.open("empty.bnf")
  -- No machine is so slow that it would take this for a pause.
  set_pause(60000)
  local seen = type_in("E -> E + T | T\nT -> T * F | F\nF -> ( E")
  t.equal(seen, { ["1 left-recursion"] = true, ["2 left-recursion"] = true })
  t.equal(findings(), { "1 left-recursion", "2 left-recursion" })
  set_pause()
  type_in(" )")
  t.eventually(function()
    return vim.iter(findings()):find(function(finding)
      return finding:find("unproductive")
    end) ~= nil
  end, true)
  local typed = findings()
  t.saved()
  vim.b.bnf_status = nil
  vim.cmd("silent edit")
  t.eventually(function()
    return (vim.b.bnf_status or {}).stage
  end, "done")
  t.equal(findings(), typed)
end)

t.test("completion lists what fits, with an exact match first, and offers ε", function()
  t.open("empty.bnf")
  vim.opt.shortmess:append("c")
  ---@param line string
  ---@return string[] words As Neovim's own completion lists them, at the end of that line.
  local function offered(line)
    local words
    vim.api.nvim_set_current_line(line)
    vim.keymap.set("i", "<F2>", function()
      vim.lsp.omnifunc(1, "")
      t.eventually(function()
        return #vim.fn.complete_info().items > 0
      end, true)
      words = vim.tbl_map(function(item)
        return item.word
      end, vim.fn.complete_info().items)
    end, { buffer = true })
    t.press("A<F2><Esc>")
    return words
  end
  t.equal(offered("B -> b B | b")[1], "b")
  t.equal(offered("A -> a A | eps"), { "ε" })
  t.equal(offered('<sum> ::= <sum> "+" | "sun" | su'), { "<sum>", '"sun"' })
end)
