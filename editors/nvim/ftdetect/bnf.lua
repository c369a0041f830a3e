vim.filetype.add({ extension = { bnf = "bnf", ebnf = "ebnf", abnf = "abnf" } })
