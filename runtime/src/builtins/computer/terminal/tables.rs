//! Printing, TERMINAL and TERMINAL:INPUT as scripts see them.

use super::{Size, keys};
use crate::builtins::computer::config::{RESIZE_WATCHERS, keep};
use crate::builtins::prelude::*;
use crate::builtins::structures::collections::set::UniqueSet;
use crate::builtins::structures::colour::Colour;
use crate::vm::machine::Priority;
use crate::vm::ops::truth;

functions! { pub FUNCTIONS: World, |machine| {
    /// Prints a line.
    "print"(value: Value) => {
        let text = machine.describe(value)?;
        machine.transcribe(&text);
        machine.computer.terminal.print(&text)?;
    };
    /// PRINT … AT: writes at a place on the screen.
    "printat"(value: Value, column: i32, row: i32) => {
        let text = machine.describe(value)?;
        machine.transcribe_at(&text, column, row);
        machine.computer.terminal.print_at(&text, count(column), count(row))?;
    };
    /// Clears the screen.
    "clearscreen"() => machine.computer.terminal.clear()?;
    /// Shows a message outside the terminal. With `echo` it is printed instead, after `HUD: `.
    "hudtext"(message: Value, seconds: f64, style: f64, size: f64, colour: Gc<Colour>, echo: Value) => {
        let text = machine.describe(message)?;
        machine.transcribe(&text);
        if truth(echo)? {
            machine.computer.terminal.print(&format!("HUD: {text}"))?;
        } else {
            machine.computer.terminal.show_banner(&text)?;
        }
    };
}}

variables! { pub VARIABLES: World, |machine, name| {
    /// The screen and the keyboard.
    "terminal" -> TerminalValue => TerminalValue;
}}

class! {
    /// The screen. In a pipe it has the game's size; on a real terminal, that terminal's.
    pub TERMINAL = "Terminal": STRUCTURE, |machine, this: Value| {
        /// The columns, from 15 to 255.
        "width" -> usize => machine.computer.terminal.size().columns,
            set(columns: i32) => resize(machine, Size { columns: count(columns), ..machine.computer.terminal.size() });
        /// The rows, from 3 to 160.
        "height" -> usize => machine.computer.terminal.size().rows,
            set(rows: i32) => resize(machine, Size { rows: count(rows), ..machine.computer.terminal.size() });
        /// The keyboard.
        "input" -> Input => Input;
        /// A set of delegates, which are called with the columns and rows when a script changes the
        /// size.
        "resizewatchers"() -> Gc<UniqueSet> => resize_watchers(machine);
        /// Whether the text is dark on light.
        kept "reverse" -> bool => kept(machine, "terminal:reverse", false),
            set(is_reversed: bool) => keep(machine, "terminal:reverse", is_reversed);
        /// Whether a beep is a flash.
        kept "visualbeep" -> bool => kept(machine, "terminal:visualbeep", false),
            set(is_visual: bool) => keep(machine, "terminal:visualbeep", is_visual);
        /// The brightness, from 0 to 1.
        kept "brightness" -> f64 => kept(machine, "terminal:brightness", 0.7),
            set(brightness: f64) => keep(machine, "terminal:brightness", single(brightness.clamp(0.0, 1.0)));
        /// The height of a character: an even number of pixels from 4 to 48.
        kept "charheight" -> i32 => kept(machine, "terminal:charheight", 12),
            set(pixels: f64) => keep(machine, "terminal:charheight", 2.0 * (pixels.clamp(4.0, 48.0) / 2.0).round());
        /// The width of a character. Setting it is an error, as in kOS.
        kept "charwidth" -> i32 => 8,
            set(pixels: Value) => return Err(Stop::error("CHARWIDTH cannot be set since kOS 1.1").help("set CHARHEIGHT"));
    }
}

class! {
    /// The keyboard, which standard input feeds.
    pub TERMINAL_INPUT = "TerminalInput": STRUCTURE, |machine, this: Value| {
        /// Whether a key is waiting.
        "haschar" -> bool => {
            show_prompt(machine)?;
            machine.computer.keyboard.has_key(machine.clock.tick())?
        };
        /// The next key. It waits for one, and game time stands still meanwhile.
        "getchar" -> Text => {
            show_prompt(machine)?;
            let typed = machine.computer.keyboard.take_key_unless(&machine.heap.interrupt)?;
            machine.heap.character(typed)
        };
        /// Forgets the keys that are waiting.
        "clear"() => machine.computer.keyboard.clear();
        /// What GETCHAR gives for Enter.
        "enter" | "return" -> Text => machine.heap.character(keys::ENTER);
        /// What GETCHAR gives for Backspace.
        "backspace" -> Text => machine.heap.character(keys::BACKSPACE);
        /// What GETCHAR gives for Delete.
        "deleteright" -> Text => machine.heap.character(keys::DELETE);
        /// What GETCHAR gives for the up arrow.
        "upcursorone" -> Text => machine.heap.character(keys::UP);
        /// What GETCHAR gives for the down arrow.
        "downcursorone" -> Text => machine.heap.character(keys::DOWN);
        /// What GETCHAR gives for the left arrow.
        "leftcursorone" -> Text => machine.heap.character(keys::LEFT);
        /// What GETCHAR gives for the right arrow.
        "rightcursorone" -> Text => machine.heap.character(keys::RIGHT);
        /// What GETCHAR gives for Home.
        "homecursor" -> Text => machine.heap.character(keys::HOME);
        /// What GETCHAR gives for End.
        "endcursor" -> Text => machine.heap.character(keys::END);
        /// What GETCHAR gives for Page Up.
        "pageupcursor" -> Text => machine.heap.character(keys::PAGE_UP);
        /// What GETCHAR gives for Page Down.
        "pagedowncursor" -> Text => machine.heap.character(keys::PAGE_DOWN);
    }
}

#[derive(Trace)]
struct TerminalValue;

impl Structure for TerminalValue {
    fn class() -> &'static Class {
        &TERMINAL
    }

    one_of_a_kind!();
    described_as!("Terminal");
}

#[derive(Trace)]
struct Input;

impl Structure for Input {
    fn class() -> &'static Class {
        &TERMINAL_INPUT
    }

    one_of_a_kind!();
}

fn count(number: i32) -> usize {
    usize::try_from(number).unwrap_or(0)
}

fn kept<T: FromValue>(machine: &Machine, name: &str, default: T) -> T {
    machine.computer.config.get(name).unwrap_or(default)
}

/// Whoever is to answer must first see the question.
fn show_prompt(machine: &mut Machine) -> Result<()> {
    if machine.computer.keyboard.is_empty() {
        machine.computer.terminal.flush()
    } else {
        Ok(())
    }
}

fn resize_watchers(machine: &mut Machine) -> Gc<UniqueSet> {
    machine
        .computer
        .config
        .get(RESIZE_WATCHERS)
        .unwrap_or_else(|| {
            let watchers = UniqueSet::new(&mut machine.heap, []);
            let watchers = machine.heap.object(watchers);
            keep(machine, RESIZE_WATCHERS, watchers);
            watchers
        })
}

fn resize(machine: &mut Machine, wanted: Size) {
    let old = machine.computer.terminal.size();
    let new = wanted.clamped();
    machine.computer.terminal.resize(new);
    if new != old {
        let arguments = [new.columns, new.rows].map(|count| Value::number(count as f64));
        for watcher in resize_watchers(machine)
            .iter()
            .filter_map(Value::as_delegate)
        {
            machine.queue_callback(watcher, &arguments, Priority::Callback);
        }
    }
}
