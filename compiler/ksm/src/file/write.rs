//! Stores a program.

use std::collections::BTreeMap;
use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;
use rustc_hash::FxHashMap;

use super::{
    CONTROL_PRIORITY, INDIRECT, LOADER, MAGIC, PLAIN, SCRIPT_PRIORITY, SECTION, STORES, code, tag,
};
use crate::program::{Callee, Constant, Instruction, Label, Op, Program, Trigger};

/// Both styles load and run alike.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// With the sections and labels that the game writes, so that it takes as much room.
    Game,
    /// With as few of those as will do.
    Compact,
}

/// The game jumps this far or less by a distance, and further by a label.
const SHORT_JUMP: i32 = 2;

/// `program` must define each label that it uses.
pub fn write(program: &Program, style: Style) -> Vec<u8> {
    let mut writer = Writer::new(program, style);
    match style {
        Style::Game => {
            for routine in &program.routines {
                writer.part([&routine.code], &[]);
            }
            writer.part([], &program.body);
        }
        Style::Compact => {
            let routines = program.routines.iter().map(|routine| &routine.code);
            writer.part(routines, &program.body);
        }
    }
    let mut encoder = GzEncoder::new(Vec::new(), Compression::best());
    // Writing to memory cannot fail.
    let written = encoder.write_all(&writer.finish());
    written.and_then(|()| encoder.finish()).unwrap_or_default()
}

/// A part of the code sections. Their bytes are known only once the pool has its full size.
enum Piece {
    Section(u8),
    Instruction {
        code: u8,
        operands: Vec<usize>,
        line: u32,
    },
}

struct Writer {
    style: Style,
    /// The number of the instruction at each label, counting from 1.
    numbers: FxHashMap<Label, i32>,
    /// The labels of instructions that have more than their number.
    names: FxHashMap<i32, String>,
    /// The number of the last instruction so far.
    number: i32,
    /// Whether the next instruction has the label that the reader will count to.
    is_in_sequence: bool,
    pool: Vec<u8>,
    offsets: FxHashMap<Vec<u8>, usize>,
    pieces: Vec<Piece>,
}

impl Writer {
    fn new(program: &Program, style: Style) -> Self {
        let mut numbers = FxHashMap::default();
        let mut next = 1;
        for instruction in program.instructions() {
            match instruction.op {
                Op::Label(label) => drop(numbers.insert(label, next)),
                _ => next += 1,
            }
        }
        let mut names = FxHashMap::default();
        for routine in &program.routines {
            if style == Style::Game
                && let Some(name) = &routine.name
                && let Some(Op::Label(entry)) = routine.code.first().map(|first| &first.op)
            {
                // The game keeps the labels of two files apart only if they begin with `@`.
                let number = numbers[entry];
                let unique = (number as u32).wrapping_mul(0x9e37_79b9);
                names.insert(number, format!("@{name}`{unique:x}"));
            }
        }
        Self {
            style,
            numbers,
            names,
            number: 0,
            is_in_sequence: false,
            // The last byte will be the width of an offset.
            pool: vec![SECTION, b'A', 0],
            offsets: FxHashMap::default(),
            pieces: Vec::new(),
        }
    }

