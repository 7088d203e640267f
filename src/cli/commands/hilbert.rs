//! `hilbert`.

use clap::Args;

use crate::io::failure::{Answer, Outcome, invalid};
use crate::io::output::Options;

#[derive(Args)]
pub struct Hilbert {}

impl Hilbert {
    pub fn run(self, _: &Options) -> Outcome<Answer> {
        Err(invalid("this command is not built yet").into())
    }
}
