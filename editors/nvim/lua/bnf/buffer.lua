-- The options of a grammar's buffer.
local M = {}

---The notations that have a comment style of their own.
---@type table<string, string>
local COMMENTS = {
  iso = "(* %s *)",
  wirth = "(* %s *)",
  instaparse = "(* %s *)",
  w3c = "/* %s */",
  yacc = "/* %s */",
  antlr = "// %s",
  ["grammar-kit"] = "// %s",
  gocc = "// %s",
  abnf = "; %s",
  rfc2616 = "; %s",
  lbnf = "-- %s",
  python = "# %s",
  peg = "# %s",
  lark = "// %s",
  pegen = "# %s",
  gbnf = "# %s",
  lemon = "// %s",
}

---@param commentstring string The usual one for the filetype.
function M.set_up(commentstring)
  vim.bo.commentstring = commentstring
  vim.b.bnf_comments = { usual = commentstring, chosen = commentstring }
  vim.opt_local.iskeyword:append("-")
  vim.b.undo_ftplugin = "setlocal commentstring< iskeyword< | unlet! b:bnf_comments"
  vim.api.nvim_set_hl(0, "@lsp.typemod.function.nullable." .. vim.bo.filetype, { italic = true, default = true })
  if vim.fn.has("nvim-0.11") == 1 then
    vim.schedule(require("bnf.server").warn_if_missing)
  end
end

---A file's extension does not tell its notation. A 'commentstring' that the user set is left alone.
---@param buffer integer
---@param notation string?
function M.use_comments_of(buffer, notation)
  local comments = vim.b[buffer].bnf_comments
  if comments and vim.bo[buffer].commentstring == comments.chosen then
    comments.chosen = COMMENTS[notation] or comments.usual
    vim.bo[buffer].commentstring = comments.chosen
    vim.b[buffer].bnf_comments = comments
  end
end

return M
