//! Puts DWARF's sections into an object file, with their relocations.

use gimli::LittleEndian;
use gimli::write::{DwarfUnit, EndianVec, RelocateWriter, Relocation, RelocationTarget, Sections};
use object::write::{Object, SymbolId};
use object::{BinaryFormat, RelocationEncoding, RelocationFlags, RelocationKind, SectionKind};
use rustc_hash::FxHashMap;

use super::Result;

#[derive(Clone)]
struct Section {
    bytes: EndianVec<LittleEndian>,
    relocations: Vec<Relocation>,
}

impl RelocateWriter for Section {
    type Writer = EndianVec<LittleEndian>;

    fn writer(&self) -> &Self::Writer {
        &self.bytes
    }

    fn writer_mut(&mut self) -> &mut Self::Writer {
        &mut self.bytes
    }

    fn relocate(&mut self, relocation: Relocation) {
        self.relocations.push(relocation);
    }
}

/// The addresses in `dwarf` give their symbols as positions in `symbols`.
pub fn write(dwarf: &mut DwarfUnit, object: &mut Object, symbols: &[SymbolId]) -> Result<()> {
    let mut sections = Sections::new(Section {
        bytes: EndianVec::new(LittleEndian),
        relocations: Vec::new(),
    });
    dwarf.write(&mut sections)?;

    let mut ids = FxHashMap::default();
    sections.for_each(|kind, section| -> Result<()> {
        if !section.bytes.slice().is_empty() {
            let id = object.add_section(Vec::new(), kind.name().into(), SectionKind::Debug);
            object.append_section_data(id, section.bytes.slice(), 1);
            ids.insert(kind, id);
        }
        Ok(())
    })?;

    let offset_kind = match object.format() {
        BinaryFormat::Coff => RelocationKind::SectionOffset,
        _ => RelocationKind::Absolute,
    };
    sections.for_each(|own_kind, section| {
        for relocation in &section.relocations {
            let (symbol, kind) = match relocation.target {
                RelocationTarget::Symbol(number) => (symbols[number], RelocationKind::Absolute),
                RelocationTarget::Section(other) => {
                    (object.section_symbol(ids[&other]), offset_kind)
                }
            };
            let relocation = object::write::Relocation {
                offset: relocation.offset as u64,
                symbol,
                addend: relocation.addend,
                flags: RelocationFlags::Generic {
                    kind,
                    encoding: RelocationEncoding::Generic,
                    size: 8 * relocation.size,
                },
            };
            object.add_relocation(ids[&own_kind], relocation)?;
        }
        Ok(())
    })
}
