//! What `kerbo.toml` means for the editor.

use std::path::{Path, PathBuf};

use kerbo_format::Style;
use kerbo_lint::check::{Denied, Options};

/// The options that `kerbo check` and `kerbo fmt` would have.
#[derive(Default)]
pub struct Settings {
    pub archive: Option<PathBuf>,
    pub check: Options,
    pub denied: Denied,
    pub style: Style,
}

/// Reads a `kerbo.toml`. The commands own the meaning of their options, so they supply this.
pub type ReadSettings = fn(&Path) -> Result<Settings, String>;
