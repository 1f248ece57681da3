//! Statements and blocks. A line that does not parse becomes a statement too, so that nothing is lost in silence.

use std::rc::Rc;

use super::ast::{Action, Argument, Definition, Expr, Name, Statement, Trailer};
use super::expression::{Builder, Pair, Parsed, Rule, children, next, operator, parse};
use super::lines::{Code, Line, is_letter, logical_lines};

/// Python refuses blocks that are nested deeper.
const MAX_BLOCKS: usize = 100;

pub(crate) fn statements(code: &Code) -> Vec<Statement> {
    Blocks { code }.block(&logical_lines(&code.text), 0)
}

struct Blocks<'a> {
    code: &'a Code,
}

impl Blocks<'_> {
    fn block(&self, mut lines: &[Line], depth: usize) -> Vec<Statement> {
        let (mut block, mut decorated) = (Vec::new(), false);
        while let Some((line, rest)) = lines.split_first() {
            let under = rest.iter().take_while(|next| next.indent > line.indent).count();
            let under = if depth < MAX_BLOCKS { under } else { 0 };
            lines = &rest[under..];
            let mut body = self.block(&rest[..under], depth + 1);
            let read = match depth {
                MAX_BLOCKS => Err(format!("blocks are nested {MAX_BLOCKS} deep")),
                _ => self.line(line, &mut body, &mut decorated, &mut block),
            };
            let number = self.code.line_at(line.offset);
            let action = match read {
                Err(reason) => Action::Unparsed { reason, text: line.text.into(), body },
                Ok(()) if body.is_empty() => continue,
                Ok(()) => Action::Unread("the indentation of the next line is unexpected".into(), body),
            };
            block.push(Statement { line: number, action });
        }
        block
    }

    /// Adds the statements of `line` to `block`. A header takes `body`.
    fn line(
        &self,
        line: &Line,
        body: &mut Vec<Statement>,
        decorated: &mut bool,
        block: &mut Vec<Statement>,
    ) -> Parsed<()> {
        let number = self.code.line_at(line.offset);
        let (text, noisy) = without_magic(line.text);
        if noisy {
            block.push(Statement { line: number, action: Action::Unread("it prints something".into(), vec![]) });
        }
        if text.is_empty() {
            return Ok(());
        }
        let mut builder = Builder::new(self.code, line.offset + line.text.len() - text.len());
        let mut pairs = parse(Rule::line, text, line.nesting)?.filter(|pair| pair.as_rule() != Rule::EOI).peekable();
        let header = pairs.next_if(|pair| is_header(pair.as_rule()));
        let mut inline = Vec::new();
        for pair in pairs {
            inline.push(Statement { line: builder.line(&pair), action: simple(&mut builder, pair)? });
        }
        match header {
            Some(header) if header.as_rule() == Rule::decorator => {
                *decorated |= !["@cached_function", "@cache", "@functools.cache"].contains(&header.as_str().trim_end());
            }
            Some(header) => {
                body.splice(..0, inline);
                let plain = !std::mem::take(decorated);
                let action =
                    compound(&mut builder, header, body, plain, block.last_mut().map(|last| &mut last.action))?;
                block.extend(action.map(|action| Statement { line: number, action }));
            }
            None => block.append(&mut inline),
        }
        if noisy {
            block.push(Statement { line: number, action: Action::Unread("it prints something".into(), vec![]) });
        }
        Ok(())
    }
}

/// What is left of an IPython line that changes no variable itself, and whether it prints.
fn without_magic(text: &str) -> (&str, bool) {
    let (word, rest) = text.split_once(' ').unwrap_or((text, ""));
    let is_help =
        |text: &str| text.ends_with('?') && text.trim_end_matches('?').chars().all(|c| is_letter(c) || c == '.');
    match word {
        "%time" | "%%time" => (rest.trim_start(), true),
        "time" if rest.starts_with(is_letter) => (rest, true),
        "%display" | "%matplotlib" | "%config" | "%typeset_mode" | "%colors" | "%%sage" => ("", false),
        "%pip" | "%cd" | "%pwd" | "%ls" | "%who" | "%whos" | "%hist" | "%history" | "%logstart" => ("", true),
        _ if text.starts_with(['!', '?']) || is_help(text) => ("", true),
        _ => (text, false),
    }
}

