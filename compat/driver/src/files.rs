//! The files that a command reads and writes.

use std::path::{Path, PathBuf};

use kerbo_physics::{Catalog, Design};

use crate::{Refusal, say};

pub fn load_catalog(folder: Option<&Path>) -> Result<Catalog, Refusal> {
    kerbo_scenario::load_catalog(folder, &say).map_err(Refusal::of)
}

pub fn load_vessel(name: &str, catalog: &Catalog) -> Result<Design, Refusal> {
    let workshop = kerbo_scenario::Workshop {
        catalog,
        unknown_parts: kerbo_scenario::UnknownParts::Refuse,
        warn: &say,
    };
    workshop.load_vessel(name).map_err(Refusal::of)
}

pub fn refuse_overlap<'a>(
    outputs: impl IntoIterator<Item = &'a Option<PathBuf>>,
    inputs: impl IntoIterator<Item = &'a Path>,
) -> Result<(), Refusal> {
    kerbo_run::refuse_overlap(outputs, inputs).map_err(Refusal::of)
}

pub struct LineFile(kerbo_run::LineFile);

impl LineFile {
    pub fn create(path: &Path) -> Result<Self, Refusal> {
        kerbo_run::LineFile::create(path)
            .map(Self)
            .map_err(Refusal::of)
    }

    pub fn has_failed(&self) -> bool {
        self.0.has_failed()
    }

    pub fn line(&mut self, line: &str) {
        self.0.line(line);
    }

    pub fn flush(&mut self) {
        self.0.flush();
    }

    pub fn close(&mut self) -> Result<(), Refusal> {
        self.0.close().map_err(Refusal::of)
    }
}

pub struct WholeFile(kerbo_run::WholeFile);

impl WholeFile {
    pub fn claim(path: &Path) -> Result<Self, Refusal> {
        kerbo_run::WholeFile::claim(path)
            .map(Self)
            .map_err(Refusal::of)
    }

    pub fn write(self, content: impl AsRef<[u8]>) -> Result<(), Refusal> {
        self.0.write(content).map_err(Refusal::of)
    }
}

pub struct Page(kerbo_run::Page);

impl Page {
    pub fn claim(path: &Path) -> Result<Self, Refusal> {
        kerbo_run::Page::claim(path).map(Self).map_err(Refusal::of)
    }

    pub fn write(self, script: &str, data: &serde_json::Value) -> Result<(), Refusal> {
        self.0.write(script, data).map_err(Refusal::of)
    }
}
