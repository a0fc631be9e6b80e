//! Appends a program to a PE runtime, as new sections.
//!
//! The runtime was linked with its file aligned by pages, which leaves room after its headers.

use object::LittleEndian as LE;
use object::pe::{self, ImageDosHeader, ImageNtHeaders64, ImageSectionHeader};
use object::pod::bytes_of;
use object::read::pe::ImageNtHeaders;

use super::block::Block;
use super::{PAGE, Result, append_aligned, patch};

const CODE: u32 = pe::IMAGE_SCN_CNT_CODE | pe::IMAGE_SCN_MEM_READ | pe::IMAGE_SCN_MEM_EXECUTE;
const DEBUG: u32 =
    pe::IMAGE_SCN_CNT_INITIALIZED_DATA | pe::IMAGE_SCN_MEM_READ | pe::IMAGE_SCN_MEM_DISCARDABLE;

pub fn append(file: &mut Vec<u8>, object: &object::File) -> Result<Block> {
    let mut image = Image::read(file)?;
    let optional = &image.headers.optional_header;
    let end = optional
        .image_base
        .get(LE)
        .saturating_add(optional.size_of_image.get(LE).into());
    let block = Block::new(object, end)?;
    image.add_section(".script", CODE, &block.bytes)?;

    // A long name is an offset into a table of strings, which begins with its own length.
    let mut names = vec![0; 4];
    for debug in &block.debug_sections {
        image.add_section(&format!("/{}", names.len()), DEBUG, &debug.bytes)?;
        names.extend(debug.name.bytes().chain([0]));
    }
    if !block.debug_sections.is_empty() {
        let length = u32::try_from(names.len())?;
        patch(&mut names, 0, &length.to_le_bytes())?;
        image.set_strings(&names)?;
    }
    image.finish()?;
    Ok(block)
}

/// A file, with a copy of its headers that is being changed.
struct Image<'a> {
    file: &'a mut Vec<u8>,
    headers: ImageNtHeaders64,
    headers_offset: u64,
    /// Where the next section's header goes.
    table_end: u64,
}

impl<'a> Image<'a> {
    fn read(file: &'a mut Vec<u8>) -> Result<Self> {
        let headers_offset = u64::from(ImageDosHeader::parse(&**file)?.nt_headers_offset());
        let mut table_offset = headers_offset;
        let headers = *ImageNtHeaders64::parse(&**file, &mut table_offset)?.0;
        let count = u64::from(headers.file_header.number_of_sections.get(LE));
        Ok(Self {
            file,
            headers,
            headers_offset,
            table_end: table_offset + count * pe::IMAGE_SIZEOF_SECTION_HEADER as u64,
        })
    }

    fn add_section(&mut self, name: &str, characteristics: u32, bytes: &[u8]) -> Result<()> {
        let optional = &mut self.headers.optional_header;
        let table_end = self.table_end + pe::IMAGE_SIZEOF_SECTION_HEADER as u64;
        if table_end > PAGE.min(optional.size_of_headers.get(LE).into()) {
            return Err("the runtime has no room for another section".into());
        }
        let address = optional.size_of_image.get(LE);
        let padded_size = (bytes.len() as u64).next_multiple_of(PAGE);
        let offset = append_aligned(self.file, PAGE, bytes);
        self.file.resize(usize::try_from(offset + padded_size)?, 0);

        let mut section = ImageSectionHeader::default();
        patch(&mut section.name, 0, name.as_bytes())?;
        section.virtual_address.set(LE, address);
        section.virtual_size.set(LE, u32::try_from(bytes.len())?);
        section.pointer_to_raw_data.set(LE, u32::try_from(offset)?);
        section
            .size_of_raw_data
            .set(LE, u32::try_from(padded_size)?);
        section.characteristics.set(LE, characteristics);
        patch(self.file, self.table_end, bytes_of(&section))?;

        self.table_end = table_end;
        optional
            .size_of_image
            .set(LE, u32::try_from(u64::from(address) + padded_size)?);
        let count = &mut self.headers.file_header.number_of_sections;
        count.set(LE, count.get(LE) + 1);
        Ok(())
    }

    /// The strings follow the table of symbols, which is empty.
    fn set_strings(&mut self, strings: &[u8]) -> Result<()> {
        let offset = u32::try_from(append_aligned(self.file, 1, strings))?;
        self.headers
            .file_header
            .pointer_to_symbol_table
            .set(LE, offset);
        self.headers.file_header.number_of_symbols.set(LE, 0);
        Ok(())
    }

    fn finish(mut self) -> Result<()> {
        // Only drivers need a checksum, and a wrong one would look like tampering.
        self.headers.optional_header.check_sum.set(LE, 0);
        patch(self.file, self.headers_offset, bytes_of(&self.headers))
    }
}
