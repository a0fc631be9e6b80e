//! Paths, such as `0:/lib/orbit.ks`. A path is only text: nothing here looks at a volume.

use std::fmt;

use crate::builtins::prelude::*;
use crate::builtins::structures::string::excerpt;

const MAX_SEGMENTS: usize = 100;
const MAX_SEGMENT_LENGTH: usize = 255;

/// A volume as a path names it. `0` and `Archive` are different ids of one volume.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Trace)]
pub enum VolumeId {
    Number(i32),
    Name(String),
}

impl VolumeId {
    pub fn parse(text: &str) -> Self {
        text.parse()
            .map_or_else(|_| Self::Name(text.to_owned()), Self::Number)
    }
}

impl fmt::Display for VolumeId {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(out),
            Self::Name(name) => name.fmt(out),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Trace)]
pub struct Path {
    pub volume: VolumeId,
    /// None is empty or `..`, and none holds a slash.
    pub segments: Vec<String>,
}

impl Path {
    pub fn root_of(volume: VolumeId) -> Self {
        Self {
            volume,
            segments: Vec::new(),
        }
    }

    /// What `text` means in this directory.
    pub fn resolve(&self, text: &str) -> Result<Self> {
        match text.split_once(':').filter(|(id, _)| is_volume_id(id)) {
            Some((id, rest)) => Self::root_of(VolumeId::parse(id)).combine(rest),
            None if text.starts_with('/') => self.root().combine(text),
            None if text == "." => Ok(self.clone()),
            None => self.combine(text),
        }
    }

    pub fn combine(&self, relative: &str) -> Result<Self> {
        Ok(Self {
            volume: self.volume.clone(),
            segments: combine(&self.segments, relative)?,
        })
    }

    pub fn root(&self) -> Self {
        Self::root_of(self.volume.clone())
    }

    pub fn parent(&self) -> Result<Self> {
        match self.segments.split_last() {
            Some((_, parent)) => Ok(Self {
                volume: self.volume.clone(),
                segments: parent.to_vec(),
            }),
            None => fail!("{self} is a root, so it has no parent and no name"),
        }
    }

    pub fn name(&self) -> &str {
        self.segments.last().map_or("", String::as_str)
    }

    pub fn with_name(&self, name: &str) -> Result<Self> {
        if name.contains('/') {
            fail!("a name cannot hold a slash, as \"{}\" does", excerpt(name));
        }
        self.parent()?.combine(name)
    }

    pub fn with_extension(&self, extension: &str) -> Result<Self> {
        self.with_name(&format!("{}.{extension}", stem(self.name())))
    }

    pub fn is_parent_of(&self, other: &Self) -> bool {
        self.volume == other.volume
            && self.segments != other.segments
            && other.segments.starts_with(&self.segments)
    }
}

impl fmt::Display for Path {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}:/{}", self.volume, self.segments.join("/"))
    }
}

fn is_volume_id(text: &str) -> bool {
    !text.is_empty()
        && text
            .chars()
            .all(|letter| letter.is_alphanumeric() || matches!(letter, '_' | '.'))
}

/// The memory that `segments` take.
pub fn weight(segments: &[String]) -> usize {
    size_of_val(segments) + segments.iter().map(String::len).sum::<usize>()
}

pub fn stem(name: &str) -> &str {
    name.rsplit_once('.').map_or(name, |(stem, _)| stem)
}

pub fn extension(name: &str) -> &str {
    name.rsplit_once('.').map_or("", |(_, extension)| extension)
}

/// `base` followed by the segments of `relative`, with each `..` resolved.
pub fn combine(base: &[String], relative: &str) -> Result<Vec<String>> {
    let mut segments = base.to_vec();
    for segment in relative.split('/').filter(|segment| !segment.is_empty()) {
        if segment.contains('\\') {
            let stop = Stop::error(format!(
                "a path cannot hold a backslash, as \"{}\" does",
                excerpt(relative)
            ));
            return Err(stop.help("separate folders with `/`"));
        } else if segment.chars().count() > MAX_SEGMENT_LENGTH {
            fail!("a name in a path may have at most {MAX_SEGMENT_LENGTH} characters");
        } else if segment == ".." {
            if segments.pop().is_none() {
                fail!("the path \"{}\" leads out of its volume", excerpt(relative));
            }
        } else if segments.len() == MAX_SEGMENTS {
            fail!("a path may go at most {MAX_SEGMENTS} directories deep");
        } else {
            segments.push(segment.to_owned());
        }
    }
    Ok(segments)
}