    fn part<'a>(
        &mut self,
        routines: impl IntoIterator<Item = &'a Vec<Instruction>>,
        main: &[Instruction],
    ) {
        self.pieces.push(Piece::Section(b'F'));
        for code in routines {
            self.code(code);
        }
        self.pieces.push(Piece::Section(b'I'));
        self.pieces.push(Piece::Section(b'M'));
        self.code(main);
    }

    fn code(&mut self, code: &[Instruction]) {
        if self.style == Style::Game {
            self.is_in_sequence = false;
        }
        for Instruction { op, line, .. } in code {
            if op.is_label() {
                continue;
            }
            self.number += 1;
            let is_named = self.names.contains_key(&self.number);
            if is_named || !self.is_in_sequence {
                let label = self.label_of(self.number);
                self.add(code::RESET, vec![label], *line);
            }
            self.is_in_sequence = !is_named;
            let (code, operands) = self.encode(op);
            self.add(code, operands, *line);
        }
    }

    fn add(&mut self, code: u8, operands: Vec<Vec<u8>>, line: u32) {
        let mut offsets = Vec::new();
        for operand in operands {
            // The game stores each marker anew, which makes its files some 4% larger.
            if self.style == Style::Game && operand == [tag::MARKER] {
                self.offsets.remove(&operand);
            }
            offsets.push(*self.offsets.entry(operand).or_insert_with_key(|bytes| {
                self.pool.extend(bytes);
                self.pool.len() - bytes.len()
            }));
        }
        self.pieces.push(Piece::Instruction {
            code,
            operands: offsets,
            line,
        });
    }

    fn encode(&self, op: &Op) -> (u8, Vec<Vec<u8>>) {
        match op {
            Op::Push(constant) => (code::PUSH, vec![value(constant)]),
            Op::PushName(name) => (code::PUSH, vec![word(&format!("${name}"))]),
            Op::PushAddress(label) => (code::PUSH_ADDRESS, vec![self.label(*label)]),
            Op::PushDelegate(label) => (code::PUSH_DELEGATE, vec![self.label(*label), flag(true)]),
            Op::Store(storage, name) => {
                let code = code_in(&STORES, storage);
                (code, vec![word(&format!("${name}"))])
            }
            Op::PushScope { id, parent } => (code::PUSH_SCOPE, vec![short(*id), short(*parent)]),
            Op::PopScope(count) => (code::POP_SCOPE, vec![short(*count)]),
            Op::GetMember(name) => (code::GET_MEMBER, vec![word(name)]),
            Op::GetMethod(name) => (code::GET_METHOD, vec![word(name)]),
            Op::SetMember(name) => (code::SET_MEMBER, vec![word(name)]),
            Op::Jump(label) => (code::JUMP, vec![self.jump(*label)]),
            Op::Branch(true, label) => (code::BRANCH_TRUE, vec![self.jump(*label)]),
            Op::Branch(false, label) => (code::BRANCH_FALSE, vec![self.jump(*label)]),
            Op::Call(callee) => (code::CALL, call(callee)),
            Op::Return(depth) => (code::RETURN, vec![short(*depth)]),
            Op::AddTrigger(Trigger::Script) => {
                (code::ADD_TRIGGER, vec![flag(true), int(SCRIPT_PRIORITY)])
            }
            Op::AddTrigger(Trigger::Control) => {
                (code::ADD_TRIGGER, vec![flag(false), int(CONTROL_PRIORITY)])
            }
            plain => (code_in(&PLAIN, plain), Vec::new()),
        }
    }

    fn label(&self, label: Label) -> Vec<u8> {
        self.label_of(self.numbers[&label])
    }

    fn label_of(&self, number: i32) -> Vec<u8> {
        match (self.names.get(&number), self.style) {
            (Some(name), _) => word(name),
            (None, Style::Game) => word(&format!("@{number:04}")),
            (None, Style::Compact) => word(&format!("@{number}")),
        }
    }

    fn jump(&self, label: Label) -> Vec<u8> {
        let distance = self.numbers[&label] - self.number;
        if self.style == Style::Compact || (1..=SHORT_JUMP).contains(&distance) {
            int(distance)
        } else {
            self.label(label)
        }
    }

    fn finish(mut self) -> Vec<u8> {
        let width = width_of(self.pool.len());
        self.pool[2] = width as u8;
        let mut bytes = Vec::new();
        let mut lines = LineTable::default();
        for piece in &self.pieces {
            match piece {
                Piece::Section(letter) => bytes.extend([SECTION, *letter]),
                Piece::Instruction {
                    code,
                    operands,
                    line,
                } => {
                    let start = bytes.len();
                    bytes.push(*code);
                    for &offset in operands {
                        push_offset(&mut bytes, offset, width);
                    }
                    lines.add(*line, start, bytes.len() - 1);
                }
            }
        }
        let lines = lines.encode(width_of(bytes.len()));
        [MAGIC, &self.pool, &bytes, &lines].concat()
    }
}

