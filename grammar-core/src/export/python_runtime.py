"""A recursive-descent parser, written by bnf-lsp.

Call parse(text), or run this file with the text on standard input.
A tree is a token's text, or a tuple of a rule's name and its children.
"""

from __future__ import annotations

import json
import re
import sys
from collections.abc import Callable

Tree = str | tuple[str, list["Tree"]]
END = "end of input"


class ParseError(Exception):
    """The input is no sentence. `offset` is where nothing fits."""

    def __init__(self, message: str, text: str, offset: int) -> None:
        line = text.count("\n", 0, offset) + 1
        column = offset - text.rfind("\n", 0, offset)
        super().__init__(f"{line}:{column}: {message}")
        self.offset = offset


class Reader:
    """Matches tokens where they are expected, so there is no separate lexer."""

    def __init__(self, text: str, tokens: dict[str, list[str]], skipped: str) -> None:
        self.text = text
        self.offset = 0
        self.skipped = skipped
        self.patterns = {name: [re.compile(p) for p in patterns] for name, patterns in tokens.items()}
        self.patterns[END] = [re.compile(r"(?:\r?\n)?\Z")]
        self.tried: dict[str, None] = {}

    def longest(self, tokens: tuple[str, ...], offset: int) -> tuple[str, int] | None:
        matches = ((t, m.end()) for t in tokens for p in self.patterns[t] if (m := p.match(self.text, offset)))
        return max(matches, key=lambda match: match[1], default=None)

    def start(self, tokens: tuple[str, ...]) -> int:
        """Where the next token starts: after white space, unless a token matches that."""
        offset = self.offset
        here = self.longest(tokens, offset)
        while not (here and here[1] > self.offset) and offset < len(self.text) and self.text[offset] in self.skipped:
            offset += 1
        return offset

    def peek(self, *tokens: str) -> str | None:
        """The one of `tokens` that comes next."""
        self.tried.update(dict.fromkeys(tokens))
        found = self.longest(tokens, self.start(tokens))
        return found[0] if found else None

    def expect(self, *tokens: str) -> str:
        """Reads one of `tokens`, and returns its text."""
        start = self.start(tokens)
        found = self.longest(tokens, start)
        if not found:
            self.tried.update(dict.fromkeys(tokens))
            raise self.error()
        self.offset = found[1]
        self.tried.clear()
        return self.text[start : self.offset]

    def error(self) -> ParseError:
        offset = self.start(())
        found = "".join(self.text[offset : offset + 20].split()[:1]) or END
        return ParseError(f"expected {' or '.join(self.tried)}, found {found}", self.text, offset)


def run(parse: Callable[[str], Tree]) -> int:
    """Parses standard input, and prints the tree as JSON."""
    sys.setrecursionlimit(10_000)
    try:
        print(json.dumps(parse(sys.stdin.buffer.read().decode())))
    except ParseError as error:
        print(error, file=sys.stderr)
        return 1
    except RecursionError:
        print("the input is nested too deeply", file=sys.stderr)
        return 2
    return 0
