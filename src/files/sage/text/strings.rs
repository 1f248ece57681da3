//! String literals, and the templates of f-strings, `format` and `%`.

use super::ast::{Expr, Fragment};
use super::expression::{Builder, Pair, Parsed, Rule, children, next, parse};

/// A part of a template.
pub(crate) enum Part<'a> {
    Literal(&'a str),
    /// What names the value, and how it is written: `x` and `!r:>4` in `{x!r:>4}`, or `d` and `4` in `%4d`.
    Field(&'a str, &'a str),
}

/// Splits the text of an f-string, or a template for `format`.
pub(crate) fn template(text: &str) -> Option<Vec<Part<'_>>> {
    parts(Rule::template, text)
}

/// Splits a template for `%`.
pub(crate) fn percent_template(text: &str) -> Option<Vec<Part<'_>>> {
    parts(Rule::percent_template, text)
}

fn parts(rule: Rule, text: &str) -> Option<Vec<Part<'_>>> {
    let pairs = parse(rule, text, 0).ok()?.next()?.into_inner().filter(|pair| pair.as_rule() != Rule::EOI);
    let mut parts = Vec::new();
    for pair in pairs {
        let inner: Vec<_> = pair.clone().into_inner().map(|part| part.as_str()).collect();
        parts.push(match (pair.as_rule(), &inner[..]) {
            (Rule::braces_field, [source, format]) | (Rule::percent_field, [format, source]) => {
                Part::Field(source, format)
            }
            (Rule::doubled, _) => Part::Literal(&pair.as_str()[1..]),
            _ => Part::Literal(pair.as_str()),
        });
    }
    Some(parts)
}

impl Builder<'_> {
    pub(super) fn strings(&self, pair: Pair) -> Parsed<Expr> {
        let (line, mut fragments) = (self.line(&pair), Vec::new());
        for string in children(pair) {
            let mut parts = children(string);
            let (flags, body) = (next(&mut parts)?.as_str().to_lowercase(), next(&mut parts)?.as_str());
            let text = if flags.contains('r') { body.to_owned() } else { unescape(body) };
            if flags.contains('f') {
                for part in template(&text).ok_or("the braces of an f-string do not match")? {
                    self.fragment(part, line, &mut fragments)?;
                }
            } else {
                fragments.push(Fragment::Literal(text));
            }
        }
        let literal =
            fragments.iter().map(|part| if let Fragment::Literal(text) = part { Some(&text[..]) } else { None });
        Ok(literal.collect::<Option<String>>().map_or(Expr::Formatted(fragments), |text| Expr::Text(text.into())))
    }

    fn fragment(&self, part: Part, line: usize, fragments: &mut Vec<Fragment>) -> Parsed<()> {
        match part {
            Part::Literal(text) => fragments.push(Fragment::Literal(text.into())),
            Part::Field(source, format) => {
                let shown = source.trim_end().strip_suffix('=');
                let source = shown.unwrap_or(source);
                // Sage may echo the preparsed source, and either way the label is not needed.
                if shown.is_some() {
                    fragments.push(Fragment::Field(Expr::Unread("a label", Vec::new()), String::new()));
                    fragments.push(Fragment::Literal("=".into()));
                }
                fragments.push(Fragment::Field(self.embedded(source, line)?, format.into()));
            }
        }
        Ok(())
    }
}

fn unescape(text: &str) -> String {
    let (mut plain, mut rest) = (String::new(), text.chars());
    while let Some(c) = rest.next() {
        match if c == '\\' { rest.next() } else { None } {
            None => plain.push(c),
            Some('n') => plain.push('\n'),
            Some('t') => plain.push('\t'),
            Some('\n') => {}
            Some(quoted @ ('\\' | '\'' | '"')) => plain.push(quoted),
            Some(other) => plain.extend(['\\', other]),
        }
    }
    plain
}
