//! `--report`: a page that holds its style, its code and its data, and fetches nothing.
//!
//! Whatever a script or its player wrote reaches the page only as JSON, and is shown only as text
//! nodes.

mod flight;
mod overlay;
mod recorder;

use std::path::Path;

use kerbo_engine::Error;

pub(crate) use flight::FlightPage;

use crate::WholeFile;

const STYLE: &str = include_str!("page.css");
const CHARTS: &str = include_str!("charts.js");

pub struct Page(WholeFile);

impl Page {
    pub fn claim(path: &Path) -> Result<Self, Error> {
        WholeFile::claim(path).map(Self)
    }

    /// `script` draws the page from the constant `data`, with the functions of `charts.js`.
    pub fn write(self, script: &str, data: &serde_json::Value) -> Result<(), Error> {
        // Without `<` there can be no `</script>` and no `<!--`.
        let data = data.to_string().replace('<', "\\u003c");
        self.0.write(format!(
            include_str!("page.html"),
            style = STYLE,
            data = data,
            charts = CHARTS,
            script = script
        ))
    }
}