fn is_header(rule: Rule) -> bool {
    use Rule::*;
    matches!(rule, if_header | elif_header | else_header | for_header | while_header | def_header | class_header)
        || matches!(rule, try_header | except_header | finally_header | with_header | decorator)
}

/// Returns the statement that `header` starts, or joins its block to `previous`.
fn compound(
    builder: &mut Builder,
    header: Pair,
    body: &mut Vec<Statement>,
    plain: bool,
    previous: Option<&mut Action>,
) -> Parsed<Option<Action>> {
    use std::mem::take;
    let (rule, line) = (header.as_rule(), builder.line(&header));
    let mut parts = children(header);
    let mut expression = || builder.expression(next(&mut parts)?);
    let otherwise = Vec::new();
    match (rule, previous) {
        (Rule::if_header, _) => return Ok(Some(Action::If { branches: vec![(expression()?, take(body))], otherwise })),
        (Rule::for_header, _) => {
            return Ok(Some(Action::For { target: expression()?, source: expression()?, body: take(body), otherwise }));
        }
        (Rule::while_header, _) => {
            return Ok(Some(Action::While { condition: expression()?, body: take(body), otherwise }));
        }
        (Rule::try_header, _) => return Ok(Some(Action::Try { body: take(body), handlers: vec![], finally: vec![] })),
        (Rule::def_header, _) => {
            let signature = builder.signature(next(&mut parts)?.as_str().into(), next(&mut parts)?)?;
            let plain = plain && signature.plain;
            return Ok(Some(Action::Define(Rc::new(Definition { body: take(body), plain, ..signature }))));
        }
        (Rule::class_header, _) => {
            let name = next(&mut parts)?.as_str().into();
            let class = Definition { name, line, parameters: vec![], body: take(body), plain: false, class: true };
            return Ok(Some(Action::Define(Rc::new(class))));
        }
        (Rule::with_header, _) => {
            let mut inside = Vec::new();
            for item in parts {
                let mut sides = children(item);
                let value = builder.expression(next(&mut sides)?)?;
                let targets = sides.map(|side| builder.expression(side)).collect::<Parsed<_>>()?;
                inside.push(Statement { line, action: Action::Assign(targets, value) });
            }
            inside.append(body);
            return Ok(Some(Action::Unread("`with` is not read".into(), inside)));
        }
        (Rule::elif_header, Some(Action::If { branches, .. })) => branches.push((expression()?, take(body))),
        (
            Rule::else_header,
            Some(
                Action::If { otherwise: block, .. }
                | Action::For { otherwise: block, .. }
                | Action::While { otherwise: block, .. }
                | Action::Try { body: block, .. },
            ),
        )
        | (Rule::finally_header, Some(Action::Try { finally: block, .. })) => block.append(body),
        (Rule::except_header, Some(Action::Try { handlers, .. })) => {
            let caught = parts.nth(1).map(|name| Expr::Name(name.as_str().into()));
            let action = Action::Assign(caught.into_iter().collect(), Expr::Unread("an exception", vec![]));
            handlers.push(Statement { line, action });
            handlers.append(body);
        }
        _ => return Err("the block continues no statement that is read".into()),
    }
    Ok(None)
}

