//! Reads a program, from bytes that may be anything.

use std::borrow::Cow;
use std::io::Read;

use flate2::read::GzDecoder;
use kerbo_grammar::fold_case;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{CONTROL_PRIORITY, INDIRECT, LOADER, MAGIC, PLAIN, SECTION, STORES, code, tag};
use crate::program::{Callee, Constant, Damage, Instruction, Label, Op, Program, Routine, Trigger};

/// The most that a file may unpack to, and the most text that its instructions may refer to.
pub const MAX_UNPACKED_BYTES: usize = 16 << 20;
/// Each instruction has a label, so a long one would cost time out of proportion to the file.
const LONGEST_LABEL: usize = 1024;

type Result<T> = std::result::Result<T, Damage>;

pub fn read(file: &[u8]) -> Result<Program> {
    let unpacked = unpack(file)?;
    let Some(rest) = unpacked.strip_prefix(MAGIC) else {
        return Err(Damage::new("it holds no compiled script"));
    };
    let mut input = Input { bytes: rest, at: 0 };
    let pool = Pool::read(&mut input)?;
    let mut reader = Reader {
        input: Input {
            bytes: &rest[input.at..],
            at: 0,
        },
        pool,
        stored: Vec::new(),
        next_label: String::new(),
        labels: FxHashMap::default(),
    };
    reader.sections()?;
    reader.lines()?;
    reader.link()
}

/// Older releases of kOS wrote no gzip.
fn unpack(file: &[u8]) -> Result<Cow<'_, [u8]>> {
    let mut bytes = Cow::Borrowed(file);
    if !file.starts_with(MAGIC) {
        let mut unpacked = Vec::new();
        let mut decoder = GzDecoder::new(file).take(MAX_UNPACKED_BYTES as u64 + 1);
        let result = decoder.read_to_end(&mut unpacked);
        result.map_err(|error| Damage::new(error.to_string()))?;
        bytes = unpacked.into();
    }
    check_size(bytes.len())?;
    Ok(bytes)
}

fn check_size(bytes: usize) -> Result<()> {
    if bytes <= MAX_UNPACKED_BYTES {
        return Ok(());
    }
    let limit = MAX_UNPACKED_BYTES >> 20;
    Err(Damage::limit(format!(
        "it unpacks to more than the limit of {limit} MiB"
    )))
}

struct Input<'a> {
    bytes: &'a [u8],
    at: usize,
}

impl<'a> Input<'a> {
    fn peek(&self) -> Option<u8> {
        self.bytes.get(self.at).copied()
    }

    fn take(&mut self, count: usize) -> Result<&'a [u8]> {
        let taken = self.bytes[self.at..].get(..count);
        let taken = taken.ok_or_else(|| Damage::new("it ends too early"))?;
        self.at += count;
        Ok(taken)
    }

    fn array<const N: usize>(&mut self) -> Result<[u8; N]> {
        let mut array = [0; N];
        array.copy_from_slice(self.take(N)?);
        Ok(array)
    }

    fn byte(&mut self) -> Result<u8> {
        self.array().map(|[byte]| byte)
    }

    fn width(&mut self) -> Result<usize> {
        match self.byte()? {
            width @ 0..=4 => Ok(width.into()),
            _ => Err(Damage::new("its offsets are too wide")),
        }
    }

    fn offset(&mut self, width: usize) -> Result<usize> {
        let bytes = self.take(width)?.iter();
        Ok(bytes.fold(0, |offset, &byte| offset << 8 | usize::from(byte)))
    }

    fn string(&mut self) -> Result<String> {
        let mut length = 0;
        for shift in [0, 7, 14, 21] {
            let byte = self.byte()?;
            length |= usize::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return Ok(String::from_utf8_lossy(self.take(length)?).into_owned());
            }
        }
        Err(Damage::new("a string is too long"))
    }
}

#[derive(Clone)]
enum Operand {
    Value(Constant),
    /// A string of the machine's own: a name or a label.
    Word(String),
}

impl Operand {
    /// The game stores a name as a script's string if the script has that string too.
    fn into_word(self) -> Option<String> {
        match self {
            Self::Word(word) | Self::Value(Constant::Text(word)) => Some(word),
            Self::Value(_) => None,
        }
    }
}

struct Pool {
    operands: FxHashMap<usize, Operand>,
    width: usize,
    /// The bytes of the strings that have been asked for.
    text_used: usize,
}

impl Pool {
    fn read(input: &mut Input) -> Result<Self> {
        if input.array()? != [SECTION, b'A'] {
            return Err(Damage::new("it has no operands"));
        }
        let width = input.width()?;
        let mut operands = FxHashMap::default();
        while input.peek() != Some(SECTION) {
            operands.insert(input.at, Self::operand(input)?);
        }
        Ok(Self {
            operands,
            width,
            text_used: 0,
        })
    }

