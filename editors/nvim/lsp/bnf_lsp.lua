---@type vim.lsp.Config
return {
  cmd = { "bnf-lsp" },
  -- `bnf.markdown` adds the Markdown buffers that have a grammar.
  filetypes = { "bnf", "ebnf", "abnf", "yacc", "antlr", "antlr4", "lark", "gbnf" },
  root_markers = { "bnf-lsp.toml", ".git" },
  capabilities = { experimental = { bnfStatus = true } },
  handlers = {
    ["bnf/status"] = function(_, status, context)
      require("bnf.status").receive(status, context.client_id)
    end,
  },
}
