//! `imult colength`.

use clap::Args;

use super::failure::{self, Status};

pub(super) const EXAMPLES: &str = "";

#[derive(Args)]
pub(super) struct Colength {}

impl Colength {
    pub(super) fn run(&self) -> Status {
        failure::fail(crate::Error::Unsupported("this command is not built yet".into()))
    }
}
