//! Messages, and the queues in which they wait.

use std::rc::Rc;

use kerbo_physics::VesselId;

use super::Address;
use crate::builtins::flight::{structure, taken_by_value};
use crate::builtins::prelude::*;
use crate::builtins::structures::serial::{Record, from_json, to_json};
use crate::builtins::structures::time::TimeStamp;

/// How deep messages may lie inside each other.
const MOST_LAYERS: usize = 100;

#[derive(Clone, Trace)]
pub struct Message {
    /// As JSON: each processor has a heap of its own, and the receiver gets a copy.
    content: Rc<str>,
    /// The message that is its content, in which case there is no JSON.
    #[trace(unsafe_ignore)]
    enclosed: Option<Rc<Message>>,
    sender: VesselId,
    time: f64,
}

impl Message {
    pub(super) fn size(&self) -> usize {
        self.layers()
            .map(|it| size_of::<Self>() + it.content.len())
            .sum()
    }

    /// This message, and those inside it.
    fn layers(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |message| message.enclosed.as_deref())
    }

    fn open(&self, machine: &mut Machine) -> Result<Value> {
        match &self.enclosed {
            Some(enclosed) => Ok(Self::clone(enclosed).into_value(machine)),
            None => from_json(machine, &self.content, "the message"),
        }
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

/// Sends a copy of `content`, which may itself be a message.
pub(super) fn send(machine: &mut Machine, address: Address, content: Value) -> Result<()> {
    let enclosed = content
        .downcast::<Message>()
        .map(|it| Rc::new(Message::clone(&it)));
    let content = match &enclosed {
        Some(message) if message.layers().count() >= MOST_LAYERS => {
            let limit = format!("messages may lie {MOST_LAYERS} deep inside each other at most");
            return Err(crate::vm::stop::Reason::Limit(limit).into());
        }
        Some(_) => Rc::default(),
        None if Record::of(content).is_none() => {
            fail!(
                "{} cannot be sent in a message",
                content.class().with_article()
            )
        }
        None => to_json(machine, content)?.into(),
    };
    let time = machine.clock.time();
    let scene = machine.scene()?;
    let message = Message {
        content,
        enclosed,
        sender: scene.ship().id,
        time,
    };
    scene.game().mailboxes.deliver(address, message)
}

/// Unlike SENDMESSAGE, PUSH passes a message on as it is.
fn push(machine: &mut Machine, address: Address, content: Value) -> Result<()> {
    match content.downcast::<Message>() {
        Some(message) => machine
            .scene()?
            .game()
            .mailboxes
            .deliver(address, Message::clone(&message)),
        None => send(machine, address, content),
    }
}

class! {
    /// A value that was sent, and by whom.
    pub MESSAGE = "Message": STRUCTURE, |machine, this: Gc<Message>| {
        /// A copy of the value.
        "content" -> Value => this.open(machine)?;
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
        "push"(content: Value) => push(machine, this.0, content)?;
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
            enclosed: None,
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
