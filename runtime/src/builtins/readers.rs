//! How each serialisable type is rebuilt from its fields.

use crate::builtins::computer::files::Path;
use crate::builtins::computer::files::values::FileContent;
use crate::builtins::flight::space::body;
use crate::builtins::flight::space::coordinates::GeoCoordinates;
use crate::builtins::flight::vessel::others;
use crate::builtins::prelude::*;
use crate::builtins::structures::collections::lexicon::from_pairs;
use crate::builtins::structures::collections::queue::Queue;
use crate::builtins::structures::collections::range::Range;
use crate::builtins::structures::collections::set::UniqueSet;
use crate::builtins::structures::collections::stack::Stack;
use crate::builtins::structures::colour::Colour;
use crate::builtins::structures::direction::Direction;
use crate::builtins::structures::pid::PidLoop;
use crate::builtins::structures::serial::Reader;
use crate::builtins::structures::time::{TimeSpan, TimeStamp};
use crate::builtins::windows::note::Note;
use crate::vm::tables::record::{BOOLEAN, DOUBLE, INTEGER, LEXICON, LIST, STRING, VECTOR};

macro_rules! readers {
    (|$machine:ident, $fields:ident| $($saved_as:path => $value:expr,)*) => {
        pub static READERS: &[Reader] = &[$(($saved_as, |$machine, $fields| {
            let value = $value;
            Ok(value.into_value($machine))
        }),)*];
    };
}

readers! { |machine, fields|
    INTEGER => fields.integer("value")?,
    DOUBLE => fields.number("value")?,
    STRING => fields.text("value")?,
    BOOLEAN => fields.typed::<bool>("value", "a boolean")?,
    LIST => machine.heap.list(fields.array("items")?.iter().copied()),
    LEXICON => lexicon(machine, fields.array("entries")?)?,
    Queue::SAVED_AS => Queue::new(&mut machine.heap, fields.array("items")?.iter().copied()),
    Stack::SAVED_AS => Stack::new(&mut machine.heap, fields.array("items")?.iter().rev().copied()),
    UniqueSet::SAVED_AS => UniqueSet::new(&mut machine.heap, fields.array("items")?.iter().copied()),
    Range::SAVED_AS => Range::new(fields.number("start")?, fields.number("stop")?, fields.number("step")?)?,
    VECTOR => Vec3::from(fields.numbers(["x", "y", "z"])?),
    Direction::SAVED_AS => {
        let [x, y, z, w] = fields.numbers(["q_x", "q_y", "q_z", "q_w"])?;
        Direction::from(Quat::new(x, y, z, w))
    },
    TimeStamp::SAVED_AS => TimeStamp::new(fields.number(TimeStamp::FIELD)?),
    TimeSpan::SAVED_AS => TimeSpan::new(fields.number(TimeSpan::FIELD)?),
    Colour::RGBA_SAVED_AS => Colour::rgba(fields.numbers(["R", "G", "B", "A"])?),
    Colour::HSVA_SAVED_AS => Colour::hsva(fields.numbers(["H", "S", "V", "A"])?),
    PidLoop::SAVED_AS => {
        let [min_output, max_output, setpoint] = fields.numbers(["MinOutput", "MaxOutput", "Setpoint"])?;
        let pid = PidLoop::new(fields.numbers(["Kp", "Ki", "Kd"])?, min_output, max_output);
        pid.setpoint.set(setpoint);
        pid
    },
    Note::SAVED_AS => Note::from_saved(fields)?,
    body::SAVED_AS => body::named(fields.text("name")?)?,
    others::SAVED_AS => others::from_saved(machine, fields)?,
    GeoCoordinates::SAVED_AS => {
        let body: Gc<_> = fields.typed("body", "a Body")?;
        GeoCoordinates::new(*body, fields.number("lat")?, fields.number("lng")?)
    },
    Path::SAVED_AS => machine.computer.files.parse(fields.text("path")?)?,
    FileContent::SAVED_AS => FileContent::from_saved(machine, fields.text("content")?)?,
}

/// Unlike LEXICON, the game's reader refuses a key that it has met already.
fn lexicon(machine: &mut Machine, entries: &[Value]) -> Result<Lexicon> {
    let lexicon = from_pairs(&mut machine.heap, entries)?;
    if 2 * lexicon.len() < entries.len() {
        let stop = Stop::error("a lexicon has one key twice");
        return Err(
            stop.help("keys that differ only in letter case count as one when they are read")
        );
    }
    Ok(lexicon)
}
