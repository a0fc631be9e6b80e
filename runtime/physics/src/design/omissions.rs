//! What a craft or a saved vessel has and the model lacks.

use std::collections::{BTreeMap, BTreeSet};

use crate::config::LoadError;

#[derive(Clone, Debug, Default)]
pub struct Omissions {
    /// The parts that are not known, each with the line of its first copy and the number of copies.
    pub parts: BTreeMap<String, (usize, usize)>,
    /// The resources that are not known, likewise.
    pub resources: BTreeMap<String, (usize, usize)>,
    /// By the name of a known part, the modules and settings that the file gives it and that do
    /// nothing here.
    pub features: BTreeMap<String, BTreeSet<String>>,
}

impl Omissions {
    /// The line of the first unknown part or resource, if there is any.
    pub fn first_line(&self) -> Option<usize> {
        self.parts
            .values()
            .chain(self.resources.values())
            .map(|&(line, _)| line)
            .min()
    }

    /// An error that names every unknown part and resource, if there is any.
    pub fn refusal(&self) -> Option<LoadError> {
        let parts = self
            .parts
            .keys()
            .map(|name| format!("unknown part `{name}`"));
        let resources = self
            .resources
            .keys()
            .map(|name| format!("unknown resource `{name}`"));
        let message = Vec::from_iter(parts.chain(resources)).join(", ");
        Some(LoadError::new(self.first_line()?, message))
    }

    pub(crate) fn add_part(&mut self, name: &str, line: usize) {
        self.parts.entry(name.to_owned()).or_insert((line, 0)).1 += 1;
    }

    pub(crate) fn add_resource(&mut self, name: &str, line: usize) {
        self.resources.entry(name.to_owned()).or_insert((line, 0)).1 += 1;
    }

    pub(crate) fn add_feature(&mut self, part: &str, feature: String) {
        self.features
            .entry(part.to_owned())
            .or_default()
            .insert(feature);
    }
}