    fn operand(input: &mut Input) -> Result<Operand> {
        let number = match input.byte()? {
            tag::NULL => return Ok(Operand::Value(Constant::Null)),
            tag::MARKER => return Ok(Operand::Value(Constant::Marker)),
            tag::BOOL | tag::BOOLEAN_VALUE => {
                return Ok(Operand::Value(Constant::Boolean(input.byte()? != 0)));
            }
            tag::STRING => return input.string().map(Operand::Word),
            tag::STRING_VALUE => return Ok(Operand::Value(Constant::Text(input.string()?))),
            tag::BYTE => input.byte()?.into(),
            tag::SHORT => i16::from_le_bytes(input.array()?).into(),
            tag::INT | tag::SCALAR_INT => i32::from_le_bytes(input.array()?).into(),
            tag::FLOAT => f32::from_le_bytes(input.array()?).into(),
            tag::DOUBLE | tag::SCALAR_DOUBLE => f64::from_le_bytes(input.array()?),
            tag => {
                return Err(Damage::new(format!(
                    "an operand has the unknown type {tag}"
                )));
            }
        };
        if !number.is_finite() {
            return Err(Damage::new("a number is not finite"));
        }
        Ok(Operand::Value(Constant::Number(number)))
    }
}

enum Target {
    Named(String),
    Distance(isize),
}

/// An instruction whose label, if it has one, is not yet known.
struct Stored {
    instruction: Instruction,
    target: Option<Target>,
    section: u8,
    /// Among the bytes of code. It tells one instruction from another.
    offset: usize,
}

struct Reader<'a> {
    /// From the first section of code on.
    input: Input<'a>,
    pool: Pool,
    stored: Vec<Stored>,
    next_label: String,
    /// The offset of the instruction at each label.
    labels: FxHashMap<String, usize>,
}

