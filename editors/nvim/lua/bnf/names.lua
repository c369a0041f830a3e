-- The words that the server knows.
return {
  server = "bnf_lsp",
  classes = { "ll1", "lr0", "slr1", "lalr1", "lr1" },
  targets = { "all", "general", "ll1", "lr0", "slr1", "lalr1", "lr1", "peg" },
  ---@type table<string, string>
  titles = { ll1 = "LL(1)", lr0 = "LR(0)", slr1 = "SLR(1)", lalr1 = "LALR(1)", lr1 = "LR(1)" },
}
