use clap::Args;
use orthopadic::Result;

use super::section::{Flags, Section, Subject};

#[derive(Args)]
pub struct NamingFlags {}

impl Flags for NamingFlags {
    fn given(&self) -> Vec<(&'static str, bool)> {
        Vec::new()
    }

    fn columns(&self, _ramification: bool) -> Vec<&'static str> {
        Vec::new()
    }

    fn answer(&self, _: &Subject<'_>) -> Result<Option<Box<dyn Section>>> {
        Ok(None)
    }
}
