---@type vim.lsp.Config
return {
  cmd = { "bnf-lsp" },
  filetypes = { "bnf", "ebnf", "abnf", "yacc" },
  root_markers = { "bnf-lsp.toml", ".git" },
  capabilities = { experimental = { bnfStatus = true } },
  handlers = {
    ["bnf/status"] = function(_, status, context)
      require("bnf.status").receive(status, context.client_id)
    end,
  },
}
