//! Appends a program to an ELF runtime.
//!
//! The table of segments cannot grow, so the new one takes the entry of a note, which no loader
//! needs. Sections and symbols are only for tools such as gdb and perf.

use object::elf::{self, FileHeader64, ProgramHeader64, SectionHeader64, Sym64};
use object::pod::{bytes_of, bytes_of_slice};
use object::read::elf::{FileHeader, ProgramHeader, SectionHeader};
use object::{LittleEndian as LE, U16, U32, U64};

use super::block::Block;
use super::{PAGE, Result, append_aligned, patch};

pub fn append(file: &mut Vec<u8>, object: &object::File) -> Result<Block> {
    let mut header = *FileHeader64::<LE>::parse(&**file)?;
    let mut segments = header.program_headers(LE, &**file)?.to_vec();
    let mut sections = Sections::read(&header, file)?;

    let note = last_of_type(&segments, elf::PT_NOTE)?;
    segments.remove(note);
    // Loaded segments are listed in the order of their addresses.
    let last = last_of_type(&segments, elf::PT_LOAD)?;
    let end = segments[last]
        .p_vaddr(LE)
        .saturating_add(segments[last].p_memsz(LE));
    let block = Block::new(object, end.checked_next_multiple_of(PAGE).unwrap_or(end))?;

    let offset = append_aligned(file, PAGE, &block.bytes);
    segments.insert(last + 1, segment(&block, offset));
    patch(file, header.e_phoff(LE), bytes_of_slice(&segments))?;

    let text = u16::try_from(sections.headers.len())?;
    let section = sections.add(".text.kerbo", elf::SHT_PROGBITS, offset, block.bytes.len());
    section
        .sh_flags
        .set(LE, (elf::SHF_ALLOC | elf::SHF_EXECINSTR).into());
    section.sh_addr.set(LE, block.address);
    for debug in &block.debug_sections {
        sections.append(file, &debug.name, elf::SHT_PROGBITS, &debug.bytes);
    }
    append_symbols(file, &mut sections, &block, text);
    sections.write(file, &mut header)?;
    patch(file, 0, bytes_of(&header))?;
    Ok(block)
}

fn last_of_type(segments: &[ProgramHeader64<LE>], kind: u32) -> Result<usize> {
    let found = segments.iter().rposition(|it| it.p_type(LE) == kind);
    Ok(found.ok_or("the runtime lacks a segment")?)
}

fn segment(block: &Block, offset: u64) -> ProgramHeader64<LE> {
    ProgramHeader64 {
        p_type: U32::new(LE, elf::PT_LOAD),
        p_flags: U32::new(LE, elf::PF_R | elf::PF_X),
        p_offset: U64::new(LE, offset),
        p_vaddr: U64::new(LE, block.address),
        p_paddr: U64::new(LE, block.address),
        p_filesz: U64::new(LE, block.bytes.len() as u64),
        p_memsz: U64::new(LE, block.bytes.len() as u64),
        p_align: U64::new(LE, PAGE),
    }
}

/// The runtime is stripped, so the program's functions are the only symbols.
fn append_symbols(file: &mut Vec<u8>, sections: &mut Sections, block: &Block, text: u16) {
    let mut names = vec![0];
    let mut symbols = vec![Sym64::<LE>::default()];
    for function in &block.functions {
        symbols.push(Sym64 {
            st_name: U32::new(LE, add_name(&mut names, &function.name)),
            st_info: elf::STB_LOCAL << 4 | elf::STT_FUNC,
            st_other: elf::STV_DEFAULT,
            st_shndx: U16::new(LE, text),
            st_value: U64::new(LE, function.address),
            st_size: U64::new(LE, function.size),
        });
    }
    let names_section = sections.headers.len() as u32;
    sections.append(file, ".strtab", elf::SHT_STRTAB, &names);
    let table = sections.append(file, ".symtab", elf::SHT_SYMTAB, bytes_of_slice(&symbols));
    table.sh_link.set(LE, names_section);
    // This is the number of local symbols.
    table.sh_info.set(LE, symbols.len() as u32);
    table.sh_entsize.set(LE, size_of::<Sym64<LE>>() as u64);
}

fn add_name(names: &mut Vec<u8>, name: &str) -> u32 {
    let offset = names.len() as u32;
    names.extend(name.bytes().chain([0]));
    offset
}

/// The table of sections, which is written anew at the end of the file.
struct Sections {
    headers: Vec<SectionHeader64<LE>>,
    names: Vec<u8>,
    names_section: usize,
}

impl Sections {
    fn read(header: &FileHeader64<LE>, file: &[u8]) -> Result<Self> {
        let headers = header.section_headers(LE, file)?.to_vec();
        let names_section = usize::from(header.e_shstrndx(LE));
        let names = headers
            .get(names_section)
            .ok_or("the runtime's sections have no names")?;
        Ok(Self {
            names: names.data(LE, file)?.to_vec(),
            names_section,
            headers,
        })
    }

    fn add(&mut self, name: &str, kind: u32, offset: u64, size: usize) -> &mut SectionHeader64<LE> {
        self.headers.push_mut(SectionHeader64 {
            sh_name: U32::new(LE, add_name(&mut self.names, name)),
            sh_type: U32::new(LE, kind),
            sh_flags: U64::default(),
            sh_addr: U64::default(),
            sh_offset: U64::new(LE, offset),
            sh_size: U64::new(LE, size as u64),
            sh_link: U32::default(),
            sh_info: U32::default(),
            sh_addralign: U64::new(LE, 8),
            sh_entsize: U64::default(),
        })
    }

    /// Adds a section that is not loaded, with its content.
    fn append(
        &mut self,
        file: &mut Vec<u8>,
        name: &str,
        kind: u32,
        bytes: &[u8],
    ) -> &mut SectionHeader64<LE> {
        self.add(name, kind, append_aligned(file, 8, bytes), bytes.len())
    }

    fn write(mut self, file: &mut Vec<u8>, header: &mut FileHeader64<LE>) -> Result<()> {
        let names = &mut self.headers[self.names_section];
        names
            .sh_offset
            .set(LE, append_aligned(file, 1, &self.names));
        names.sh_size.set(LE, self.names.len() as u64);
        header
            .e_shoff
            .set(LE, append_aligned(file, 8, bytes_of_slice(&self.headers)));
        header.e_shnum.set(LE, u16::try_from(self.headers.len())?);
        Ok(())
    }
}
