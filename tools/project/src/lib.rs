//! A player's own files, as the tools for editing see them: `kerbo.toml`, and scripts that are
//! rewritten in the encoding that they came in. It is internal to kerbo.

mod config;
mod reencode;
mod revision;

pub use config::{Config, Level, Setting, SettingValue};
pub use revision::Revision;
