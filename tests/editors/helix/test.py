"""Runs Helix in a terminal with the manual's set-up, and reads what it draws. Takes the manual and a scratch folder."""

import fcntl
import os
import pathlib
import pty
import re
import select
import struct
import subprocess
import sys
import termios
import time

manual, home = map(pathlib.Path, sys.argv[1:])
(home / "helix").mkdir(parents=True)
[recipe] = re.findall(r"## Helix.*?```toml\n(.*?)```", manual.read_text(), re.S)
(home / "helix/languages.toml").write_text(recipe)
grammar = home / "sums.bnf"
grammar.write_text("E -> E + T | T\nT -> ( E ) | id\n")

terminal, side = pty.openpty()
fcntl.ioctl(side, termios.TIOCSWINSZ, struct.pack("4H", 40, 160, 0, 0))
folders = {name: str(home) for name in ("HOME", "XDG_CONFIG_HOME", "XDG_CACHE_HOME")}
environment = {**os.environ, **folders, "TERM": "xterm-256color"}
helix = subprocess.Popen(["hx", grammar], stdin=side, stdout=side, stderr=side, env=environment, start_new_session=True)


def press_until(keys: str, expected: str) -> None:
    """Helix draws only the cells that change, so white space is left out of the comparison."""
    os.write(terminal, keys.encode())
    drawn, deadline = b"", time.monotonic() + 60
    while expected.replace(" ", "") not in re.sub(r"\x1b\[[^a-zA-Z]*[a-zA-Z]|\s", "", drawn.decode(errors="ignore")):
        assert time.monotonic() < deadline, f"{expected!r} was not drawn: {drawn[-2000:]!r}"
        if select.select([terminal], [], [], 1)[0]:
            drawn += os.read(terminal, 65536)
    print("ok   ", expected)


try:
    press_until("", "is left-recursive")
    press_until(" k", "{ +, ), $ }")
    press_until(" a", "left recursion")
    press_until("\r", "E'")
    press_until(":write\r", "written")
    assert grammar.read_text() == "E -> T E'\nE' -> + T E' | ε\nT -> ( E ) | id\n", grammar.read_text()
finally:
    helix.kill()
