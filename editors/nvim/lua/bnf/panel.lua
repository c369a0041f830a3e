-- The live panel. It keeps what the user has chosen, and asks the server for that view whenever the grammar changes.
local server = require("bnf.server")
local window = require("bnf.window")

---@alias bnf.View "parse"|"steps"|"table"|"rule"

---The request of `bnf-lsp.view`. The server's links may set other fields, which go back to it unread.
---@class bnf.Choices
---@field view? bnf.View
---@field input? string
---@field start? string
---@field kind? string
---@field step? integer
---@field rule? string
---@field why? { set: string, member: string? }
---@field position? lsp.Position
---@field pointing? boolean

local M = {}

local KEYS_OF_VIEW = {
  parse = "i input  r read file  s start  <CR> choose",
  steps = "> step  < back  i input  r read file  s start",
  table = "<CR> choose",
  rule = "<CR> ask why, or go there",
}
---Characters of the input that are repeated above its view.
local LONGEST_INPUT = 200
---The input and an empty line.
local LINES_ABOVE_VIEW = 2
---The server measures in pixels.
local PIXELS_A_COLUMN = 8

local group = vim.api.nvim_create_augroup("bnf.panel", {})
local grammar = -1
---@type bnf.Choices
local choices = {}
---What the server said beside the last view.
---@type { steps: integer?, rule: string? }
local facts = {}
---@type { rules: string[]?, lines: string[]?, marks: bnf.Mark[]? }
local samples = {}
---The last view, to be drawn again when its samples come.
---@type { lines: string[], marks: bnf.Mark[] }?
local last_view
---Counts the requests for views and for samples, since only the last answer of each is wanted.
local asked = { view = 0, samples = 0 }

---@return boolean
local function takes_input()
  return choices.view == "parse" or choices.view == "steps"
end

---@param remark? string
local function set_title(remark)
  local keys = KEYS_OF_VIEW[choices.view] .. "  P S T R views  q close"
  window.set_title(remark and ("%s  |  %s"):format(remark, keys) or keys)
end