/// For each line, the first and last byte of each run of its code.
#[derive(Default)]
struct LineTable(BTreeMap<u16, Vec<[usize; 2]>>);

impl LineTable {
    /// A line that the format cannot hold is left out, and the game then reports line -1.
    fn add(&mut self, line: u32, first: usize, last: usize) {
        let Ok(line @ 1..) = u16::try_from(line) else {
            return;
        };
        let runs = self.0.entry(line).or_default();
        match runs.last_mut() {
            Some([_, end]) if *end + 1 == first => *end = last,
            _ => runs.push([first, last]),
        }
    }

    fn encode(&self, width: usize) -> Vec<u8> {
        let mut bytes = vec![SECTION, b'D', width as u8];
        for (line, runs) in &self.0 {
            let runs = &runs[..runs.len().min(u8::MAX.into())];
            bytes.extend(line.to_le_bytes());
            bytes.push(runs.len() as u8);
            for &offset in runs.as_flattened() {
                push_offset(&mut bytes, offset, width);
            }
        }
        bytes
    }
}

/// The bytes that any offset below `length` needs.
fn width_of(length: usize) -> usize {
    (length.max(2) - 1).ilog(256) as usize + 1
}

fn push_offset(bytes: &mut Vec<u8>, offset: usize, width: usize) {
    bytes.extend(&(offset as u64).to_be_bytes()[8 - width..]);
}

fn code_in<T: PartialEq>(table: &[(u8, T)], wanted: &T) -> u8 {
    let found = table.iter().find(|(_, entry)| entry == wanted);
    found.map_or(0, |&(code, _)| code)
}

/// A call has a label and a name, of which it uses one.
fn call(callee: &Callee) -> Vec<Vec<u8>> {
    let name = match callee {
        Callee::Loader => return vec![word(LOADER), vec![tag::NULL]],
        Callee::Builtin(name) => format!("{name}()"),
        Callee::Script(name) => format!("${name}*"),
        Callee::Unknown(name) => name.clone(),
        Callee::Indirect => INDIRECT.to_owned(),
    };
    vec![word(""), word(&name)]
}

fn value(constant: &Constant) -> Vec<u8> {
    match *constant {
        Constant::Null => vec![tag::NULL],
        Constant::Marker => vec![tag::MARKER],
        Constant::Boolean(truth) => vec![tag::BOOLEAN_VALUE, truth.into()],
        Constant::Number(number) if f64::from(number as i32) == number => {
            tagged(tag::SCALAR_INT, &(number as i32).to_le_bytes())
        }
        Constant::Number(number) => tagged(tag::SCALAR_DOUBLE, &number.to_le_bytes()),
        Constant::Text(ref text) => string(tag::STRING_VALUE, text),
    }
}

fn tagged(tag: u8, bytes: &[u8]) -> Vec<u8> {
    [&[tag], bytes].concat()
}

fn flag(truth: bool) -> Vec<u8> {
    vec![tag::BOOL, truth.into()]
}

fn short(number: u16) -> Vec<u8> {
    tagged(tag::SHORT, &number.to_le_bytes())
}

fn int(number: i32) -> Vec<u8> {
    tagged(tag::INT, &number.to_le_bytes())
}

fn word(text: &str) -> Vec<u8> {
    string(tag::STRING, text)
}

/// The length comes first, in groups of seven bits.
fn string(tag: u8, text: &str) -> Vec<u8> {
    let mut bytes = vec![tag];
    let mut length = text.len();
    while length >= 0x80 {
        bytes.push(length as u8 | 0x80);
        length >>= 7;
    }
    bytes.push(length as u8);
    bytes.extend(text.as_bytes());
    bytes
}
