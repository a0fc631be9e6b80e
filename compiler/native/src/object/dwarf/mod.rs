//! Line tables in DWARF 4, for ELF and COFF objects. They give debuggers and profilers the files,
//! lines and inlined calls of the scripts, but no variables.

mod sections;

use std::ops::Range;
use std::path::Path;

use cranelift_object::ObjectProduct;
use gimli::write::{
    self, Address, AttributeValue, DwarfUnit, LineProgram, LineString, RangeList, UnitEntryId,
};
use gimli::{DwAt, DwTag, Encoding, Format, LineEncoding};
use kerbo_grammar::LineIndex;
use kerbo_runtime::vm::program::{Program, RoutineId, Site, SiteId};
use rustc_hash::FxHashMap;

use crate::whole::SourceMap;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const ENCODING: Encoding = Encoding {
    format: Format::Dwarf32,
    version: 4,
    address_size: 8,
};

/// The scripts' names are relative to `folder`.
pub fn add(
    product: &mut ObjectProduct,
    program: &Program,
    folder: &Path,
    functions: &[SourceMap],
) -> Result<()> {
    let mut unit = Unit::new(program, folder);
    let mut extents = Vec::new();
    for (number, function) in functions.iter().enumerate() {
        let start = Address::Symbol {
            symbol: number,
            addend: 0,
        };
        if let Some(definition) = program.site_of_function(function.slot) {
            unit.add_lines(start, definition, function);
            unit.add_function(start, definition, function);
            extents.push(write::Range::StartLength {
                begin: start,
                length: function.size.into(),
            });
        }
    }
    unit.set_ranges(unit.dwarf.unit.root(), extents);
    let symbols: Vec<_> = functions
        .iter()
        .map(|it| product.function_symbol(it.id))
        .collect();
    sections::write(&mut unit.dwarf, &mut product.object, &symbols)
}

/// The one compilation unit, which holds all the scripts.
struct Unit<'a> {
    program: &'a Program,
    dwarf: DwarfUnit,
    /// In the order of the program's files.
    files: Vec<(write::FileId, LineIndex)>,
}

/// The code of one inlined call.
struct Inlined {
    entry: UnitEntryId,
    ranges: Vec<Range<u32>>,
}

impl<'a> Unit<'a> {
    fn new(program: &'a Program, folder: &Path) -> Self {
        // Debuggers on Windows understand this separator too, but not the prefix of a verbatim path.
        let folder = folder
            .to_string_lossy()
            .replace(std::path::MAIN_SEPARATOR, "/");
        let folder = folder.trim_start_matches("//?/");
        let first_file = program.files().first().map_or("", |file| &file.name);
        let mut lines = LineProgram::new(
            ENCODING,
            LineEncoding::default(),
            LineString::String(string(folder)),
            None,
            LineString::String(string(first_file)),
            None,
        );
        let mut files = Vec::new();
        for file in program.files() {
            let name = LineString::String(string(&file.name));
            let id = lines.add_file(name, lines.default_directory(), None);
            files.push((id, LineIndex::new(&file.text)));
        }
        let mut dwarf = DwarfUnit::new(ENCODING);
        dwarf.unit.line_program = lines;
        let root = dwarf.unit.root();
        let root = dwarf.unit.get_mut(root);
        root.set(
            gimli::DW_AT_producer,
            text(concat!("kerbo ", env!("CARGO_PKG_VERSION"))),
        );
        root.set(gimli::DW_AT_name, text(first_file));
        root.set(gimli::DW_AT_comp_dir, text(folder));
        root.set(
            gimli::DW_AT_low_pc,
            AttributeValue::Address(Address::Constant(0)),
        );
        Self {
            program,
            dwarf,
            files,
        }
    }

    fn place(&self, site: Site) -> (write::FileId, u64) {
        let (file, lines) = &self.files[self.program.routine(site.routine).file.0 as usize];
        (*file, lines.line(site.start).into())
    }

