//! Messages, and the queues in which they wait.

use std::rc::Rc;

use kerbo_physics::VesselId;

use super::Address;
use crate::builtins::flight::{structure, taken_by_value};
use crate::builtins::prelude::*;
use crate::builtins::structures::serial::{Record, from_json, to_json};
use crate::builtins::structures::time::TimeStamp;

#[derive(Clone, Trace)]
pub struct Message {
    /// As JSON: each processor has a heap of its own, and the receiver gets a copy.
    content: Rc<str>,
    sender: VesselId,
    time: f64,
}

impl Message {
    pub(super) fn size(&self) -> usize {
        size_of::<Self>() + self.content.len()
    }

    fn sender(&self, machine: &mut Machine) -> Result<Option<VesselId>> {
        Ok(machine
            .scene()?
            .vessels()
            .iter()
            .map(|vessel| vessel.id)
            .find(|&id| id == self.sender))
    }
}

structure! { Message: MESSAGE,
    fn describe(&self, _: &mut Machine, _: Value) -> Result<String> {
        Ok(format!("Message({})", self.sender.0))
    }
}

/// Sends a copy of `content`. A message is passed on as it is.
pub(super) fn send(machine: &mut Machine, address: Address, content: Value) -> Result<()> {
    let message = match content.downcast::<Message>() {
        Some(message) => Message::clone(&message),
        None if Record::of(content).is_none() => {
            fail!(
                "{} cannot be sent in a message",
                content.class().with_article()
            )
        }
        None => {
            let content = to_json(machine, content)?.into();
            let time = machine.clock.time();
            Message {
                content,
                sender: machine.scene()?.ship().id,
                time,
            }
        }
    };
    machine.scene()?.game().mailboxes.deliver(address, message)
}

class! {
    /// A value that was sent, and by whom.
    pub MESSAGE = "Message": STRUCTURE, |machine, this: Gc<Message>| {
        /// A copy of the value.
        "content" -> Value => from_json(machine, &this.content, "the message")?;
        /// The vessel that sent it, or False if that is gone.
        "sender" -> Value => this.sender(machine)?.map_or(Value::boolean(false), |id| id.into_value(machine));
        /// Whether that vessel still exists.
        "hassender" -> bool => this.sender(machine)?.is_some();
        /// When it was sent.
        "sentat" -> TimeStamp => TimeStamp::new(this.time);
        /// When it arrived.
        "receivedat" -> TimeStamp => TimeStamp::new(this.time);
    }
}

#[derive(Clone, Copy, Trace)]
pub struct Inbox(pub Address);

impl Inbox {
    /// A script can read no vessel's queue but its own.
    pub fn of_vessel(machine: &mut Machine, id: VesselId) -> Result<Self> {
        if machine.scene()?.ship().id != id {
            fail!("a script can read the messages of its own vessel only");
        }
        Ok(Self(Address::Vessel(id)))
    }

    fn len(self, machine: &mut Machine) -> Result<usize> {
        Ok(machine.scene()?.game().mailboxes.queue(self.0).len())
    }
}

structure! { Inbox: MESSAGE_QUEUE,
    fn describe(&self, _: &mut Machine, _: Value) -> Result<String> {
        Ok("MESSAGE QUEUE".to_owned())
    }
}
taken_by_value!(Inbox);

fn no_message() -> Stop {
    Stop::error("there is no message in the queue").help("ask its `:empty` first")
}

class! {
    /// The messages that a processor or vessel has yet to read, oldest first.
    pub MESSAGE_QUEUE = "MessageQueue": STRUCTURE, |machine, this: Inbox| {
        /// Whether there are none.
        "empty"() -> bool => this.len(machine)? == 0;
        /// How many there are.
        "length"() -> usize => this.len(machine)?;
        /// The oldest.
        "peek"() -> Message => machine.scene()?.game().mailboxes.queue(this.0).front().cloned().ok_or_else(no_message)?;
        /// Removes the oldest, and returns it.
        "pop"() -> Message => machine.scene()?.game().mailboxes.take(this.0).ok_or_else(no_message)?;
        /// Adds a message, or a value as one.
        "push"(content: Value) => send(machine, this.0, content)?;
        /// Removes all.
        "clear"() => while machine.scene()?.game().mailboxes.take(this.0).is_some() {};
    }
}

#[cfg(test)]
mod tests {
    use super::super::Mailboxes;
    use super::*;

    #[test]
    fn unread_messages_are_limited_in_size() {
        let content = " ".repeat((1 << 20) - size_of::<Message>()).into();
        let message = Message {
            content,
            sender: VesselId(0),
            time: 0.0,
        };
        let mut mailboxes = Mailboxes::default();
        let address = Address::Vessel(message.sender);
        assert!((0..256).all(|_| mailboxes.deliver(address, message.clone()).is_ok()));
        assert!(mailboxes.deliver(address, message.clone()).is_err());
        mailboxes.take(address);
        assert_eq!(mailboxes.deliver(address, message), Ok(()));
    }
}
