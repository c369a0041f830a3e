require("bnf.buffer").set_up("; %s")
