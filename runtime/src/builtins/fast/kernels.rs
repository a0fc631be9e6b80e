//! The typed entries of the runtime. Native code has checked their arguments, and calls them with
//! the context and bare words.
//!
//! A kernel never fails and never panics. One that returns an `Option` may decline, having changed
//! nothing. The general form of its operation then gives the answer or the error.
#![allow(unsafe_code)]

use kerbo_physics::math::{Quat, Vec3};
use serde::{Deserialize, Serialize};

use super::words::{Address, Parameter, Returned};
use super::{KnownClass, Memory, Word};
use crate::builtins::structures::collections::lexicon::column;
use crate::builtins::structures::collections::list;
use crate::builtins::structures::collections::queue::Queue;
use crate::builtins::structures::collections::search::position;
use crate::builtins::structures::collections::set::UniqueSet;
use crate::builtins::structures::collections::stack::Stack;
use crate::builtins::structures::direction::Direction;
use crate::builtins::structures::iterator::Iterator;
use crate::builtins::structures::pid::PidLoop;
use crate::builtins::structures::string::{position_or_minus_one, search};
use crate::vm::abi::{Context, offsets};
use crate::vm::heap::{Gc, Lexicon, List, Matching, Text, Vector, copy_units};
use crate::vm::machine::Machine;
use crate::vm::program::SlotId;
use crate::vm::value::Value;
use crate::vm::{math, ops};

pub struct Signature {
    pub parameters: &'static [Word],
    pub result: Word,
    /// It declines with a null address, or with the marker of an absent value.
    pub may_decline: bool,
    pub reads: Memory,
    pub writes: Memory,
}

impl Signature {
    /// Whether two calls give values that a script could tell apart.
    pub fn gives_new_cell(&self) -> bool {
        matches!(
            self.result,
            Word::List | Word::Lexicon | Word::Vector | Word::Object(_)
        )
    }
}

