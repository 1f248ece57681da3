//! `imult F G`: one intersection multiplicity.

use clap::Args;

use super::answer::Object;
use super::failure::Status;
use super::options::{At, Common, Methods, Pair};
use super::session::family::{self, Ask, Role};
use super::session::{Report, Session};
use crate::checking::{Answer, VERIFY_TIME};
use crate::error::Error;
use crate::options::Method;
use crate::quantities::{INTERSECTION_MULTIPLICITY, Place, Question};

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
            if let Some(family) = session.family(&self.pair.texts(), Some(&self.at))? {
                if self.methods.method != Method::Blowup || self.methods.verify {
                    let advice = "leave out --method and --verify, or give the parameters values";
                    return Err(Error::Unsupported(format!("a family has one method only: {advice}")).into());
                }
                let ask = Ask::new("intersection_multiplicity", "multiplicity", "multiplicity", Role::Needed);
                return Ok(family::report(&family, &[ask], session)?);
            }
            let ([f, g], point) = session.curves_at(self.pair.texts(), &self.at)?;
            let question = Question::new(&INTERSECTION_MULTIPLICITY, [f, g], Place::Point(point));
            let mut answer = Answer::find(&question, &session.options().method(self.methods.method))?;
            if self.methods.verify {
                let time = self.common.timeout.unwrap_or(VERIFY_TIME);
                session.allow(time, self.report(&answer.unverified(), session));
                answer = answer.verified(&question, &session.options().method(self.methods.method));
            }
            Ok(self.report(&answer, session))
        })
    }

    fn report(&self, answer: &Answer, session: &Session) -> Report {
        let stdout = if self.common.json {
            let mut object = Object::new();
            answer.add_to(&mut object);
            object.warnings(&[&session.warnings, answer.doubt().as_slice()].concat());
            object.finish()
        } else {
            format!("{}\n", answer.value)
        };
        let stderr = answer.verification.as_ref().map(|said| format!("{said}\n")).unwrap_or_default();
        Report { stdout, stderr, status: answer.status() }
    }
}
