//! `--report`: a page that holds its style, its code and its data, and fetches nothing.
//!
//! Whatever a script or its player wrote reaches the page only as JSON, and is shown only as text nodes.

mod flight;
mod recorder;

use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};

pub(crate) use flight::FlightPage;
use serde::Serialize;

use crate::Refusal;

const STYLE: &str = include_str!("page.css");
const CHARTS: &str = include_str!("charts.js");

pub struct Page {
    path: PathBuf,
    file: File,
}

impl Page {
    /// Creates the file at once, so that a bad path is found before the work rather than after it.
    pub fn create(path: &Path) -> Result<Self, Refusal> {
        let file = File::create(path).map_err(|error| Refusal::unwritable(path, error))?;
        Ok(Self { path: path.to_owned(), file })
    }

    /// `script` draws the page from the constant `data`, with the functions of `charts.js`.
    pub fn write(mut self, script: &str, data: &impl Serialize) -> Result<(), Refusal> {
        let data = serde_json::to_string(data).map_err(|error| Refusal::unwritable(&self.path, error))?;
        // Without `<` there can be no `</script>` and no `<!--`.
        let data = data.replace('<', "\\u003c");
        let page = format!(include_str!("page.html"), style = STYLE, data = data, charts = CHARTS, script = script);
        self.file.write_all(page.as_bytes()).map_err(|error| Refusal::unwritable(&self.path, error))
    }
}