impl Reader<'_> {
    /// Reads up to the line table.
    fn sections(&mut self) -> Result<()> {
        let mut section = b'F';
        loop {
            let offset = self.input.at;
            match self.input.byte()? {
                SECTION => match self.input.byte()? {
                    b'D' => return Ok(()),
                    letter @ (b'F' | b'I' | b'M') => section = letter,
                    _ => return Err(Damage::new("it has an unknown section")),
                },
                code::RESET => self.next_label = self.word()?,
                _ if self.next_label.len() > LONGEST_LABEL => {
                    return Err(Damage::new("a label is too long"));
                }
                code => {
                    let (op, target) = self.instruction(code)?;
                    let following = successor(&self.next_label);
                    let label = std::mem::replace(&mut self.next_label, following);
                    self.labels.entry(label).or_insert(offset);
                    self.stored.push(Stored {
                        instruction: Instruction {
                            op,
                            line: 0,
                            payer: 0,
                        },
                        target,
                        section,
                        offset,
                    });
                }
            }
        }
    }

    fn instruction(&mut self, code: u8) -> Result<(Op, Option<Target>)> {
        let unknown = Label(0);
        let op = match code {
            code::JUMP => Op::Jump(unknown),
            code::BRANCH_FALSE => Op::Branch(false, unknown),
            code::BRANCH_TRUE => Op::Branch(true, unknown),
            code::PUSH_ADDRESS => Op::PushAddress(unknown),
            code::PUSH_DELEGATE => Op::PushDelegate(unknown),
            _ => return Ok((self.without_label(code)?, None)),
        };
        let target = match self.operand()? {
            Operand::Word(label) | Operand::Value(Constant::Text(label)) => Target::Named(label),
            Operand::Value(Constant::Number(distance)) => Target::Distance(distance as isize),
            Operand::Value(_) => return Err(wrong_type()),
        };
        if code == code::PUSH_DELEGATE {
            // Whether it has a closure, which the compiler always gives it.
            self.operand()?;
        }
        Ok((op, Some(target)))
    }

    fn without_label(&mut self, code: u8) -> Result<Op> {
        if let Some((_, op)) = PLAIN.iter().find(|(plain, _)| *plain == code) {
            return Ok(op.clone());
        }
        if let Some(&(_, storage)) = STORES.iter().find(|(store, _)| *store == code) {
            return Ok(Op::Store(storage, self.name()?));
        }
        Ok(match code {
            code::PUSH => match self.operand()? {
                Operand::Value(constant) => Op::Push(constant),
                Operand::Word(word) => match word.strip_prefix('$') {
                    Some(name) if !name.is_empty() => Op::PushName(fold_case(name)),
                    _ => Op::Push(Constant::Text(word)),
                },
            },
            code::GET_MEMBER => Op::GetMember(self.name()?),
            code::GET_METHOD => Op::GetMethod(self.name()?),
            code::SET_MEMBER => Op::SetMember(self.name()?),
            code::CALL => Op::Call(self.callee()?),
            code::RETURN => Op::Return(self.number()? as u16),
            code::POP_SCOPE => Op::PopScope(self.number()? as u16),
            code::PUSH_SCOPE => Op::PushScope {
                id: self.number()? as u16,
                parent: self.number()? as u16,
            },
            code::ADD_TRIGGER => {
                // Whether each arming counts, which follows from the priority.
                self.operand()?;
                Op::AddTrigger(match self.number()? {
                    CONTROL_PRIORITY => Trigger::Control,
                    _ => Trigger::Script,
                })
            }
            _ => {
                let cause = format!("kOS's compiler writes no opcode {code:#04x}");
                return Err(Damage::new(cause));
            }
        })
    }

    fn callee(&mut self) -> Result<Callee> {
        let label = self.operand()?.into_word();
        let Some(name) = self.operand()?.into_word() else {
            let is_loader = label.as_deref() == Some(LOADER);
            return is_loader.then_some(Callee::Loader).ok_or_else(wrong_type);
        };
        let name = fold_case(&name);
        Ok(if name == INDIRECT {
            Callee::Indirect
        } else if let Some(builtin) = name.strip_suffix("()") {
            Callee::Builtin(builtin.to_owned())
        } else if let Some(script) = name.strip_prefix('$') {
            Callee::Script(script.trim_end_matches('*').to_owned())
        } else {
            Callee::Unknown(name)
        })
    }

    fn operand(&mut self) -> Result<Operand> {
        let offset = self.input.offset(self.pool.width)?;
        let operand = self.pool.operands.get(&offset);
        let operand = operand.ok_or_else(|| Damage::new("an operand is missing"))?;
        if let Operand::Word(text) | Operand::Value(Constant::Text(text)) = operand {
            self.pool.text_used += text.len();
            check_size(self.pool.text_used)?;
        }
        Ok(operand.clone())
    }

    fn word(&mut self) -> Result<String> {
        self.operand()?.into_word().ok_or_else(wrong_type)
    }

    fn name(&mut self) -> Result<String> {
        Ok(fold_case(self.word()?.trim_start_matches('$')))
    }

    fn number(&mut self) -> Result<i32> {
        match self.operand()? {
            Operand::Value(Constant::Number(number)) => Ok(number as i32),
            _ => Err(wrong_type()),
        }
    }

    fn lines(&mut self) -> Result<()> {
        let width = self.input.width()?.max(1);
        let mut runs = Vec::new();
        while self.input.peek().is_some() {
            let line = u16::from_le_bytes(self.input.array()?);
            for _ in 0..self.input.byte()? {
                let first = self.input.offset(width)?;
                runs.push((first, self.input.offset(width)?, line));
            }
        }
        runs.sort_unstable();
        for stored in &mut self.stored {
            let begun = runs.partition_point(|&(first, ..)| first <= stored.offset);
            // The game gives line -1 to what it adds of its own.
            if let Some(&(_, last, line)) = runs[..begun].last()
                && line != u16::MAX
                && stored.offset <= last
            {
                stored.instruction.line = line.into();
            }
        }
        Ok(())
    }

    /// Puts the sections in the order in which the game loads them, which distances count in. The
    /// label of an instruction is its offset.
    fn link(mut self) -> Result<Program> {
        self.stored.sort_by_key(|stored| stored.section);
        let offsets = Vec::from_iter(self.stored.iter().map(|stored| stored.offset));
        let mut used = FxHashSet::default();
        for (index, stored) in self.stored.iter_mut().enumerate() {
            let Some(label) = stored.instruction.op.label_mut() else {
                continue;
            };
            let target = match &stored.target {
                Some(Target::Named(name)) => self.labels.get(name),
                Some(Target::Distance(distance)) => index
                    .checked_add_signed(*distance)
                    .and_then(|index| offsets.get(index)),
                None => None,
            };
            let &target =
                target.ok_or_else(|| Damage::new("a jump or a function leads nowhere"))?;
            *label = Label(target as u32);
            used.insert(target);
        }
        let mut functions = Vec::new();
        let mut body = Vec::new();
        for stored in self.stored {
            let code = if stored.section == b'F' {
                &mut functions
            } else {
                &mut body
            };
            if used.contains(&stored.offset) {
                code.push(Instruction {
                    op: Op::Label(Label(stored.offset as u32)),
                    ..stored.instruction
                });
            }
            code.push(stored.instruction);
        }
        if body.is_empty() {
            return Err(Damage::new("it has no main code"));
        }
        let routines = (!functions.is_empty()).then_some(Routine {
            name: None,
            code: functions,
        });
        Ok(Program {
            routines: Vec::from_iter(routines),
            body,
        })
    }
}

fn wrong_type() -> Damage {
    Damage::new("an operand has the wrong type")
}

/// The label after `label`. Its number keeps its leading zeros.
fn successor(label: &str) -> String {
    let stem = label.trim_end_matches(|letter: char| letter.is_ascii_digit());
    let digits = &label[stem.len()..];
    let next = digits
        .parse::<u32>()
        .map_or(1, |number| u64::from(number) + 1);
    format!("{stem}{next:0width$}", width = digits.len())
}
