//! An image with its native code, and the matching of scripts against it.
#![allow(unsafe_code)]

use std::collections::{BTreeMap, HashMap};
use std::path::Path;

use kerbo_ir::lower::{Interface, KnownCallables};
use kerbo_runtime::vm::abi::Code;
use kerbo_runtime::vm::machine::{Machine, Script};
use kerbo_runtime::vm::stop::Result;

use crate::entry::check_archive;
use crate::{Definers, EntryScript, Error, Image};

/// Its code holds no machine's addresses, so any number of runs can share it.
pub struct CompiledImage {
    image: Image,
    code: Vec<Code>,
    definers: Definers,
    /// The numbers of the files, by the length of their text.
    by_length: HashMap<usize, Vec<usize>>,
    /// What holds the code, unless that is part of the executable.
    _memory: Option<Box<dyn Send + Sync>>,
}

impl CompiledImage {
    /// # Safety
    /// `code` must be what was compiled for the image's functions, and last as long as this does.
    pub unsafe fn new(image: Image, code: Vec<Code>) -> Self {
        let mut definers = Definers::default();
        let mut by_length: HashMap<_, Vec<_>> = HashMap::new();
        for (number, file) in image.files.iter().enumerate() {
            if let Some(interface) = &file.interface {
                definers.add(number, &interface.defines);
            }
            by_length
                .entry(image.program.file(file.source).text.len())
                .or_default()
                .push(number);
        }
        Self {
            image,
            code,
            definers,
            by_length,
            _memory: None,
        }
    }

    /// Keeps `memory` for as long as any run can reach the code.
    pub fn keeping(self, memory: impl Send + Sync + 'static) -> Self {
        Self {
            _memory: Some(Box::new(memory)),
            ..self
        }
    }

    /// The entry script is always the carried one, whatever the archive holds under its name.
    pub fn entry(&self, archive: Option<&Path>) -> std::result::Result<EntryScript, Error> {
        let file = self
            .image
            .files
            .first()
            .ok_or_else(|| Error::input("this executable carries no script"))?;
        let archive = archive.unwrap_or(Path::new("."));
        check_archive(archive)?;
        let script = Script::new(&file.path, &self.image.program.file(file.source).text);
        Ok(EntryScript {
            script,
            archive: archive.to_owned().into(),
            path: Some(file.path.clone()),
        })
    }

    pub fn image(&self) -> &Image {
        &self.image
    }

    /// The texts of the carried files, by their paths in the archive.
    pub fn sources(&self) -> BTreeMap<String, String> {
        self.image
            .files
            .iter()
            .map(|file| {
                (
                    file.path.clone(),
                    self.image.program.file(file.source).text.clone(),
                )
            })
            .collect()
    }

    /// For a machine that was made with the image's program.
    pub(crate) fn install(&self, machine: &mut Machine) -> Result<()> {
        machine.link()?;
        for (&function, &code) in self.image.functions.iter().zip(&self.code) {
            // SAFETY: the promise made to `new`.
            unsafe { machine.context().install(function, code, std::ptr::null()) };
        }
        Ok(())
    }

    /// The carried files with this text whose code is right for a machine that knows `known`.
    pub(crate) fn matching<'a>(
        &'a self,
        script: &'a Script,
        known: &'a KnownCallables,
        may_clobber: bool,
    ) -> impl Iterator<Item = &'a Interface> {
        self.by_length
            .get(&script.text.len())
            .into_iter()
            .flatten()
            .filter_map(move |&number| {
                let file = &self.image.files[number];
                let interface = file.interface.as_ref()?;
                let was_expected = |name: &str, kind| {
                    self.definers
                        .kinds_before(number, name)
                        .any(|expected| expected == kind)
                };
                let is_same = self.image.program.file(file.source).text == script.text
                    && (may_clobber || !file.needs_clobbering);
                (is_same && interface.assumptions.hold(known, was_expected)).then_some(interface)
            })
    }
}
