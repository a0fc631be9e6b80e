//! How a program's tables are held and serialised, so that an executable starts quickly however
//! many scripts it carries.

use std::ops::Deref;
use std::sync::Arc;

use serde::de::{Error, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{RoutineId, Site, SiteId};

/// A table that clones share until one of them changes it.
#[derive(Clone, Debug)]
pub(super) struct Table<T>(Arc<Vec<T>>);

impl<T> Default for Table<T> {
    fn default() -> Self {
        Self(Arc::default())
    }
}

impl<T: Clone> Table<T> {
    pub fn edit(&mut self) -> &mut Vec<T> {
        Arc::make_mut(&mut self.0)
    }
}

impl<T> Deref for Table<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<T: Serialize> Serialize for Table<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.as_slice().serialize(serializer)
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Table<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Vec::deserialize(deserializer).map(|items| Self(Arc::new(items)))
    }
}

/// Sites are the largest table by far, so they are stored as bytes: four words each.
pub(super) mod packed_sites {
    use super::*;

    const NO_CALLER: u32 = u32::MAX;
    const SITE_BYTES: usize = 16;

    pub fn serialize<S: Serializer>(sites: &[Site], serializer: S) -> Result<S::Ok, S::Error> {
        let mut bytes = Vec::with_capacity(sites.len() * SITE_BYTES);
        for site in sites {
            let caller = site.caller.map_or(NO_CALLER, |caller| caller.0);
            for word in [site.routine.0, site.start, site.end, caller] {
                bytes.extend(word.to_le_bytes());
            }
        }
        serializer.serialize_bytes(&bytes)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(input: D) -> Result<Table<Site>, D::Error> {
        input.deserialize_bytes(Unpacker)
    }

    fn unpack(bytes: &[u8; SITE_BYTES]) -> Site {
        let (words, _) = bytes.as_chunks();
        let word = |index: usize| u32::from_le_bytes(words[index]);
        Site {
            routine: RoutineId(word(0)),
            start: word(1),
            end: word(2),
            caller: (word(3) != NO_CALLER).then_some(SiteId(word(3))),
        }
    }

    struct Unpacker;

    impl<'de> Visitor<'de> for Unpacker {
        type Value = Table<Site>;

        fn expecting(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            out.write_str("the bytes of whole sites")
        }

        fn visit_bytes<E: Error>(self, bytes: &[u8]) -> Result<Self::Value, E> {
            let (sites, []) = bytes.as_chunks() else {
                return Err(E::invalid_length(bytes.len(), &self));
            };
            Ok(Table(Arc::new(sites.iter().map(unpack).collect())))
        }

        /// Formats such as JSON write bytes as a sequence.
        fn visit_seq<A: serde::de::SeqAccess<'de>>(
            self,
            input: A,
        ) -> Result<Self::Value, A::Error> {
            let bytes = Vec::deserialize(serde::de::value::SeqAccessDeserializer::new(input))?;
            self.visit_bytes(&bytes)
        }
    }
}