fn simple(builder: &mut Builder, pair: Pair) -> Parsed<Action> {
    let (rule, line) = (pair.as_rule(), builder.line(&pair));
    let mut parts = children(pair).peekable();
    Ok(match rule {
        Rule::import => Action::Import(parts.map(|item| imported(item, None)).collect::<Parsed<_>>()?),
        Rule::import_from => {
            let module = next(&mut parts)?.as_str();
            match parts.peek().map(Pair::as_rule) {
                Some(Rule::stars) => Action::ImportAll(module.into()),
                _ => Action::Import(parts.map(|item| imported(item, Some(module))).collect::<Parsed<_>>()?),
            }
        }
        Rule::assert => Action::Assert(builder.expression(next(&mut parts)?)?),
        Rule::return_value => Action::Return(parts.next().map(|value| builder.expression(value)).transpose()?),
        Rule::leave => Action::Break,
        Rule::next => Action::Continue,
        Rule::pass => Action::Pass,
        Rule::raise => {
            let raised: String = parts.next().map_or("", |raised| raised.as_str()).split_whitespace().collect();
            Action::Raise {
                is_failure: !matches!(raised.strip_prefix("SystemExit"), Some("" | "()" | "(0)" | "(None)")),
            }
        }
        Rule::global => Action::Global(parts.map(|name| name.as_str().into()).collect()),
        Rule::delete => {
            let action = Action::Assign(vec![builder.expression(next(&mut parts)?)?], Expr::Tuple(vec![]));
            Action::Unread("`del` removes it".into(), vec![Statement { line, action }])
        }
        Rule::old_print => {
            let list = next(&mut parts)?;
            let open = list.as_str().trim_end().ends_with(',');
            let values = children(list).filter(|item| item.as_rule() != Rule::comma);
            let values = values.map(|item| Ok(Argument { keyword: None, value: builder.expression(item)? }));
            let mut arguments: Vec<_> = values.collect::<Parsed<_>>()?;
            arguments.extend(open.then(|| Argument { keyword: Some("end".into()), value: Expr::Text(" ".into()) }));
            let base = Box::new(Expr::Name("print".into()));
            Action::Evaluate(Expr::Postfix { line, base, trailers: vec![Trailer::Call(arguments)] })
        }
        Rule::generators => {
            let parent = next(&mut parts)?.as_str().into();
            let names = std::iter::from_fn(|| parts.next_if(|part| part.as_rule() == Rule::name));
            let names: Vec<Name> = names.map(|name| name.as_str().into()).collect();
            let value = with_names(builder.expression(next(&mut parts)?)?, &names);
            Action::Generators { parent, names, value }
        }
        _ => assignment(builder, parts)?,
    })
}

fn assignment<'p>(builder: &mut Builder, parts: impl Iterator<Item = Pair<'p>>) -> Parsed<Action> {
    let (mut sides, mut update) = (Vec::new(), None);
    for part in parts {
        match part.as_rule() {
            Rule::augmented => update = operator(&next(&mut children(part))?),
            Rule::list => sides.push(builder.expression(part)?),
            _ => {}
        }
    }
    let value = sides.pop().ok_or("the statement is incomplete")?;
    Ok(match update {
        _ if sides.is_empty() => Action::Evaluate(value),
        Some(operator) => Action::Update(sides.remove(0), operator, value),
        None => Action::Assign(sides, value),
    })
}

fn imported(item: Pair, from: Option<&str>) -> Parsed<(Name, String)> {
    let mut parts = children(item);
    let path = next(&mut parts)?.as_str();
    Ok(match (from, parts.next().map(|alias| alias.as_str())) {
        (Some(module), alias) => (alias.unwrap_or(path).into(), format!("{module}.{path}")),
        (None, Some(alias)) => (alias.into(), path.into()),
        (None, None) => {
            let package = path.split('.').next().unwrap_or(path);
            (package.into(), package.into())
        }
    })
}

/// Hands the names of the generators to the constructor, as Sage's preparser does.
fn with_names(mut value: Expr, names: &[Name]) -> Expr {
    let names = Expr::Tuple(names.iter().map(|name| Expr::Text(name.clone())).collect());
    if let Expr::Postfix { trailers, .. } = &mut value {
        match trailers.last_mut() {
            Some(Trailer::Call(arguments) | Trailer::Method(_, arguments)) => {
                arguments.push(Argument { keyword: Some("names".into()), value: names });
            }
            Some(Trailer::Index(index)) if matches!(&*index, Expr::Tuple(items) if items.is_empty()) => *index = names,
            _ => {}
        }
    }
    value
}
