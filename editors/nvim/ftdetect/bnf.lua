vim.filetype.add({ extension = { bnf = "bnf", ebnf = "ebnf", abnf = "abnf" } })

-- Neovim knows none of these. FALLBACK leaves each to any plugin that does.
for extension, filetype in pairs({ lark = "lark", gbnf = "gbnf", ypp = "yacc" }) do
  vim.cmd(("autocmd BufNewFile,BufRead *.%s setfiletype FALLBACK %s"):format(extension, filetype))
end
