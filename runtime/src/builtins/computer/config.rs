//! CONFIG: the settings of kOS. Those of the game's window and Telnet server are only kept.

use rustc_hash::FxHashMap;

use crate::builtins::prelude::*;

variables! { pub VARIABLES: World, |machine, name| {
    /// The settings of kOS.
    "config" -> Config => Config;
}}

/// Declares the class, with a kept suffix for each `names: Type = default`.
macro_rules! config_class {
    (
        |$machine:ident| { $($simulated:tt)* }
        $(#[doc = $doc:literal] $name:literal $(| $alias:literal)*: $type:ty = $default:expr;)*
    ) => {
        class! {
            /// The settings of kOS.
            pub CONFIG = "Config": STRUCTURE, |$machine, this: Value| {
                $($simulated)*
                $(
                    #[doc = $doc]
                    kept $name $(| $alias)* -> $type => $machine.computer.config.get($name).unwrap_or($default),
                        set(setting: $type) => keep($machine, $name, setting);
                )*
            }
        }
    };
}

config_class! {
    |machine| {
        /// Opcodes in a tick, from 50 to 2000. A change holds from the next tick.
        "ipu" -> i64 => machine.clock.instructions_per_tick(),
            set(opcodes: i32) => machine.clock.set_instructions_per_tick(opcodes.into());
        /// Whether NaN and infinity are errors.
        "safe" -> bool => machine.settings.safe_mode, set(is_safe: bool) => machine.settings.safe_mode = is_safe;
        /// Whether the files that are run from now on may hide built-in names.
        "clobberbuiltins" -> bool => machine.settings.clobber_builtins,
            set(may_clobber: bool) => machine.settings.clobber_builtins = may_clobber;
        /// Whether kOS keeps its hands off the controls.
        "suppressautopilot" -> bool => (machine.computer.host.is_suppressed)(machine)?,
            set(is_suppressed: bool) => (machine.computer.host.suppress)(machine, is_suppressed)?;
        /// The character height of new terminals, from 4 to 48.
        kept "defaultfontsize" | "terminalfontdefaultsize" -> i32 => machine.computer.config.get("defaultfontsize").unwrap_or(12),
            set(pixels: f64) => keep(machine, "defaultfontsize", pixels.clamp(4.0, 48.0).round());
        /// The columns of new terminals, from 15 to 255.
        kept "defaultwidth" | "terminaldefaultwidth" -> i32 => machine.computer.config.get("defaultwidth").unwrap_or(50),
            set(columns: f64) => keep(machine, "defaultwidth", columns.clamp(15.0, 255.0).round());
        /// The rows of new terminals, from 3 to 160.
        kept "defaultheight" | "terminaldefaultheight" -> i32 => machine.computer.config.get("defaultheight").unwrap_or(36),
            set(rows: f64) => keep(machine, "defaultheight", rows.clamp(3.0, 160.0).round());
    }
    /// Whether errors come with a long explanation.
    "verbose": bool = true;
    /// Whether statistics follow a program.
    "stat": bool = false;
    /// Whether processors start on the archive.
    "arch": bool = false;
    /// Whether saved games hold their files compressed.
    "ucp": bool = true;
    /// Whether an error makes a sound.
    "audioerr": bool = true;
    /// Whether only Blizzy's toolbar is used.
    "blizzy": bool = false;
    /// Whether the terminal hides with the game's interface.
    "obeyhideui": bool = true;
    /// Whether each opcode is logged.
    "debugeachopcode": bool = false;
    /// The brightness of new terminals.
    "brightness" | "terminalbrightness": f64 = 0.7;
    /// The font of terminals.
    "fontname" | "terminalfontname": String = "Courier New Bold".to_owned();
    /// Whether the Telnet server is on.
    "telnet" | "enabletelnet": bool = false;
    /// The port of the Telnet server.
    "tport" | "telnetport": i32 = 5410;
    /// The address of the Telnet server.
    "ipaddress" | "telnetipaddrstring": String = "127.0.0.1".to_owned();
}

#[derive(Trace)]
pub struct Config;

impl Structure for Config {
    fn class() -> &'static Class {
        &CONFIG
    }

    one_of_a_kind!();

    fn describe(&self, _: &mut Machine, _: Value) -> Result<String> {
        Ok("Use \"list config.\" to view all configurations".to_owned())
    }
}

pub(super) const RESIZE_WATCHERS: &str = "terminal:resizewatchers";

/// The kept settings of CONFIG and TERMINAL that a script has set.
#[derive(Default, Trace)]
pub struct KeptSettings(FxHashMap<&'static str, Value>);

impl KeptSettings {
    pub fn get<T: FromValue>(&self, name: &str) -> Option<T> {
        T::from_value(*self.0.get(name)?)
    }

    /// Sets `CONFIG:ARCH`.
    #[doc(hidden)]
    pub fn start_on_archive(&mut self) {
        self.0.insert("arch", Value::TRUE);
    }

    /// Forgets the delegates of the program that has ended.
    pub(crate) fn forget_watchers(&mut self) {
        self.0.remove(RESIZE_WATCHERS);
    }
}

pub(super) fn keep(machine: &mut Machine, name: &'static str, setting: impl IntoValue) {
    let setting = setting.into_value(machine);
    machine.computer.config.0.insert(name, setting);
}