    /// Code of no site counts toward the line before it, and the prologue toward the definition.
    fn add_lines(&mut self, start: Address, definition: Site, function: &SourceMap) {
        let sites = function.sites.iter();
        let sites = sites.map(|(range, site)| (range.start, self.program.site(*site)));
        let mut rows: Vec<_> = [(0, definition)]
            .into_iter()
            .chain(sites)
            .map(|(offset, site)| (offset, self.place(site), site.caller))
            .collect();
        rows.dedup_by_key(|&mut (_, place, caller)| (place, caller));

        let lines = &mut self.dwarf.unit.line_program;
        lines.begin_sequence(Some(start));
        for (offset, (file, line), _) in rows {
            let row = lines.row();
            row.address_offset = offset.into();
            row.file = file;
            row.line = line;
            lines.generate_row();
        }
        lines.end_sequence(function.size.into());
    }

    fn add_function(&mut self, start: Address, definition: Site, function: &SourceMap) {
        let root = self.dwarf.unit.root();
        let id = self.add_routine(root, gimli::DW_TAG_subprogram, definition.routine);
        self.set_place(
            id,
            [gimli::DW_AT_decl_file, gimli::DW_AT_decl_line],
            definition,
        );
        let entry = self.dwarf.unit.get_mut(id);
        entry.set(gimli::DW_AT_low_pc, AttributeValue::Address(start));
        entry.set(
            gimli::DW_AT_high_pc,
            AttributeValue::Udata(function.size.into()),
        );

        let mut calls = FxHashMap::default();
        for (range, site) in &function.sites {
            self.add_inlined(id, self.program.site(*site), range, &mut calls);
        }
        for Inlined { entry, ranges } in calls.into_values() {
            let mut list = vec![write::Range::BaseAddress { address: start }];
            list.extend(ranges.iter().map(|range| write::Range::OffsetPair {
                begin: range.start.into(),
                end: range.end.into(),
            }));
            self.set_ranges(entry, list);
        }
    }

    /// Counts `range` toward each call that `site` was inlined by, and returns the entry that the
    /// site lies in.
    fn add_inlined(
        &mut self,
        function: UnitEntryId,
        site: Site,
        range: &Range<u32>,
        calls: &mut FxHashMap<(SiteId, RoutineId), Inlined>,
    ) -> UnitEntryId {
        let Some(caller) = site.caller else {
            return function;
        };
        let call_site = self.program.site(caller);
        let parent = self.add_inlined(function, call_site, range, calls);
        let call = calls.entry((caller, site.routine)).or_insert_with(|| {
            let entry = self.add_routine(parent, gimli::DW_TAG_inlined_subroutine, site.routine);
            self.set_place(
                entry,
                [gimli::DW_AT_call_file, gimli::DW_AT_call_line],
                call_site,
            );
            Inlined {
                entry,
                ranges: Vec::new(),
            }
        });
        match call.ranges.last_mut() {
            Some(last) if last.end == range.start => last.end = range.end,
            _ => call.ranges.push(range.clone()),
        }
        call.entry
    }

    /// A function goes by its bare name, which is what one would give to `break`.
    fn add_routine(&mut self, parent: UnitEntryId, tag: DwTag, routine: RoutineId) -> UnitEntryId {
        let title = &self.program.routine(routine).title;
        let name = title.strip_prefix("function ").unwrap_or(title);
        let id = self.dwarf.unit.add(parent, tag);
        self.dwarf
            .unit
            .get_mut(id)
            .set(gimli::DW_AT_name, text(name));
        id
    }

    fn set_place(&mut self, id: UnitEntryId, [file_key, line_key]: [DwAt; 2], site: Site) {
        let (file, line) = self.place(site);
        let entry = self.dwarf.unit.get_mut(id);
        entry.set(file_key, AttributeValue::FileIndex(Some(file)));
        entry.set(line_key, AttributeValue::Udata(line));
    }

    fn set_ranges(&mut self, id: UnitEntryId, ranges: Vec<write::Range>) {
        let list = self.dwarf.unit.ranges.add(RangeList(ranges));
        let entry = self.dwarf.unit.get_mut(id);
        entry.set(gimli::DW_AT_ranges, AttributeValue::RangeListRef(list));
    }
}

/// DWARF's strings end at a zero, and a file's name must not be empty.
fn string(text: &str) -> Vec<u8> {
    match text {
        "" => ".".into(),
        _ => text.replace('\0', " ").into(),
    }
}

fn text(text: &str) -> AttributeValue {
    AttributeValue::String(string(text))
}
