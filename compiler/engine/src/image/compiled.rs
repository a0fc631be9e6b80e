//! An image with its native code, and the matching of scripts against it.
#![allow(unsafe_code)]

use std::borrow::Cow;
use std::collections::{BTreeMap, HashMap};
use std::path::Path;

use kerbo_encoding::unify_line_ends;
use kerbo_ir::lower::KnownCallables;
use kerbo_runtime::vm::abi::Code;
use kerbo_runtime::vm::machine::{Machine, Script};
use kerbo_runtime::vm::stop::Result;

use crate::entry::check_archive;
use crate::{Definers, EntryScript, Error, Image};

const BLANKS: [char; 4] = [' ', '\t', '\r', '\n'];

/// Its code holds no machine's addresses, so any number of runs can share it.
pub struct CompiledImage {
    image: Image,
    code: Vec<Code>,
    definers: Definers,
    /// The numbers of the files, by the length of their normalised text.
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
                .entry(normalised_length(&image.program.file(file.source).text))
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
        let mut sources = BTreeMap::new();
        for file in &self.image.files {
            let text = &self.image.program.file(file.source).text;
            sources
                .entry(file.path.clone())
                .or_insert_with(|| text.clone());
        }
        sources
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

    /// The numbers of the carried files that mean the same as `text`.
    pub(crate) fn files_like(&self, text: &str) -> Vec<usize> {
        let normalised = normalise(text);
        let is_same = |&number: &usize| {
            let file = &self.image.files[number];
            let carried = &self.image.program.file(file.source).text;
            carried == text || (!file.depends_on_line_ends && normalise(carried) == normalised)
        };
        let candidates = self.by_length.get(&normalised.len()).into_iter().flatten();
        candidates.copied().filter(is_same).collect()
    }

    /// Whether the code of a carried file allows for all the functions and locks in `known`.
    pub(crate) fn allows_for(&self, number: usize, known: &KnownCallables) -> bool {
        let file = &self.image.files[number];
        let earlier = self.definers.earlier(number, file.sharing.is_some());
        let was_expected = |name: &str, kind| earlier.kinds(name).any(|expected| expected == kind);
        let interface = file.interface.as_ref();
        interface.is_some_and(|interface| interface.assumptions.hold(known, was_expected))
    }
}

/// A text without what copying it may change: its kind of line end, and blanks at its end.
fn normalise(text: &str) -> Cow<'_, str> {
    let text = text.trim_end_matches(BLANKS);
    if text.contains('\r') {
        unify_line_ends(text.to_owned()).into()
    } else {
        text.into()
    }
}

/// An executable measures every carried file as it starts, so this makes no copy.
fn normalised_length(text: &str) -> usize {
    let text = text.trim_end_matches(BLANKS);
    let returns = text.match_indices('\r');
    text.len()
        - returns
            .filter(|&(at, _)| text[at..].starts_with("\r\n"))
            .count()
}
