-- Markdown is served only once it has a grammar in a fence.
local names = require("bnf.names")
local server = require("bnf.server")

local M = {}

---A line that may open a grammar's fence, also in a list or a quote. The server decides whether it does.
local FENCE = [=[\c\v^[-+*>.)0-9 \t]*%(```|\~\~\~).*<[ae]?bnf\d*>]=]

local group = vim.api.nvim_create_augroup("bnf.markdown", {})

---@param buffer integer
---@return boolean
local function has_fence(buffer)
  return vim.api.nvim_buf_call(buffer, function()
    return vim.fn.search(FENCE, "cnw") > 0
  end)
end

---@param buffer integer
local function attach(buffer)
  local config = vim.deepcopy(vim.lsp.config[names.server])
  if type(config.root_dir) ~= "string" then
    config.root_dir = server.root(buffer)
  end
  -- Neovim hands `gq` to any server that can format, after which it would no longer wrap paragraphs.
  local formatexpr = vim.bo[buffer].formatexpr
  vim.api.nvim_create_autocmd("LspAttach", {
    group = group,
    buffer = buffer,
    callback = function()
      local formatters = vim.lsp.get_clients({ bufnr = buffer, method = "textDocument/rangeFormatting" })
      if #formatters == 1 and formatters[1].name == names.server then
        vim.bo[buffer].formatexpr = formatexpr
      end
    end,
  })
  vim.lsp.start(config, { bufnr = buffer, reuse_client = config.reuse_client })
end

---Attaches the server if the buffer has a grammar's fence, or else when an edit gives it one.
---@param buffer integer
function M.watch(buffer)
  ---@return boolean is_over True deletes the autocommand.
  local function try()
    if vim.bo[buffer].filetype ~= "markdown" or vim.bo[buffer].buftype ~= "" or not server.is_enabled() then
      return true
    elseif vim.api.nvim_buf_get_name(buffer) == "" or not has_fence(buffer) then
      return false
    elseif not server.warn_if_missing() then
      attach(buffer)
    end
    return true
  end
  -- Later, since `vim.lsp.enable` answers the same event by detaching from filetypes that it was not given.
  vim.schedule(function()
    if vim.api.nvim_buf_is_loaded(buffer) then
      vim.api.nvim_clear_autocmds({ group = group, buffer = buffer })
      if not try() then
        local events = { "TextChanged", "InsertLeave" }
        vim.api.nvim_create_autocmd(events, { group = group, buffer = buffer, callback = try })
      end
    end
  end)
end

return M
