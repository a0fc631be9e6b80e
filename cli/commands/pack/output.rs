//! Where packed files go, and what they may replace there.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

use kerbo::Error;
use kerbo_pack::{Packed, is_minified};
use kerbo_run::{WholeFile, say};
use kerbo_sema::files::disk;

use crate::commands::holds_bytecode;

pub struct Product {
    source: PathBuf,
    pub source_size: u64,
    /// Its path in the output folder.
    pub name: PathBuf,
    pub bytes: Vec<u8>,
}

pub struct Folder {
    path: PathBuf,
    /// The folder that the output mirrors.
    root: PathBuf,
    /// The output folder, if it lies within a folder that is packed.
    nested: Option<PathBuf>,
}

impl Folder {
    pub fn new(path: &Path, asked: &[PathBuf], archive: Option<&Path>) -> Result<Self, Error> {
        if path.exists() && !path.is_dir() {
            return Err(Error::unwritable(path, "it is not a folder"));
        }
        let asked = Vec::from_iter(asked.iter().map(|path| located(path)));
        let mut tops = Vec::from_iter(archive.map(located));
        for path in &asked {
            tops.push(match archive {
                None if !path.is_dir() => located(&disk::default_archive(path)),
                Some(_) if !path.is_dir() => path.parent().unwrap_or(path).to_owned(),
                _ => path.clone(),
            });
        }
        let is_common = |folder: &&Path| tops.iter().all(|top| top.starts_with(folder));
        let root = tops.first().and_then(|top| top.ancestors().find(is_common));
        let real = located(path);
        let is_nested = asked.iter().all(|asked| !asked.starts_with(&real));
        Ok(Self {
            path: path.to_owned(),
            root: root.unwrap_or(Path::new("")).to_owned(),
            nested: is_nested.then_some(real),
        })
    }

    /// Whether `file` is what an earlier run wrote, and so no source.
    pub fn holds_product(&self, file: &Path) -> bool {
        let is_inside = |folder: &PathBuf| located(file).starts_with(folder);
        self.nested.as_ref().is_some_and(is_inside) && is_product(file)
    }

    pub fn product(&self, source: &Path, packed: Packed) -> Product {
        let real = located(source);
        let inside = real.strip_prefix(&self.root).ok();
        let inside = inside.filter(|inside| inside.is_relative());
        let name = inside.unwrap_or(Path::new(source.file_name().unwrap_or_default()));
        Product {
            source: source.to_owned(),
            source_size: fs::metadata(source).map_or(0, |file| file.len()),
            name: if packed.is_bytecode {
                name.with_extension("ksm")
            } else {
                name.to_owned()
            },
            bytes: packed.bytes,
        }
    }

    /// Writes none of them unless all may be written.
    pub fn write(&self, products: &[Product]) -> Result<(), Error> {
        let sources = products.iter().map(|product| product.source.canonicalize());
        let sources = HashSet::<PathBuf>::from_iter(sources.flatten());
        let mut names = HashSet::new();
        for product in products {
            let path = self.path.join(&product.name);
            let is_input = path
                .canonicalize()
                .is_ok_and(|real| sources.contains(&real));
            if is_input || path.exists() && !is_product(&path) {
                let cause = "that would replace a source; name another folder with -o";
                return Err(Error::unwritable(&path, cause));
            }
            if !names.insert(&product.name) {
                return Err(Error::unwritable(&path, "two scripts would have that name"));
            }
        }
        for product in products {
            let path = self.path.join(&product.name);
            let folder = path.parent().unwrap_or(&self.path);
            fs::create_dir_all(folder).map_err(|error| Error::unwritable(folder, error))?;
            WholeFile::claim(&path)?.write(&product.bytes)?;
            let compiled = path.with_extension("ksm");
            if compiled != path && compiled.exists() {
                let compiled = compiled.display();
                say(&format!(
                    "warning: {compiled} is older, but RUN will prefer it"
                ));
            }
        }
        Ok(())
    }
}

fn is_product(file: &Path) -> bool {
    let is_packed_source = || disk::read_script(file).is_ok_and(|script| is_minified(&script.text));
    file.is_file() && (holds_bytecode(file) || is_packed_source())
}

/// The full path. A link to a file keeps its own place, and a link to a folder is followed.
fn located(path: &Path) -> PathBuf {
    let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let real = match (path.is_dir(), path.parent(), path.file_name()) {
        (false, Some(folder), Some(name)) => folder.canonicalize().map(|real| real.join(name)),
        _ => path.canonicalize(),
    };
    real.unwrap_or(path)
}
