"""Parses a file with another tool, and prints the milliseconds that the parse alone took.

Usage: peers.py earley|lalr|abnf GRAMMAR INPUT
"""

import sys
import time
from collections.abc import Callable
from pathlib import Path


def parser(tool: str, grammar: str) -> Callable[[str], object]:
    if tool == "abnf":
        import abnf

        class Grammar(abnf.Rule):
            pass

        Grammar.load_grammar(grammar)
        return Grammar(grammar.split()[0]).parse_all
    import lark

    return lark.Lark(grammar, parser=tool).parse


def main(tool: str, grammar: str, source: str) -> None:
    parse, text = parser(tool, Path(grammar).read_text()), Path(source).read_text()
    began = time.perf_counter()
    parse(text)
    print((time.perf_counter() - began) * 1000)


if __name__ == "__main__":
    main(*sys.argv[1:])
