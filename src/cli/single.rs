//! `imult F G`: one intersection multiplicity.

use clap::Args;

use super::answer::{Answer, Object};
use super::failure::Status;
use super::options::{At, Common, Methods, Pair};
use crate::formats::Question;

#[derive(Args)]
pub(super) struct Single {
    #[command(flatten)]
    pair: Pair,
    #[command(flatten)]
    at: At,
    #[command(flatten)]
    common: Common,
    #[command(flatten)]
    methods: Methods,
}

impl Single {
    pub(super) fn run(&self) -> Status {
        self.common.run(|session| {
            let ([f, g], point) = session.curves_at(self.pair.texts(), &self.at)?;
            let question = Question::Local { f, g, point };
            let answer = Answer::find(&question, &session.options().method(self.methods.method()))?;
            if !self.common.json {
                return Ok(format!("{}\n", answer.multiplicity));
            }
            let mut object = Object::new();
            answer.add_to(&mut object);
            object.warnings(&session.warnings);
            Ok(object.finish())
        })
    }
}
