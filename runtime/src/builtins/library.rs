//! Installs the library in the machine.

use std::rc::Rc;

use super::computer::{self, Computer, ComputerOptions};
use super::flight::{self, Flight, FlightOptions, FlightWatcher};
use super::prelude::*;
use super::readers::READERS;
use super::structures::{self, delegate, lexicon, list, string, structure, vector};
use super::windows::{self, Windows};
use crate::vm::interrupt::Interrupt;
use crate::vm::library::{Devices, Installed, Library, Primitive};
use crate::vm::machine::Control;

impl Library for Installed {
    type Computer = Computer;
    type ComputerOptions = ComputerOptions;
    type Flight = Flight;
    type FlightOptions = FlightOptions;
    type Windows = Windows;

    const FUNCTIONS: &[&[&[Builtin]]] = &[
        structures::FUNCTIONS,
        computer::FUNCTIONS,
        flight::FUNCTIONS,
        windows::FUNCTIONS,
    ];
    const VARIABLES: &[&[&[Builtin]]] = &[
        structures::VARIABLES,
        computer::VARIABLES,
        flight::VARIABLES,
        windows::VARIABLES,
    ];
    const CLASSES: &[&[&Class]] = &[
        structures::CLASSES,
        computer::CLASSES,
        flight::CLASSES,
        windows::CLASSES,
    ];

    fn devices(computer: ComputerOptions, flight: FlightOptions) -> Devices {
        Devices {
            interrupt: Interrupt::from_function(computer.interrupted),
            computer: Computer::new(computer, flight::LISTINGS, READERS, &flight::HOST),
            flight: Flight::new(flight),
            windows: Windows::default(),
        }
    }

    fn attach(machine: &mut Machine) {
        super::fast::install(machine.context());
        machine.add_watcher(Rc::new(FlightWatcher));
    }

    #[inline]
    fn primitive_class(primitive: Primitive) -> &'static Class {
        match primitive {
            Primitive::Scalar => &structure::SCALAR,
            Primitive::Boolean => &structure::BOOLEAN,
            Primitive::String => &string::STRING,
            Primitive::List => &list::LIST,
            Primitive::Lexicon => &lexicon::LEXICON,
            Primitive::Vector => &vector::VECTOR,
            Primitive::Delegate => &delegate::DELEGATE,
        }
    }

    #[inline]
    fn delegate_class(delegate: Delegate) -> &'static Class {
        delegate::class_of(delegate)
    }

    fn describe_delegate(delegate: Delegate) -> String {
        delegate::describe(delegate)
    }

    fn release_control(machine: &mut Machine, control: Control) {
        machine.release_control(control);
    }

    fn release_controls(machine: &mut Machine) {
        machine.release_controls();
    }
}