macro_rules! kernels {
    (|$context:ident, $machine:ident| {$(
        $(#[$doc:meta])*
        $name:ident($($parameter:ident: $type:ty),*) -> $result:ty
        $(, reads $($reads:ident)|+)? $(, writes $($writes:ident)|+)? => $body:expr;
    )*}) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
        #[serde(rename_all = "snake_case")]
        pub enum Kernel {
            $($(#[$doc])* $name,)*
        }

        impl Kernel {
            pub(super) const ALL: &[Self] = &[$(Self::$name),*];

            pub fn signature(self) -> &'static Signature {
                match self {
                    $(Self::$name => const {
                        &Signature {
                            parameters: &[$(<$type as Parameter>::WORD),*],
                            result: <$result as Returned>::WORD,
                            may_decline: <$result as Returned>::MAY_DECLINE,
                            reads: Memory::NOTHING$($(.union(Memory::$reads))+)?,
                            writes: Memory::NOTHING$($(.union(Memory::$writes))+)?,
                        }
                    },)*
                }
            }

            pub(super) fn address(self) -> usize {
                match self {
                    $(Self::$name => {
                        #[allow(unused_variables, clippy::redundant_closure_call)]
                        unsafe extern "C" fn entry(
                            $context: &Context,
                            $($parameter: <$type as Parameter>::Raw),*
                        ) -> <$result as Returned>::Raw {
                            let ($machine, $($parameter,)*) =
                                // SAFETY: only code that the machine has called can be here, and
                                // it keeps to the signature.
                                unsafe { ($context.machine(), $(<$type as Parameter>::from_raw($parameter),)*) };
                            (|| -> $result { $body })().into_raw()
                        }
                        entry as *const () as usize
                    })*
                }
            }
        }
    };
}

impl Kernel {
    /// Where the context holds the kernel's address.
    pub const fn offset(self) -> usize {
        offsets::library_address(KnownClass::ALL.len() + self as usize)
    }
}

kernels! { |context, machine| {
    /// A cell of a size class, which the caller fills.
    Allocate(class: i64) -> Address => Address(machine.heap.allocate_small(class as usize));
    GrowList(list: List) -> () => list.grow(&mut machine.heap);
    /// The entry of a cache's key. A lexicon that minds case is left to the general form.
    FindKey(cache: i64, lexicon: Lexicon) -> Address, reads KEYS => {
        // SAFETY: native code names only linked caches.
        let cache = unsafe { context.cache(SlotId(cache as u32)) };
        let slot = if lexicon.matching() == Matching::AnyCase { ops::find_cached(cache, lexicon) } else { None };
        Address(slot.map_or(0, |slot| lexicon.entry_address(slot)))
    };
    Letter(unit: i64) -> Text => machine.heap.character(unit as u16);
    /// Of two floats' bits.
    Remainder(dividend: Value, divisor: Value) -> Value =>
        Value::number(math::modulo(dividend.as_float(), divisor.as_float()));

    FindEntry(lexicon: Lexicon, key: Value) -> Address, reads KEYS | VECTORS =>
        Address(lexicon.find(key).map_or(0, |slot| lexicon.entry_address(slot)));
    /// Of a key that is not there.
    InsertEntry(lexicon: Lexicon, key: Value, value: Value) -> (), writes LEXICONS =>
        lexicon.insert_new(&mut machine.heap, key, value);
    LexiconLength(lexicon: Lexicon) -> i64, reads KEYS => lexicon.len() as i64;
    RemoveEntry(lexicon: Lexicon, key: Value) -> bool, writes LEXICONS => lexicon.remove(key);
    Keys(lexicon: Lexicon) -> List, reads KEYS => column(&mut machine.heap, lexicon, |(key, _)| key);
    Values(lexicon: Lexicon) -> List, reads LEXICONS => column(&mut machine.heap, lexicon, |(_, value)| value);
    HasMember(set: Gc<UniqueSet>, item: Value) -> bool, reads OTHER | VECTORS => set.members.find(item).is_some();
    AddMember(set: Gc<UniqueSet>, item: Value) -> (), writes OTHER => set.add(&mut machine.heap, item);
    RemoveMember(set: Gc<UniqueSet>, item: Value) -> bool, writes OTHER => set.remove(item);
    /// This and the next decline if the search is interrupted.
    HasItem(list: List, item: Value) -> Option<Value>, reads LISTS | VECTORS | OTHER =>
        Some(Value::boolean(find_item(machine, list, item)?.is_some()));
    FindItem(list: List, item: Value) -> Option<Value>, reads LISTS | VECTORS | OTHER =>
        Some(Value::finite(position_or_minus_one(find_item(machine, list, item)?) as f64));
    /// A step that fails has not moved the iterator.
    Step(iterator: Gc<Iterator>) -> Option<Value>, writes OTHER =>
        Some(Value::boolean(iterator.advance(machine).ok()?.is_some()));
    StepCount(iterator: Gc<Iterator>) -> i64, reads OTHER => iterator.index.get();
    /// Safe mode may object to a number that is not finite.
    CurrentItem(iterator: Gc<Iterator>) -> Option<Value>, reads OTHER =>
        iterator.item.get().filter(|item| item.as_number().is_none_or(f64::is_finite));
    InsertItem(list: List, position: i64, item: Value) -> (), writes LISTS => {
        machine.note_work(list.len());
        list.insert(&mut machine.heap, position as usize, item);
    };
    RemoveItem(list: List, position: i64) -> (), writes LISTS => {
        machine.note_work(list.len() - position as usize);
        list.remove(position as usize);
    };
    CopyList(list: List) -> List, reads LISTS => machine.heap.copy_of(list, 0..list.len());
    Sublist(list: List, start: f64, count: f64) -> Option<List>, reads LISTS =>
        list::sublist(&mut machine.heap, list, start, count).ok();
    NewQueue() -> Gc<Queue> => {
        let queue = Queue::new(&mut machine.heap, []);
        machine.heap.object(queue)
    };
    NewStack() -> Gc<Stack> => {
        let stack = Stack::new(&mut machine.heap, []);
        machine.heap.object(stack)
    };
    CloseGap(queue: Gc<Queue>) -> (), writes LISTS | OTHER => queue.close_gap();

    SameText(left: Text, right: Text) -> bool => {
        machine.note_work(left.len());
        ops::is_same_text(left, right)
    };
    /// Of two strings, or of a string and a number.
    Concatenate(left: Value, right: Value) -> Option<Text> => machine.concatenate(left, right);
    FromUnit(code: f64) -> Text => machine.heap.character(code as i64 as u16);
    Substring(text: Text, start: i64, count: i64) -> Option<Text> => {
        let from_start = text.units().get(usize::try_from(start).ok()?..)?;
        Some(match from_start.get(..usize::try_from(count).ok()?)? {
            &[only] => machine.heap.character(only),
            units => machine.heap.text_with(units.len(), |target| copy_units(target, units)),
        })
    };
    Find(text: Text, part: Text) -> Option<Value> =>
        Some(Value::finite(position_or_minus_one(find(machine, text, part)?) as f64));
    Contains(text: Text, part: Text) -> Option<Value> => Some(Value::boolean(find(machine, text, part)?.is_some()));
    StartsWith(text: Text, part: Text) -> bool => {
        machine.note_work(part.len());
        search::occurs_at(text.units(), part.units(), 0)
    };

    /// The cosine is its second result.
    SineAndCosine(angle: f64) -> f64 => {
        let (sine, cosine) = math::sin_cos(angle);
        context.second_result.set(cosine);
        sine
    };
    /// In degrees, between the vectors with these components.
    Angle(ax: f64, ay: f64, az: f64, bx: f64, by: f64, bz: f64) -> f64 =>
        Vec3::new(ax, ay, az).angle_to(Vec3::new(bx, by, bz)).to_degrees();
    SetVector(vector: Vector, x: f64, y: f64, z: f64) -> (), writes VECTORS => vector.set(Vec3::new(x, y, z));
    FromEuler(pitch: f64, yaw: f64, roll: f64) -> Gc<Direction> =>
        machine.heap.object(Direction::from_euler(Vec3::new(pitch + 0.0, yaw + 0.0, roll + 0.0)));
    /// The axis has been normalised.
    AboutAxis(degrees: f64, x: f64, y: f64, z: f64) -> Gc<Direction> =>
        machine.heap.object(Quat::about_unit(Vec3::new(x, y, z), (degrees + 0.0).to_radians()).into());
    NewDirection(x: f64, y: f64, z: f64, w: f64) -> Gc<Direction> => machine.heap.object(Quat::new(x, y, z, w).into());

    SetSetpoint(pid: Gc<PidLoop>, setpoint: f64) -> (), writes OTHER => pid.setpoint.set(setpoint + 0.0);
    /// An output that is not finite is not kept, so the general form can work it out again.
    UpdatePid(pid: Gc<PidLoop>, time: f64, input: f64) -> f64, writes OTHER => {
        let before = pid.last.get();
        let output = pid.update(time + 0.0, input + 0.0);
        if !output.is_finite() {
            pid.last.set(before);
        }
        output
    };
}}

#[inline]
fn find_item(machine: &mut Machine, list: List, item: Value) -> Option<Option<usize>> {
    machine.note_work(list.len());
    position(&machine.heap, list.iter(), item).ok()
}

/// Declines if the search is interrupted.
#[inline(always)]
fn find(machine: &mut Machine, text: Text, part: Text) -> Option<Option<usize>> {
    machine.note_work(text.len());
    search::find(&machine.heap.interrupt, text.units(), part.units(), 0).ok()
}
