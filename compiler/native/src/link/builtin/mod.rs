//! The built-in linker, for x86-64 ELF and PE.
//!
//! Generated code reaches the runtime through its context, and never by a symbol. So the runtime
//! can be linked once, when kerbo is built. All that is left is to lay an object's code and data
//! out as one block, append that to the runtime as a new segment, and tell the runtime's [`Socket`]
//! where it lies.

mod block;
mod elf;
mod pe;

use std::mem::offset_of;

use kerbo_engine::Error;
use kerbo_startup::Socket;
use object::{Architecture, BinaryFormat, Object, ObjectKind, ObjectSection};

const PAGE: u64 = 4096;

/// Why an object or a runtime cannot be used.
type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// The bytes of the executable.
pub fn link(object: &[u8], prelinked: &[u8]) -> std::result::Result<Vec<u8>, Error> {
    join(object, prelinked).map_err(|cause| Error::input(format!("cannot link: {cause}")))
}

fn join(object: &[u8], prelinked: &[u8]) -> Result<Vec<u8>> {
    let object = object::File::parse(object).map_err(|_| "the object file is damaged")?;
    let not_a_runtime = "the runtime is damaged, or is not one of kerbo's";
    let runtime = object::File::parse(prelinked).map_err(|_| not_a_runtime)?;
    let socket = PlacedSocket::find(&runtime).ok_or(not_a_runtime)?;
    if socket.is_taken {
        return Err("the runtime already holds a program".into());
    }
    if platform_of(&object) != platform_of(&runtime) {
        return Err(format!(
            "the program is for {}, and the runtime for {}",
            platform_of(&object),
            platform_of(&runtime)
        )
        .into());
    }

    let mut program = prelinked.to_vec();
    let block = match (runtime.format(), runtime.architecture()) {
        (BinaryFormat::Elf, Architecture::X86_64) => elf::append(&mut program, &object)?,
        (BinaryFormat::Pe, Architecture::X86_64) => pe::append(&mut program, &object)?,
        _ => {
            return Err(format!("the built-in linker is not for {}", platform_of(&runtime)).into());
        }
    };
    if block.stamp() != Some(socket.stamp) {
        return Err("the runtime belongs to another version of kerbo".into());
    }
    let distance = block.header_address().checked_sub(socket.address);
    patch(
        &mut program,
        socket.file_offset + offset_of!(Socket, header_distance) as u64,
        &distance.ok_or(not_a_runtime)?.to_le_bytes(),
    )?;
    Ok(program)
}

/// A runtime's socket, as it is in the file.
struct PlacedSocket {
    address: u64,
    file_offset: u64,
    stamp: u64,
    is_taken: bool,
}

impl PlacedSocket {
    fn find(runtime: &object::File) -> Option<Self> {
        let is_whole = runtime.sections().all(|section| section.data().is_ok());
        if !is_whole || runtime.kind() == ObjectKind::Relocatable {
            return None;
        }
        let section = runtime.section_by_name(Socket::SECTION)?;
        let bytes = section.data().ok()?;
        Some(Self {
            address: section.address(),
            file_offset: section.file_range()?.0,
            stamp: word_at(bytes, offset_of!(Socket, stamp))?,
            is_taken: word_at(bytes, offset_of!(Socket, header_distance))? != 0,
        })
    }
}

fn platform_of(file: &object::File) -> String {
    let system = match file.format() {
        BinaryFormat::Elf => "Linux",
        BinaryFormat::Coff | BinaryFormat::Pe => "Windows",
        BinaryFormat::MachO => "macOS",
        _ => "another system",
    };
    let processor = match file.architecture() {
        Architecture::X86_64 => "x86-64",
        Architecture::Aarch64 => "AArch64",
        _ => "another processor",
    };
    format!("{system} on {processor}")
}

fn word_at(bytes: &[u8], offset: usize) -> Option<u64> {
    Some(u64::from_le_bytes(*bytes.get(offset..)?.first_chunk()?))
}

/// Writes over bytes that are already there.
fn patch(file: &mut [u8], offset: u64, bytes: &[u8]) -> Result<()> {
    let rest = file.get_mut(usize::try_from(offset)?..);
    let old = rest.and_then(|rest| rest.get_mut(..bytes.len()));
    old.ok_or("an offset lies outside its file")?
        .copy_from_slice(bytes);
    Ok(())
}

/// Appends `bytes` at the next multiple of `alignment`, and returns that offset.
fn append_aligned(file: &mut Vec<u8>, alignment: u64, bytes: &[u8]) -> u64 {
    let offset = file.len().next_multiple_of(alignment as usize);
    file.resize(offset, 0);
    file.extend_from_slice(bytes);
    offset as u64
}
