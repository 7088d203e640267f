//! `--over`: the smaller field that a question is relative to.

use std::path::Path;

use clap::Args;
use orthopadic::{Embedding, Field, Result};

use super::field;
use crate::io::failure::invalid;

#[derive(Args)]
pub struct OverFlag {
    /// Work over a smaller field: `base` (the one that FIELD was extended from), `unramified`
    /// (Q_p(θ), whose x is θ), or the file of any field further down the tower
    #[arg(long, value_name = "BASE")]
    over: Option<String>,
}

impl OverFlag {
    pub fn is_given(&self) -> bool {
        self.over.is_some()
    }

    /// The inclusion of the smaller field, if one was named.
    pub fn inclusion(&self, field: &Field) -> Result<Option<Embedding>> {
        let find = |base: &str| match base {
            "unramified" => field.unramified_part(),
            "base" => field.inclusion(field.base_field().ok_or_else(|| {
                invalid("this field has no base, since extend did not write it")
                    .with_hint("`unramified` is a field below any")
            })?),
            path => field
                .inclusion(&field::saved(Path::new(path), None)?)
                .map_err(|error| error.at(path)),
        };
        self.over.as_deref().map(find).transpose().map_err(|error| error.at("--over"))
    }
}
