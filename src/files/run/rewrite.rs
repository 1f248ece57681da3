//! The copy of a Singular script in which each known call goes through `imult_call` (see `recorder.sing`).
//!
//! Every line keeps its number. A call is credited to the line on which its statement starts; inside a procedure, to
//! that of the outermost call, as in reading.

use std::collections::{BTreeSet, HashSet};

use crate::files::singular::{first_word, is_name_part, is_other_invariant, is_type, string_length};

/// A word, a string or another character, outside comments.
#[derive(Clone, Copy)]
struct Token<'a> {
    text: &'a str,
    start: usize,
    line: usize,
}

/// The copy, and the lines of the statements that hold a call of one of the first `queries` names.
pub(super) fn rewrite(code: &str, names: &[&str], queries: usize) -> (String, BTreeSet<usize>) {
    let tokens = tokens(code, 0, 1);
    let statements = statements(&tokens);
    let (declared, procedures) = declarations(&statements);
    let (mut edits, mut query_lines) = (Vec::new(), BTreeSet::new());
    // The depth of braces, and that at which the body of a procedure began.
    let (mut depth, mut body) = (0_usize, None);
    for statement in statements {
        let (first, last) = (statement[0], statement[statement.len() - 1]);
        let words = with_executed(statement);
        let is_header = statement.iter().take(2).any(|token| token.text == "proc");
        let may_call = words.iter().any(|token| procedures.contains(token.text));
        if may_call && body.is_none() && !is_header && first.text != "else" {
            edits.push((first.start..first.start, format!("imult_line = {}; ", first.line)));
        }
        for (name, open, after) in words.windows(3).map(|three| (three[0], three[1], three[2])) {
            let Some(n) = names.iter().position(|&known| known == name.text) else { continue };
            if open.text != "(" || after.text == ")" || declared.contains(name.text) {
                continue;
            }
            let line = if body.is_some() { "imult_line".into() } else { first.line.to_string() };
            // `Sing::milnor` is the same procedure, and a name in any other package is not.
            let before = &code[..name.start];
            let start = match before.strip_suffix("::") {
                None if before.ends_with('.') => continue,
                None => name.start,
                Some(qualified) => match PACKAGES.iter().find_map(|package| qualified.strip_suffix(package)) {
                    Some(rest) if !rest.ends_with(is_name_part) => rest.len(),
                    _ => continue,
                },
            };
            edits.push((start..name.start + name.text.len(), "imult_call".into()));
            edits.push((open.start + 1..open.start + 1, format!("{},{line},", n + 1)));
            query_lines.extend((n < queries).then_some(first.line..=last.line).into_iter().flatten());
        }
        match last.text {
            "{" => (body, depth) = (body.or(is_header.then_some(depth)), depth + 1),
            "}" => {
                depth = depth.saturating_sub(1);
                body = body.filter(|&outside| outside < depth);
            }
            _ => {}
        }
    }
    let (mut copy, mut done) = (String::with_capacity(code.len()), 0);
    for (range, text) in edits {
        copy.extend([&code[done..range.start], &text]);
        done = range.end;
    }
    (copy + &code[done..], query_lines)
}

/// The line and the name of each invariant whose calls cannot be recorded: one that is not among the `queries`, or is
/// passed on by name.
pub(super) fn unrecorded<'a>(code: &'a str, queries: &[&str]) -> BTreeSet<(usize, &'a str)> {
    let tokens = tokens(code, 0, 1);
    let declared = declarations(&statements(&tokens)).0;
    let is_unrecorded = |three: &&[Token<'_>]| match [0, 1, 2].map(|n| three[n].text) {
        [_, name, _] if declared.contains(name) => false,
        [before, name, "("] => before != "." && (is_other_invariant(name) || name == "Tjurina"),
        ["=" | ",", name, ";" | ")"] => queries.contains(&name),
        _ => false,
    };
    tokens.windows(3).filter(is_unrecorded).map(|three| (three[1].line, three[1].text)).collect()
}

/// The packages of the standard libraries that define the recorded procedures.
pub(super) const PACKAGES: [&str; 6] = ["Standard", "Sing", "Hnoether", "Normal", "Equising", "Alexpoly"];

