//! A kOS volume as the game saves it: a `harddisk` block of `file` and `directory` blocks.

use std::fmt::Write as _;
use std::io::{self, Read, Write as _};
use std::rc::Rc;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use flate2::Compression;
use flate2::read::GzDecoder;
use flate2::write::GzEncoder;
use kerbo_physics::LoadError;
use kerbo_physics::design::{ConfigNode, Entry};
use kerbo_runtime::builtins::computer::files::{Item, Location, Volume};
use kerbo_runtime::vm::stop::{self, Stop};

/// The bytes of all files of all volumes together, once they are unpacked.
pub(super) const LARGEST_CONTENTS: usize = 256 << 20;

#[derive(Default)]
pub(super) struct Contents {
    name: String,
    /// Each directory comes before what is in it, and has no bytes.
    items: Vec<(Vec<String>, Option<Vec<u8>>)>,
}

impl Contents {
    /// `room` is how many bytes may still be unpacked.
    pub fn read(disk: &ConfigNode, room: &mut usize) -> Result<Self, LoadError> {
        let mut contents = Self {
            name: unescape(disk.text("volumeName").unwrap_or_default()),
            items: Vec::new(),
        };
        contents.read_directory(disk, &[], room)?;
        Ok(contents)
    }

    fn read_directory(
        &mut self,
        directory: &ConfigNode,
        path: &[String],
        room: &mut usize,
    ) -> Result<(), LoadError> {
        for file in directory.blocks("file") {
            let bytes = read_file(file, *room)?;
            *room = room
                .checked_sub(bytes.len())
                .ok_or_else(|| too_large(file.line))?;
            self.items
                .push((joined(path, file.required("filename")?)?, Some(bytes)));
        }
        for inner in directory.blocks("directory") {
            let path = joined(path, inner.required("dirname")?)?;
            self.items.push((path.clone(), None));
            self.read_directory(inner, &path, room)?;
        }
        Ok(())
    }

    pub fn copy_to(self, disk: &Rc<Volume>) -> stop::Result<()> {
        if !self.name.is_empty() {
            disk.rename(self.name)?;
        }
        for (segments, bytes) in self.items {
            let location = Location {
                volume: disk.clone(),
                segments,
            };
            match bytes {
                Some(bytes) => location.write(&bytes)?,
                None => location.create_directory()?,
            };
        }
        Ok(())
    }
}

/// A checkpoint names each item by its whole path, so that no depth of folders is too much for it.
fn joined(path: &[String], name: &Entry) -> Result<Vec<String>, LoadError> {
    let names = unescape(name.value);
    let names = Vec::from_iter(names.split('/').map(str::to_owned));
    if names
        .iter()
        .any(|name| ["", ".", ".."].contains(&name.as_str()))
    {
        return Err(name.unsound());
    }
    Ok([path, &names].concat())
}

fn too_large(line: usize) -> LoadError {
    let message = format!(
        "the files of all volumes may have {} MiB at most",
        LARGEST_CONTENTS >> 20
    );
    LoadError {
        is_limit: true,
        ..LoadError::new(line, message)
    }
}

/// It stops unpacking one byte past `room`.
fn read_file(file: &ConfigNode, room: usize) -> Result<Vec<u8>, LoadError> {
    if let Some(text) = file.text("ascii") {
        return Ok(unescape(text).into_bytes());
    }
    if let Some(entry) = file.all("binary").next() {
        return unpack(entry.value, room)
            .ok_or_else(|| entry.error("the bytes of this file are damaged"));
    }
    let old = file.required("line")?.value;
    Ok(unpack(old, room).unwrap_or_else(|| unescape(old).into_bytes()))
}

/// Gzip in base64, with `,` for `/` so that no comment starts.
fn unpack(text: &str, room: usize) -> Option<Vec<u8>> {
    let packed = BASE64_STANDARD.decode(text.replace(',', "/")).ok()?;
    let mut bytes = Vec::new();
    if !packed.is_empty() {
        GzDecoder::new(packed.as_slice())
            .take(room as u64 + 1)
            .read_to_end(&mut bytes)
            .ok()?;
    }
    Some(bytes)
}

fn pack(bytes: &[u8]) -> io::Result<String> {
    let mut packer = GzEncoder::new(Vec::new(), Compression::fast());
    packer.write_all(bytes)?;
    Ok(BASE64_STANDARD.encode(packer.finish()?).replace('/', ","))
}

/// Appends a volume's `harddisk` block.
pub(super) fn write(disk: &Rc<Volume>, text: &mut String) -> stop::Result<()> {
    _ = writeln!(text, "harddisk {{\nvolumeName = {}", escape(&disk.name()));
    for (path, bytes) in disk.contents()? {
        let packed = pack(&bytes).map_err(|error| Stop::error(error.to_string()))?;
        _ = writeln!(
            text,
            "file {{\nfilename = {}\nbinary = {packed}\n}}",
            escape(&path)
        );
    }
    // The files' paths imply the other directories.
    let mut unvisited = vec![Item::root(disk)];
    while let Some(directory) = unvisited.pop() {
        let children = directory.children()?;
        if children.is_empty() && !directory.segments.is_empty() {
            _ = writeln!(
                text,
                "directory {{\ndirname = {}\n}}",
                escape(&directory.segments.join("/"))
            );
        }
        unvisited.extend(children.into_iter().filter(|child| !child.is_file()));
    }
    text.push_str("}\n");
    Ok(())
}

/// kOS writes a character that a value cannot hold as `&#`, its UTF-16 code in decimal, and `;`.
pub(super) fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for letter in text.chars() {
        let starts_comment = letter == '/' && escaped.ends_with('/');
        if starts_comment || letter.is_whitespace() || letter.is_control() || "{}&".contains(letter)
        {
            _ = write!(escaped, "&#{};", u32::from(letter));
        } else {
            escaped.push(letter);
        }
    }
    escaped
}

pub(super) fn unescape(text: &str) -> String {
    let mut pieces = text.split("&#");
    let mut units = Vec::from_iter(pieces.next().unwrap_or_default().encode_utf16());
    for piece in pieces {
        let code = piece
            .split_once(';')
            .and_then(|(digits, rest)| Some((digits.parse::<u16>().ok()?, rest)));
        match code {
            Some((unit, rest)) => units.extend([unit].into_iter().chain(rest.encode_utf16())),
            None => units.extend("&#".encode_utf16().chain(piece.encode_utf16())),
        }
    }
    String::from_utf16_lossy(&units)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_that_the_game_packed_is_unpacked() {
        let packed = "H4sIADAlj2AA,ysqzQtILMnQUDKw0s9IzcnML9bLLlbS1AMAnhKuzRgAAAA=";
        assert_eq!(unpack(packed, 100).unwrap(), b"runPath(\"0:/helios.ks\").");
        assert_eq!(unpack(packed, 5).unwrap().len(), 6);
        assert_eq!(unpack(&packed.replace("nhKu", "nhKv"), 100), None);
    }

    #[test]
    fn escapes_are_undone_and_other_ampersands_kept() {
        assert_eq!(unescape("a&#32;&#55357;&#56960;&#b&#;"), "a 🚀&#b&#;");
        for text in [" a//b {é} &#32;\n", ""] {
            assert_eq!(unescape(&escape(text)), text);
        }
    }
}
