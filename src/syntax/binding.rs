//! Which words of a text are defined names, arguments and calls. All others are left to become variables and constants.

use super::definitions::{Definitions, Kind};
use super::scope::Scope;
use super::tokens::{Rule, Source, Token, normalised};
use crate::error::{Result, SyntaxError, excerpt};

const BUILT_IN: [&str; 3] = ["diff", "subst", "hessian"];

impl Definitions {
    /// Marks the words of the curves, and of the `bodies` that they need. The other bodies are emptied, so that their
    /// letters make no variables. A `declared` name is no built-in function.
    pub(super) fn bind(&self, curves: &mut [Source<'_>], bodies: &mut [Source<'_>], declared: &[&str]) -> Result<()> {
        for (body, arguments) in bodies.iter_mut().zip(&self.arguments) {
            self.mark(body, arguments, declared)?;
        }
        curves.iter_mut().try_for_each(|curve| self.mark(curve, &[], declared))?;
        let needed = self.needed_by(curves.iter(), bodies);
        bodies.iter_mut().zip(needed).filter(|(_, is_needed)| !is_needed).for_each(|(body, _)| body.tokens.clear());
        Ok(())
    }

    /// For each body, whether one of the `sources` leads to it.
    pub(super) fn needed_by<'a>(
        &self,
        sources: impl Iterator<Item = &'a Source<'a>>,
        bodies: &'a [Source<'a>],
    ) -> Vec<bool> {
        let (mut needed, mut pending) = (vec![false; bodies.len()], sources.collect::<Vec<_>>());
        while let Some(source) = pending.pop().filter(|_| !bodies.is_empty()) {
            for &token in source.tokens.iter().filter(|token| matches!(token.rule, Rule::defined | Rule::callee)) {
                let entry = self.find(&normalised(source.text_of(token))).filter(|(_, entry)| !needed[entry.bodies[0]]);
                for &body in entry.iter().flat_map(|(_, entry)| &entry.bodies) {
                    needed[body] = true;
                    pending.push(&bodies[body]);
                }
            }
        }
        needed
    }

    fn mark(&self, source: &mut Source<'_>, arguments: &[String], declared: &[&str]) -> Result<(), SyntaxError> {
        let may_call = |token: &Token| {
            token.rule == Rule::word && BUILT_IN.iter().any(|name| source.text_of(*token).starts_with(name))
        };
        if self.entries.is_empty() && !source.tokens.iter().any(may_call) {
            return Ok(());
        }
        let mut marked = Vec::with_capacity(source.tokens.len());
        for (n, &token) in source.tokens.iter().enumerate() {
            let text = source.text_of(token);
            // The grammar takes z[0] and p(2) for one word.
            let (stem, indices) = text.split_at(text.find(['(', '[']).unwrap_or(text.len()));
            let name = Token { end: token.start + stem.len() as u32, ..token };
            let next = source.tokens.get(n + 1).filter(|next| next.rule == Rule::open);
            let bracket = indices.get(..1).or(next.map(|&next| source.text_of(next)));
            let touches = !indices.is_empty() || next.is_some_and(|&next| token.touches(next));
            let stem = normalised(stem);
            let fault = |message: &str| Err(source.error(message.replace('@', &excerpt(&stem)), name.span()));
            let rule = match (self.find(&stem).map(|(_, entry)| &entry.kind), bracket) {
                _ if token.rule != Rule::word => None,
                (_, Some("[")) if touches && arguments.iter().any(|argument| *argument == stem) => {
                    return fault("@ is no sequence; write * before the bracket for a product");
                }
                _ if arguments.iter().any(|argument| *argument == stem) => Some(Rule::argument),
                (Some(Kind::Name), Some("[")) if touches => {
                    return fault("@ is no sequence; write * before the bracket for a product");
                }
                (Some(Kind::Name), Some("(")) if touches => Some(Rule::callee),
                (Some(Kind::Name), _) => Some(Rule::defined),
                (Some(Kind::Function), Some("(" | "\\left(")) | (Some(Kind::Sequence(_)), Some("[")) => {
                    Some(Rule::callee)
                }
                (Some(Kind::Function), _) => return fault("@ is a function; give its arguments in round brackets"),
                (Some(Kind::Sequence(_)), Some("(")) if touches => {
                    return fault("@ is a sequence; write @[n] for a term of it");
                }
                (None, Some("(")) if BUILT_IN.contains(&&*stem) && !declared.contains(&&*stem) => Some(Rule::callee),
                _ => None,
            };
            let Some(rule) = rule else {
                marked.push(token);
                continue;
            };
            marked.push(Token { rule, ..name });
            let mut start = name.end;
            for index in indices.split_inclusive([')', ']']) {
                let end = start + index.len() as u32;
                let parts =
                    [(Rule::open, start, start + 1), (Rule::integer, start + 1, end - 1), (Rule::close, end - 1, end)];
                marked.extend(parts.map(|(rule, start, end)| Token { rule, start, end }));
                start = end;
            }
        }
        source.tokens = marked;
        Ok(())
    }

    /// Refuses the names that could be read in two ways, now that the variables are known. `are_declared` says
    /// whether those were named, or only found in the texts.
    pub(super) fn check_names(&self, bodies: &[Source<'_>], scope: &Scope<'_>, are_declared: bool) -> Result<()> {
        let Some(text) = bodies.first().map(|body| body.text) else { return Ok(()) };
        for name in scope.variables.iter().filter(|_| !are_declared) {
            let stem = name.trim_end_matches(|c: char| c.is_ascii_digit()).trim_end_matches('_');
            if let Some((_, entry)) = self.find(stem).filter(|(_, entry)| matches!(entry.kind, Kind::Sequence(_)))
                && stem != name
            {
                let error = entry.error(&format!("is a sequence, but {} is read as a variable", excerpt(name)), text);
                return Err(error
                    .with_hint("write the index in square brackets, or name the variables with --vars")
                    .into());
            }
        }
        for name in scope.declared() {
            let Some((_, entry)) = self.find(name) else { continue };
            let is_variable = scope.variables.iter().any(|variable| variable == name);
            let error = match &entry.kind {
                // x[0] = x starts a sequence with the variable of its name.
                Kind::Sequence(_) if are_declared || !is_variable || bodies.iter().any(|body| body.mentions(name)) => {
                    continue;
                }
                Kind::Sequence(_) => entry
                    .error("is a sequence, and also a variable of the plane", text)
                    .with_hint("give the index of a term, or name the variables with --vars"),
                _ if is_variable => entry
                    .error("is defined here, and is also a variable of the plane", text)
                    .with_hint("write * beside it in a product, or choose another name"),
                _ => entry.error("is a parameter or a generator of the field", text).with_hint("choose another name"),
            };
            return Err(error.into());
        }
        for (body, arguments) in bodies.iter().zip(&self.arguments).filter(|(_, arguments)| !arguments.is_empty()) {
            for token in body.tokens.iter().filter(|token| token.rule == Rule::word) {
                if scope
                    .factors(body, token.span())?
                    .iter()
                    .any(|factor| arguments.iter().any(|name| name == factor.name))
                {
                    let error = body.error("this word holds the name of an argument", token.span());
                    return Err(error.with_hint("write * between the factors, and ^ before an exponent").into());
                }
            }
            for name in arguments.iter().filter(|name| scope.declared().any(|declared| declared == *name)) {
                self.check_hidden(name, body, bodies)?;
            }
        }
        Ok(())
    }

    /// Where z occurs with only one of x and y, the values decide how many variables there are. A Hessian needs to know.
    pub(super) fn check_no_hessian(&self, sources: &[Source<'_>]) -> Result<(), SyntaxError> {
        for source in sources.iter().filter(|_| self.find("hessian").is_none()) {
            if let Some(token) =
                source.tokens.iter().find(|&&token| token.rule == Rule::callee && source.text_of(token) == "hessian")
            {
                let error = source.error("it is not clear whether the plane has two variables or three", token.span());
                return Err(error.with_hint("name the variables with --vars"));
            }
        }
        Ok(())
    }

    /// In `h = x^2; p(x) = h + x`, one reader takes the x in h for the argument, and another does not.
    fn check_hidden(&self, name: &str, body: &Source<'_>, bodies: &[Source<'_>]) -> Result<(), SyntaxError> {
        let needed = self.needed_by([body].into_iter(), bodies);
        let mut others = bodies.iter().zip(needed).filter(|(_, is_needed)| *is_needed).map(|(other, _)| other);
        let Some(token) = body.tokens.iter().find(|token| matches!(token.rule, Rule::defined | Rule::callee)) else {
            return Ok(());
        };
        if !body.calls_built_in(self) && !others.any(|other| other.mentions(name) || other.calls_built_in(self)) {
            return Ok(());
        }
        let name = excerpt(name);
        let message = format!(
            "what this definition uses depends on the variable {name}, which may or may not mean its argument {name}"
        );
        Err(body
            .error(message, token.span())
            .with_hint("give the argument another name, and use subst to put it in the place of the variable"))
    }
}

impl Source<'_> {
    /// Whether a word that is left for variables may hold this name.
    fn mentions(&self, name: &str) -> bool {
        self.tokens.iter().any(|&token| token.rule == Rule::word && normalised(self.text_of(token)).contains(name))
    }

    fn calls_built_in(&self, definitions: &Definitions) -> bool {
        self.tokens
            .iter()
            .any(|&token| token.rule == Rule::callee && definitions.find(&normalised(self.text_of(token))).is_none())
    }
}
