//! Messages between processors and between vessels.
//!
//! As with kOS's default setting, every vessel can reach every other, and home, unless CommNet is
//! chosen. Nothing is ever delayed.

pub mod connection;
pub mod message;
pub(super) mod network;

use std::collections::{BTreeMap, VecDeque};

use kerbo_physics::{PartId, VesselId};

use self::message::Message;
use crate::builtins::prelude::*;
use crate::vm::stop::Reason;

/// What all unread messages together may take up.
const MOST_BYTES: usize = 256 << 20;

/// A processor and a vessel each have a queue.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Trace)]
pub enum Address {
    Processor(PartId),
    Vessel(VesselId),
}

#[derive(Default)]
pub struct Mailboxes {
    queues: BTreeMap<Address, VecDeque<Message>>,
    bytes: usize,
}

impl Mailboxes {
    fn queue(&mut self, address: Address) -> &mut VecDeque<Message> {
        self.queues.entry(address).or_default()
    }

    fn deliver(&mut self, address: Address, message: Message) -> Result<()> {
        if self.bytes + message.size() > MOST_BYTES {
            return Err(Reason::Limit(format!(
                "unread messages take up more than {} MiB",
                MOST_BYTES >> 20
            ))
            .into());
        }
        self.bytes += message.size();
        self.queue(address).push_back(message);
        Ok(())
    }

    fn take(&mut self, address: Address) -> Option<Message> {
        self.queue(address)
            .pop_front()
            .inspect(|message| self.bytes -= message.size())
    }
}
