//! All that the machine knows of the library that is built on it.
//!
//! The library implements [`Library`] for [`Installed`], once. The machine's calls are therefore
//! direct and can be inlined, and the library's state lies within the machine, yet the machine
//! names nothing of the library's. Code in this folder must use that state only through the trait.

use crate::vm::heap::{Delegate, Trace};
use crate::vm::interrupt::Interrupt;
use crate::vm::machine::{Control, Machine};
use crate::vm::tables::{Builtin, Class};

/// Stands for the one library that the crate is built with.
pub enum Installed {}

pub trait Library {
    /// The terminal, the volumes and the settings.
    type Computer: Trace;
    type ComputerOptions: Default;
    /// The link to the world.
    type Flight: Trace;
    type FlightOptions: Default;
    /// The screen and the speaker.
    type Windows: Trace;

    /// The tables, by folder and then by file.
    const FUNCTIONS: &[&[&[Builtin]]];
    const VARIABLES: &[&[&[Builtin]]];
    const CLASSES: &[&[&Class]];

    fn devices(computer: Self::ComputerOptions, flight: Self::FlightOptions) -> Devices;

    /// Adds the library's watchers to a new machine.
    fn attach(machine: &mut Machine);

    fn primitive_class(primitive: Primitive) -> &'static Class;

    /// The class of one delegate, which derives from that of [`Primitive::Delegate`].
    fn delegate_class(delegate: Delegate) -> &'static Class;

    fn describe_delegate(delegate: Delegate) -> String;

    /// Hands a control back to the pilot, as UNLOCK does.
    fn release_control(machine: &mut Machine, control: Control);

    /// Hands all controls back, as the end of a program does.
    fn release_controls(machine: &mut Machine);
}

/// The library's part of a new machine.
pub struct Devices {
    pub computer: <Installed as Library>::Computer,
    pub flight: <Installed as Library>::Flight,
    pub windows: <Installed as Library>::Windows,
    pub interrupt: Interrupt,
}

/// The types that have a representation of their own. Their suffixes are the library's.
#[derive(Clone, Copy)]
pub enum Primitive {
    Scalar,
    Boolean,
    String,
    List,
    Lexicon,
    Vector,
    Delegate,
}

impl Primitive {
    #[inline]
    pub fn class(self) -> &'static Class {
        Installed::primitive_class(self)
    }
}
