//! Generated grammars and inputs.

pub const RIGHT_RECURSIVE_JSON: &str = r#"
value    ::= "{" members "}" | "[" elements "]" | string | /[0-9]+/ | "true"
members  ::= string ":" value | string ":" value "," members
elements ::= value | value "," elements
string   ::= /"[^"]*"/
"#;

/// What makes SQL hard for a generator: many statements, 500 keywords that are names too, and many operators.
pub fn sql_like(statements: usize) -> String {
    let each = |count: usize, text: &dyn Fn(usize) -> String, between: &str| {
        (0..count).map(text).collect::<Vec<_>>().join(between)
    };
    let rules = each(
        statements,
        &|n| {
            let (word, other) = (n % 500, (n * 7 + 1) % 500);
            format!(
                "statement{n}\n  : VERB{n} name clause{n}\n  | VERB{n} '(' list ')' WORD{word} name\n  ;\n\
             clause{n}\n  : %empty\n  | clause{n} ',' WORD{word} '=' expression\n  | clause{n} ',' WORD{other} name\n  ;\n"
            )
        },
        "",
    );
    format!(
        "%token NAME NUMBER {} {}\n{}\n%%\nscript\n  : %empty\n  | script statement ';'\n  ;\nstatement\n  : {}\n  ;\n{rules}\
         list\n  : expression\n  | list ',' expression\n  ;\nexpression\n  : name\n  | NUMBER\n  | name '(' list ')'\n  | {}\n  ;\n\
         name\n  : NAME\n  | {}\n  ;\n",
        each(500, &|n| format!("WORD{n}"), " "),
        each(statements, &|n| format!("VERB{n}"), " "),
        each(30, &|n| format!("%left OPERATOR{n}"), "\n"),
        each(statements, &|n| format!("statement{n}"), "\n  | "),
        each(30, &|n| format!("expression OPERATOR{n} expression"), "\n  | "),
        each(500, &|n| format!("WORD{n}"), "\n  | "),
    )
}

/// Its automaton grows linearly with `count`.
pub fn statements(count: usize) -> String {
    let rules: String =
        (0..count).map(|n| format!("<s> ::= \"k{n}\" <e> <o{n}>\n<o{n}> ::= \"with\" <e> | \"\"\n")).collect();
    format!("<p> ::= <p> <s> \";\" | \"\"\n{rules}<e> ::= <e> \"+\" \"n\" | \"n\"\n")
}

/// About 3,000 productions, with conflicts that keep the search busy to the end of its budget.
pub fn undecidable() -> String {
    let palindromes: String = (0..60)
        .map(|n| format!("<s> ::= \"p{n}\" <p{n}>\n<p{n}> ::= \"a\" <p{n}> \"a\" | \"b\" <p{n}> \"b\" | \"\"\n"))
        .collect();
    statements(900) + &palindromes
}

pub fn json_text(tokens: usize) -> String {
    let record = r#"{"id": 17, "tags": ["a", "b", true]}"#;
    format!("[{}]", vec![record; tokens / 16].join(",\n"))
}
