//! The language server: `kerbo lsp`. It is internal to kerbo.
//!
//! The `workspace` keeps each script parsed, and an edit parses only the one that changed. Names are
//! then resolved anew for its whole archive, which takes milliseconds, so nothing can go stale.
//! The `features` answer from a `view` of that, with the help of `analysis`, and the `server` runs
//! them on one thread.

mod analysis;
mod features;
mod lines;
mod server;
mod settings;
mod uri;
mod view;
mod workspace;

pub use server::serve;
pub use settings::{ReadSettings, Settings};
