import { code, openCopy, test } from "./fixture.js";

test("the status bar shows the classes, and its picker sets the target", async () => {
  await openCopy("sums.bnf");
  await code.sees(code.status, /textbook \(tokens\) LL\(1\) ✗ LALR\(1\) ✓/);
  await code.status.click();
  await code.pick("LL(1)");
  await code.sees(code.editor, /bnf-lsp: target=ll1/);
  await code.sees(code.status, /textbook \(tokens\) LL\(1\) ✗ unambiguous ✓\s*$/);
  await code.editor.locator(".squiggly-error").waitFor();
});

test("a yacc file stays plain text, and is fine by precedence", async () => {
  await openCopy("precedence.y");
  await code.sees(code.status, /yacc \(tokens\) LALR\(1\) ✓ by precedence/);
  await code.sees(code.find('[id="status.editor.mode"]'), /Plain Text/);
});

test("EBNF and ABNF files have their languages", async () => {
  await openCopy("list.ebnf");
  await code.sees(code.status, /iso .*LL\(1\) ✓/);
  await code.sees(code.find('[id="status.editor.mode"]'), /EBNF/);
  await openCopy("date.abnf");
  await code.sees(code.status, /abnf \(characters\) general/);
  await code.sees(code.find('[id="status.editor.mode"]'), /ABNF/);
});
