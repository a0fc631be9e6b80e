//! Connections: the ends from which messages are sent.

use super::{Address, message, network};
use crate::builtins::flight::parts::Module;
use crate::builtins::flight::parts::module::PROCESSOR_MODULE;
use crate::builtins::flight::{structure, taken_by_value};
use crate::builtins::prelude::*;

#[derive(Clone, Copy, Trace)]
pub enum Connection {
    To(Address),
    /// To the space centre.
    Home,
    /// To whatever lets the player steer.
    Control,
}

impl Connection {
    /// A processor can be reached only from its own vessel.
    fn is_open(self, machine: &mut Machine) -> Result<bool> {
        match self {
            Self::To(Address::Processor(part)) => {
                Ok(machine.scene()?.ship().parts().part(part).is_some())
            }
            Self::To(Address::Vessel(id)) => network::reaches_vessel(machine, id),
            Self::Home => network::reaches_home(machine),
            Self::Control => network::reaches_control(machine),
        }
    }

    fn send(self, machine: &mut Machine, content: Value) -> Result<bool> {
        let Self::To(address) = self else {
            fail!("messages can be sent only to a vessel or a processor")
        };
        let is_open = self.is_open(machine)?;
        if is_open {
            message::send(machine, address, content)?;
        }
        Ok(is_open)
    }

    fn destination(self, machine: &mut Machine) -> Result<Value> {
        Ok(match self {
            Self::To(Address::Processor(part)) => {
                let processor =
                    Module::first_named(machine.scene()?.part(part)?, PROCESSOR_MODULE)?;
                processor.into_value(machine)
            }
            Self::To(Address::Vessel(id)) => id.into_value(machine),
            Self::Home => "HOME".into_value(machine),
            Self::Control => "CONTROL".into_value(machine),
        })
    }
}

structure! { Connection: CONNECTION,
    fn describe(&self, machine: &mut Machine, _: Value) -> Result<String> {
        let scene = machine.scene()?;
        Ok(match *self {
            Self::To(Address::Processor(part)) => format!("PROCESSOR CONNECTION({})", scene.part(part)?.tag),
            Self::To(Address::Vessel(id)) => format!("VESSEL CONNECTION({})", scene.vessel(id)?.name),
            Self::Home | Self::Control => CONNECTION.name.to_owned(),
        })
    }
}
taken_by_value!(Connection);

variables! { pub VARIABLES: World, |machine, name| {
    /// The connection to the space centre.
    "homeconnection" -> Connection => Connection::Home;
    /// The connection to whatever lets the player steer.
    "controlconnection" -> Connection => Connection::Control;
}}

class! {
    /// A way to reach a processor, a vessel or home.
    pub CONNECTION = "Connection": STRUCTURE, |machine, this: Connection| {
        /// Whether the other end can be reached.
        "isconnected" -> bool => this.is_open(machine)?;
        /// The seconds that a message takes, or -1 if it would not arrive.
        "delay" -> i32 => if this.is_open(machine)? { 0 } else { -1 };
        /// Sends a copy of a serialisable value, and tells whether it arrived.
        "sendmessage"(content: Value) -> bool => this.send(machine, content)?;
        /// The other end.
        "destination"() -> Value => this.destination(machine)?;
    }
}
