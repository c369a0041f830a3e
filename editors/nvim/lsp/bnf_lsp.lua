---@type vim.lsp.Config
return {
  cmd = { "bnf-lsp" },
  -- `bnf.markdown` adds the Markdown buffers that have a grammar.
  filetypes = { "bnf", "ebnf", "abnf", "yacc", "antlr", "antlr4", "lark", "gbnf" },
  -- All buffers without a name have one URI, whose findings Neovim would put into a new buffer.
  root_dir = function(buffer, start)
    if vim.api.nvim_buf_get_name(buffer) ~= "" then
      start(require("bnf.server").root(buffer))
    end
  end,
  capabilities = { experimental = { bnfStatus = true } },
  handlers = {
    ["bnf/status"] = function(_, status, context)
      require("bnf.status").receive(status, context.client_id)
    end,
  },
}
