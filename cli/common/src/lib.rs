//! What the `kerbo` command shares with every built executable: the options of a run, signals and
//! exit statuses. It is internal to kerbo.

mod arguments;
pub mod parse;
pub mod signals;
mod status;

pub use arguments::RunArguments;
pub use status::{Status, conclude, report};