local function draw()
  if not last_view then
    return
  end
  local parts = { last_view }
  if takes_input() then
    local input = vim.fn.strtrans(vim.fn.strcharpart(choices.input or "", 0, LONGEST_INPUT))
    local heading = choices.start and ("Input for %s:"):format(choices.start) or "Input:"
    local mark = { line = 0, start = 0, ["end"] = #heading, style = "heading" }
    parts = { { lines = { heading .. " " .. input }, marks = { mark } }, last_view, samples }
  end
  local lines, marks = {}, {}
  for _, part in ipairs(parts) do
    if #lines > 0 and lines[#lines] ~= "" then
      lines[#lines + 1] = ""
    end
    for _, mark in ipairs(part.marks or {}) do
      marks[#marks + 1] = vim.tbl_extend("force", mark, { line = mark.line + #lines })
    end
    vim.list_extend(lines, part.lines or {})
  end
  window.show(lines, marks)
  -- The stack, the table and the tree are to be watched together.
  if choices.view == "steps" then
    window.grow()
  end
end

---@param channel "view"|"samples"
---@param on_answer fun(answer: table)
local function ask(channel, on_answer)
  asked[channel] = asked[channel] + 1
  local number = asked[channel]
  local request = vim.tbl_extend("force", choices, { format = "text", view = channel == "samples" and channel or nil })
  -- Only the views with an input say which rule they start from.
  request.start = takes_input() and choices.start or nil
  request.width = window.width() * PIXELS_A_COLUMN
  request.height = math.max(window.height() - LINES_ABOVE_VIEW, 0)
  server.execute(grammar, "view", request, function(answer)
    if number == asked[channel] then
      on_answer(answer)
      draw()
    end
  end)
end

---@param with_samples? boolean
local function refresh(with_samples)
  if not server.client(grammar) then
    set_title("Out of date: the grammar is closed, or its server has stopped")
    return
  end
  ask("view", function(answer)
    facts, last_view, choices.step = answer, answer, answer.step or choices.step
    if choices.pointing then
      choices.rule, choices.pointing = answer.rule, nil
    end
    set_title()
  end)
  if with_samples and takes_input() then
    ask("samples", function(answer)
      samples = answer
    end)
  end
end

---@param change table A field that is `vim.NIL` is taken away.
local function choose(change)
  for key, value in pairs(change) do
    choices[key] = value ~= vim.NIL and value or nil
  end
  refresh(change.view ~= nil or change.start ~= nil or change.seed ~= nil)
end

---@param mark string `accept` or `reject`.
local function keep_example(mark)
  local example = { input = choices.input or "", start = choices.start, accept = mark == "accept" }
  server.execute(grammar, "example", example, function(edit, client)
    vim.lsp.util.apply_workspace_edit(edit, client.offset_encoding)
  end)
end

local function follow_link()
  local link, client = window.link(), server.client(grammar)
  if link and link.set then
    choose(link.set)
  elseif link and link.keep then
    keep_example(link.keep)
  elseif link and client then
    vim.cmd(vim.fn.bufwinid(grammar) == -1 and "aboveleft split" or vim.fn.bufwinnr(grammar) .. "wincmd w")
    -- The panel stays with its rule, so that the next step of a reason can be followed too.
    choices.rule, choices.position = facts.rule, link.jump
    local location = { uri = vim.uri_from_bufnr(grammar), range = { start = link.jump, ["end"] = link.jump } }
    vim.lsp.util.show_document(location, client.offset_encoding, { focus = true })
  end
end

---@param distance integer
---@return function
local function stepping(distance)
  return function()
    if choices.view == "steps" and facts.steps then
      choose({ step = math.max(0, math.min(facts.steps - 1, (choices.step or 0) + distance * vim.v.count1)) })
    end
  end
end

---@param change table
local function choose_for_input(change)
  choose(vim.tbl_extend("force", change, { step = 0, view = not takes_input() and "parse" or nil }))
end

local function edit_input()
  vim.ui.input({ prompt = "Input: ", default = choices.input }, function(input)
    if input then
      choose_for_input({ input = input })
    end
  end)
end

---A message with other bytes would be no JSON, and get no answer.
---@param text string
---@return boolean
local function is_utf8(text)
  local rest = text:gsub("[\194-\223][\128-\191]", "")
    :gsub("[\224-\239][\128-\191][\128-\191]", "")
    :gsub("[\240-\244][\128-\191][\128-\191][\128-\191]", "")
  return not rest:find("[\128-\255]")
end

local function read_input()
  vim.ui.input({ prompt = "File: ", completion = "file" }, function(path)
    if not path then
      return
    end
    local is_read, text = pcall(vim.fn.readblob, vim.fs.normalize(path))
    if not is_read then
      server.complain("cannot read " .. path)
    elseif not is_utf8(text) then
      server.complain(path .. " is not UTF-8; try `bnf-lsp parse --input-file`")
    else
      choose_for_input({ input = text })
    end
  end)
end

local function choose_start()
  vim.ui.select(samples.rules or {}, { prompt = "Start from" }, function(rule)
    if rule then
      choose_for_input({ start = rule })
    end
  end)
end

---@param action function
---@param argument any
---@return function
local function with(action, argument)
  return function()
    action(argument)
  end
end

local KEYS = {
  q = { "Close the panel", with(vim.cmd, "quit") },
  ["<CR>"] = { "Choose what is under the cursor", follow_link },
  ["<Tab>"] = { "To the next link", with(window.to_link, true) },
  ["<S-Tab>"] = { "To the link before", with(window.to_link, false) },
  [">"] = { "One step on", stepping(1) },
  ["<lt>"] = { "One step back", stepping(-1) },
  i = { "Type an input", edit_input },
  r = { "Read the input from a file", read_input },
  s = { "Choose the rule to start from", choose_start },
  P = { "Show the input's trees", with(choose, { view = "parse" }) },
  S = { "Step through the parse", with(choose, { view = "steps" }) },
  T = { "Show the table", with(choose, { view = "table" }) },
  R = { "Show the rule at the cursor", with(choose, { view = "rule" }) },
}

---@return lsp.Position
local function cursor()
  local client = server.client(0)
  return vim.lsp.util.make_position_params(0, client and client.offset_encoding or "utf-16").position
end

---@param event string|string[]
---@param options vim.api.keyset.create_autocmd
---@param action fun(event: vim.api.keyset.create_autocmd.callback_args)
local function while_open(event, options, action)
  options.group, options.callback = group, function(arguments)
    if not window.is_open() then
      return true
    end
    action(arguments)
  end
  vim.api.nvim_create_autocmd(event, options)
end

local function watch_grammar()
  vim.api.nvim_clear_autocmds({ group = group })
  while_open("User", { pattern = "BnfStatus" }, function(event)
    if event.data.buffer == grammar and vim.b[grammar].bnf_status.stage == "done" then
      refresh(true)
    end
  end)
  while_open({ "TextChanged", "TextChangedI" }, { buffer = grammar }, with(set_title, "Updating…"))
  local width, height = window.width(), window.height()
  while_open("WinResized", {}, function()
    if width ~= window.width() or height ~= window.height() then
      width, height = window.width(), window.height()
      refresh(true)
    end
  end)
  while_open("LspDetach", { buffer = grammar }, with(vim.schedule, refresh))
  while_open({ "CursorMoved", "CursorMovedI" }, { buffer = grammar }, function()
    local before = choices.position
    choices.position = cursor()
    if not before or before.line ~= choices.position.line then
      choices.rule, choices.why = nil, nil
      if choices.view == "rule" then
        refresh()
      end
    end
  end)
end

---@return integer buffer The grammar that a command is about: the current buffer, or that of the panel from inside it.
function M.grammar()
  return vim.api.nvim_buf_get_name(0) == "bnf://result" and grammar or vim.api.nvim_get_current_buf()
end

---@return string?
function M.input()
  return M.grammar() == grammar and choices.input or nil
end

---Shows a view of the current grammar, and puts the cursor there.
---@param change bnf.Choices
---@param modifiers string Such as `vertical`.
function M.open(change, modifiers)
  local buffer = M.grammar()
  if not server.need_client(buffer) then
    return
  end
  if buffer ~= grammar then
    grammar, choices, facts, samples, last_view = buffer, {}, {}, {}, nil
  end
  if buffer == vim.api.nvim_get_current_buf() then
    choices.position, choices.rule, choices.why = cursor(), nil, nil
  end
  window.enter(modifiers, KEYS)
  watch_grammar()
  choose(change)
end

return M
