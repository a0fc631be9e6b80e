//! An object's code and data, laid out from one address, with its relocations applied.

use std::collections::HashMap;
use std::mem::offset_of;

use kerbo_startup::Header;
use object::{
    Object, ObjectSection, ObjectSymbol, Relocation, RelocationKind, RelocationTarget,
    SectionIndex, SectionKind, SymbolKind,
};

use super::{PAGE, Result, append_aligned, patch, word_at};

/// No system gives a program an address beyond this, so sums with one cannot overflow.
const HIGHEST_ADDRESS: u64 = 1 << 48;

/// It is loaded as one piece, which can be read and executed.
pub struct Block {
    pub address: u64,
    pub bytes: Vec<u8>,
    pub functions: Vec<Function>,
    /// They are not loaded.
    pub debug_sections: Vec<DebugSection>,
    header_offset: u64,
}

pub struct Function {
    pub name: String,
    pub address: u64,
    pub size: u64,
}

pub struct DebugSection {
    pub name: String,
    pub bytes: Vec<u8>,
}

impl Block {
    pub fn new(object: &object::File, address: u64) -> Result<Self> {
        if address > HIGHEST_ADDRESS {
            return Err("the runtime is damaged".into());
        }
        let layout = Layout::new(object, address)?;
        let header = object.symbol_by_name(Header::SYMBOL);
        let header = header.ok_or("the object file is not one of this kerbo's")?;
        let mut block = Self {
            address,
            bytes: Vec::new(),
            functions: layout.functions()?,
            debug_sections: Vec::new(),
            header_offset: layout.address_of(&header)?.wrapping_sub(address),
        };
        for section in object.sections() {
            if is_debug(&section) {
                block.debug_sections.push(DebugSection {
                    name: section.name()?.to_owned(),
                    bytes: layout.relocated(&section)?,
                });
            } else if is_loaded(&section) {
                append_aligned(
                    &mut block.bytes,
                    alignment(&section),
                    &layout.relocated(&section)?,
                );
            }
        }
        Ok(block)
    }

    pub fn header_address(&self) -> u64 {
        self.address.wrapping_add(self.header_offset)
    }

    pub fn stamp(&self) -> Option<u64> {
        let header = self
            .bytes
            .get(usize::try_from(self.header_offset).ok()?..)?;
        word_at(header, offset_of!(Header, stamp))
    }
}

fn is_debug(section: &object::Section) -> bool {
    section.name().is_ok_and(|name| name.starts_with(".debug_"))
}

/// Data with addresses in it is marked as writable, though only a loader would write to it.
fn is_loaded(section: &object::Section) -> bool {
    matches!(
        section.kind(),
        SectionKind::Text | SectionKind::ReadOnlyData | SectionKind::Data
    )
}

fn alignment(section: &object::Section) -> u64 {
    section.align().clamp(1, PAGE)
}

/// Where each section of an object goes.
struct Layout<'a> {
    object: &'a object::File<'a>,
    /// A debug section is at 0, since what refers to it wants an offset.
    addresses: HashMap<SectionIndex, u64>,
    /// The object's own `main` is the last of its code, and serves only other linkers.
    main: object::Symbol<'a, 'a>,
}

impl<'a> Layout<'a> {
    fn new(object: &'a object::File<'a>, start: u64) -> Result<Self> {
        let mut addresses = HashMap::new();
        let mut size = 0_u64;
        for section in object.sections() {
            if is_debug(&section) {
                addresses.insert(section.index(), 0);
            } else if is_loaded(&section) {
                size = size.next_multiple_of(alignment(&section));
                addresses.insert(section.index(), start + size);
                size += section.data()?.len() as u64;
            }
        }
        let main = object.symbol_by_name("main");
        Ok(Self {
            object,
            addresses,
            main: main.ok_or("the object file is not one of kerbo's")?,
        })
    }

    fn address_of(&self, symbol: &object::Symbol) -> Result<u64> {
        match symbol
            .section_index()
            .and_then(|it| self.addresses.get(&it))
        {
            Some(section) => Ok(section.wrapping_add(symbol.address())),
            None => Err(format!("`{}` is not defined", symbol.name()?).into()),
        }
    }

    fn functions(&self) -> Result<Vec<Function>> {
        let mut functions = Vec::new();
        for symbol in self.object.symbols() {
            let is_function = symbol.kind() == SymbolKind::Text && symbol.is_definition();
            if is_function && symbol.index() != self.main.index() {
                functions.push(Function {
                    name: symbol.name()?.to_owned(),
                    address: self.address_of(&symbol)?,
                    size: symbol.size(),
                });
            }
        }
        Ok(functions)
    }

    fn relocated(&self, section: &object::Section) -> Result<Vec<u8>> {
        let mut bytes = section.data()?.to_vec();
        let holds_main = self.main.section_index() == Some(section.index());
        for (offset, relocation) in section.relocations() {
            if !(holds_main && offset >= self.main.address()) {
                let place = self.addresses[&section.index()].wrapping_add(offset);
                self.relocate(&mut bytes, offset, place, &relocation)?;
            }
        }
        Ok(bytes)
    }

    /// Fills in the field at `offset` of `bytes`, whose address is `place`.
    fn relocate(
        &self,
        bytes: &mut [u8],
        offset: u64,
        place: u64,
        relocation: &Relocation,
    ) -> Result<()> {
        let unknown = || format!("the object file has an unknown relocation: {relocation:?}");
        let RelocationTarget::Symbol(symbol) = relocation.target() else {
            return Err(unknown().into());
        };
        let symbol = self.address_of(&self.object.symbol_by_index(symbol)?)?;
        let mut target = symbol.wrapping_add_signed(relocation.addend());
        if relocation.has_implicit_addend() {
            let addend = implicit_addend(bytes, offset, relocation.size()).ok_or_else(unknown)?;
            target = target.wrapping_add_signed(addend);
        }
        match (relocation.kind(), relocation.size()) {
            (RelocationKind::Absolute, 64) => patch(bytes, offset, &target.to_le_bytes()),
            (RelocationKind::Absolute | RelocationKind::SectionOffset, 32) => {
                patch(bytes, offset, &u32::try_from(target)?.to_le_bytes())
            }
            (RelocationKind::Relative | RelocationKind::PltRelative, 32) => {
                let distance = i32::try_from(target.wrapping_sub(place).cast_signed())?;
                patch(bytes, offset, &distance.to_le_bytes())
            }
            _ => Err(unknown().into()),
        }
    }
}

/// COFF keeps an addend in the field itself.
fn implicit_addend(bytes: &[u8], offset: u64, bits: u8) -> Option<i64> {
    let field = bytes.get(usize::try_from(offset).ok()?..)?;
    match bits {
        32 => Some(i32::from_le_bytes(*field.first_chunk()?).into()),
        64 => Some(i64::from_le_bytes(*field.first_chunk()?)),
        _ => None,
    }
}
