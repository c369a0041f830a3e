"""A recursive-descent parser, written by bnf-lsp.

Call parse(text), or run this file with the text on standard input.
A tree is a token's text, or a tuple of a rule's name and its children.
"""

from __future__ import annotations

import json
import re
import sys
from collections.abc import Callable, Iterable
from dataclasses import dataclass

Tree = str | tuple[str, list["Tree"]]
# A regex, or the states of an automaton: whether each accepts, and its edges as a class and the next state.
Pattern = str | list[tuple[bool, list[tuple[str, int]]]]
END = "end of input"


class ParseError(Exception):
    """The input is no sentence. `offset` is where nothing fits."""

    def __init__(self, message: str, text: str, offset: int) -> None:
        line = text.count("\n", 0, offset) + 1
        column = offset - text.rfind("\n", 0, offset)
        super().__init__(f"{line}:{column}: {message}")
        self.offset = offset


@dataclass
class Lexer:
    """How a text is cut into tokens. The longest match wins, and of equal ones the token that is listed first."""

    tokens: dict[str, list[Pattern]]
    skipped: list[Pattern]
    # Texts that only a literal may match.
    reserved: str | None
    literals: set[str]
    # Tokens that win by being longer even where they are not expected: anywhere, and inside a word.
    rivals: list[str]
    word_rivals: list[str]
    # A rival also wins by being listed first.
    rivals_win_ties: bool
    # Single characters that need not beat any rival.
    loose: set[str]
    # The input is bytes, each taken as the character of that number.
    octets: bool


def match_end(patterns: Iterable[Pattern], text: str, offset: int) -> int:
    """Where the longest match at `offset` ends, or -1."""
    end = -1
    for pattern in patterns:
        if isinstance(pattern, str):
            found = re.compile(pattern).match(text, offset)
            end = max(end, found.end() if found else -1)
            continue
        state, at = 0 if pattern else None, offset
        while state is not None:
            accepts, edges = pattern[state]
            end = max(end, at if accepts else -1)
            state = next((to for chars, to in edges if re.compile(chars).match(text, at)), None)
            at += 1
    return end


class Reader:
    """Matches tokens where they are expected."""

    def __init__(self, text: str | bytes, lexer: Lexer) -> None:
        if lexer.octets:
            text = (text.encode() if isinstance(text, str) else text).decode("latin-1")
        try:
            self.text = text if isinstance(text, str) else text.decode()
        except UnicodeDecodeError as error:
            before = error.object[: error.start].decode()
            raise ParseError("the input is not UTF-8", before, len(before)) from None
        self.offset = 0
        self.lexer = lexer
        self.ranks = {token: rank for rank, token in enumerate(lexer.tokens)}
        self.tried: dict[str, None] = {}

    def longest(self, tokens: Iterable[str], offset: int) -> tuple[str, int] | None:
        lexer, matches = self.lexer, []
        for token in tokens:
            end = match_end(lexer.tokens[token], self.text, offset)
            keyword = lexer.reserved and re.compile(lexer.reserved).fullmatch(self.text, offset, end)
            if end >= 0 and (token in lexer.literals or not keyword):
                matches.append((token, end))
        return min(matches, key=lambda match: (-match[1], self.ranks[match[0]]), default=None)

    def scan(self, tokens: tuple[str, ...], offset: int) -> tuple[str, int] | None:
        """The one of `tokens` that stands at `offset` and that no rival beats, and its end."""
        lexer, found = self.lexer, self.longest(tokens, offset)
        if not found or found[0] in lexer.loose or found[1] == offset:
            return found
        in_word = re.compile(r"\w\w").match(self.text, found[1] - 1)
        rival = self.longest([found[0], *lexer.rivals, *(lexer.word_rivals if in_word else [])], offset)
        return found if rival == found or rival and rival[1] == found[1] and not lexer.rivals_win_ties else None

    def start(self, tokens: tuple[str, ...]) -> int:
        """Where the next token starts: after white space and comments, unless a token matches those."""
        offset = self.offset
        if offset == 0 and self.text.startswith("\ufeff") and not self.longest(tokens, 0):
            offset = 1
        while (end := match_end(self.lexer.skipped, self.text, offset)) > offset:
            found = self.scan(tokens, offset)
            if found and (found[1] >= end or found[0] in self.lexer.loose):
                break
            offset = end
        return offset

    def peek(self, *tokens: str) -> str | None:
        """The one of `tokens` that comes next."""
        self.tried.update(dict.fromkeys(tokens))
        found = self.scan(tokens, self.start(tokens))
        return found[0] if found else None

    def expect(self, *tokens: str) -> str:
        """Reads one of `tokens`, and returns its text."""
        start = self.start(tokens)
        found = self.scan(tokens, start)
        if not found:
            self.tried.update(dict.fromkeys(tokens))
            raise self.error()
        self.offset = found[1]
        self.tried.clear()
        return self.text[start : self.offset]

    def error(self) -> ParseError:
        offset = self.start(())
        rest = self.text[offset : offset + 20]
        found = "white space" if rest[:1].isspace() else "".join(rest.split()[:1]) or END
        return ParseError(f"expected {' or '.join(self.tried)}, found {found}", self.text, offset)


def run(parse: Callable[[bytes], Tree]) -> int:
    """Parses standard input, and prints the tree as JSON."""
    sys.setrecursionlimit(10_000)
    try:
        print(json.dumps(parse(sys.stdin.buffer.read())))
    except ParseError as error:
        print(error, file=sys.stderr)
        return 1
    except RecursionError:
        print("the input is nested too deeply", file=sys.stderr)
        return 2
    return 0