/// The names that the script gives meanings of its own, and those among them that are procedures.
fn declarations<'a>(statements: &[&[Token<'a>]]) -> (HashSet<&'a str>, HashSet<&'a str>) {
    let (mut declared, mut procedures) = (HashSet::new(), HashSet::new());
    for statement in statements {
        for pair in statement.windows(2).filter(|pair| pair[0].text == "proc" || is_type(pair[0].text)) {
            declared.insert(pair[1].text);
            procedures.extend((pair[0].text == "proc").then_some(pair[1].text));
        }
        let words = statement.iter().map(|token| token.text);
        match statement[0].text {
            // Variables such as delta(1..3).
            "ring" => declared.extend(words),
            word if is_type(word) && statement[1..].first().is_some_and(|next| next.text != "(") => {
                declared.extend(words.take_while(|&word| word != "="));
            }
            _ => {}
        }
    }
    (declared, procedures)
}

/// The tokens of a statement, where the strings of an `execute` count as code.
fn with_executed<'a>(statement: &[Token<'a>]) -> Vec<Token<'a>> {
    let opened = |token: &Token<'a>| match token.text.strip_prefix('"') {
        Some(code) if statement[0].text == "execute" && !code.contains('\\') => {
            tokens(code.strip_suffix('"').unwrap_or(code), token.start + 1, token.line)
                .into_iter()
                .chain([*token])
                .collect()
        }
        _ => vec![*token],
    };
    statement.iter().flat_map(opened).collect()
}

/// The runs of tokens that end with a brace, or with a semicolon that is not in the head of a `for`.
fn statements<'a, 't>(tokens: &'t [Token<'a>]) -> Vec<&'t [Token<'a>]> {
    let mut in_for = false;
    let ends = |token: &Token<'_>| {
        in_for = token.text == "for" || in_for && token.text != "{";
        matches!(token.text, "{" | "}") || token.text == ";" && !in_for
    };
    tokens.split_inclusive(ends).collect()
}

/// The tokens of `code`, which stands at this offset and line of the script.
fn tokens(code: &str, offset: usize, mut line: usize) -> Vec<Token<'_>> {
    let (mut found, mut rest) = (Vec::new(), code);
    while let Some(first) = rest.chars().next() {
        let through = |end: &str, from: usize| rest[from..].find(end).map_or(rest.len(), |n| from + n + end.len());
        let (length, is_token) = match first {
            '/' if rest.starts_with("//") => (through("\n", 2), false),
            '/' if rest.starts_with("/*") => (through("*/", 2), false),
            '"' => (string_length(rest), true),
            c if is_name_part(c) => (first_word(rest).len(), true),
            c => (c.len_utf8(), !c.is_whitespace()),
        };
        let text = &rest[..length];
        found.extend(is_token.then_some(Token { text, start: offset + code.len() - rest.len(), line }));
        line += text.matches('\n').count();
        rest = &rest[length..];
    }
    found
}

#[cfg(test)]
mod tests {
    fn rewritten(code: &str) -> String {
        super::rewrite(code, &["vdim", "delta", "std"], 2).0
    }

    #[test]
    fn calls_get_the_line_of_their_statement() {
        assert_eq!(rewritten("1;\nint n =\nvdim (std(i));"), "1;\nint n =\nimult_call (1,2,imult_call(3,2,i));");
        assert_eq!(rewritten("Hnoether::delta(f); Mine::delta(f);"), "imult_call(2,1,f); Mine::delta(f);");
        assert_eq!(rewritten("execute(\"vdim(\" + s + \");\");"), "execute(\"imult_call(1,1,\" + s + \");\");");
        assert_eq!(
            rewritten("proc p(i) { if (1) { vdim(i); } }\nfor (;;) {\np(i); }\nvdim(i);"),
            "proc p(i) { if (1) { imult_call(1,imult_line,i); } }\nfor (;;) {\nimult_line = 3; p(i); }\nimult_call(1,4,i);"
        );
    }

    #[test]
    fn text_and_names_of_the_script_stay() {
        for code in [
            "// vdim(i);\n/* vdim(i); */ \"vdim(i) \\\" vdim(i)\"; myvdim(i); s.delta(1); vdim(",
            "proc delta(f) { return(1); }",
            "ring r = 0, (x, delta(1..2)), ds; delta(1);",
            "poly f, delta(1); delta(1);",
            "map delta = r, y, x; delta(f);",
        ] {
            assert_eq!(rewritten(code), code);
        }
    }
}
