//! The printed form of collections.

use crate::prelude::*;

pub fn dump(_machine: &mut Machine, collection: Value) -> Result<String> {
    Err(Stop::unavailable(format!("printing {}", collection.class().with_article())))
}
