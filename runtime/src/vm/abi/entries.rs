//! Calls of delegates from Rust, and the code of the delegates that no script defines.

use super::{Context, MAX_DEPTH, Returned};
use crate::vm::heap::{Delegate, Heap, List};
use crate::vm::machine::Machine;
use crate::vm::ops;
use crate::vm::program::SlotId;
use crate::vm::tables::Builtin;
use crate::vm::value::Value;

/// Its environment is the address of a table entry.
pub(crate) const BUILTIN: SlotId = SlotId(0);
/// Its environment is a list: the delegate that was bound, then the arguments.
pub(crate) const BOUND: SlotId = SlotId(2);
pub(crate) const DO_NOTHING: SlotId = SlotId(4);
pub(crate) const FIRST_FREE_SLOT: u32 = 6;

/// Leaf functions do not check their depth, so triggers that nest without end are caught at this.
const DEEPEST: u16 = MAX_DEPTH as u16 + 16;

pub(super) fn install(context: &Context) {
    // SAFETY: all three keep to the convention.
    unsafe {
        context.install(BUILTIN, call_builtin, std::ptr::null());
        context.install(BOUND, call_bound, std::ptr::null());
        context.install(DO_NOTHING, do_nothing, std::ptr::null());
    }
}

impl Machine {
    /// Calls `delegate` from the current place.
    ///
    /// Its safepoints may collect, so the caller must hold its values on the stack or in something
    /// traced. An error in the callee never comes back: it leaves the stack, so the caller must own
    /// nothing that needs a drop. Built-ins therefore never use this.
    ///
    /// # Panics
    /// Outside a [`Task`](crate::vm::machine::Task), if the callee fails. `try_call` returns that.
    #[inline]
    pub fn call(&mut self, delegate: Delegate, arguments: &[Value]) -> Value {
        let place = self.place;
        if place.depth() > DEEPEST || !self.stack.has_room() {
            return self.call_without_room(delegate, arguments);
        }
        let context: *const Context = &*self.context;
        // SAFETY: the machine owns the context, and a delegate's function is always installed.
        let returned = unsafe {
            let context = &*context;
            context.record_call(place);
            let code = context.code(delegate.function());
            let outer = context.machine.replace(self);
            let depth = u64::from(place.depth()) + 1;
            let returned = code(
                context,
                context.counter.get(),
                depth,
                delegate.into(),
                arguments.as_ptr(),
                arguments.len(),
            );
            context.machine.set(outer);
            returned
        };
        self.context.counter.set(returned.counter);
        self.place = place;
        returned.value
    }

    #[cold]
    #[inline(never)]
    fn call_without_room(&mut self, delegate: Delegate, arguments: &[Value]) -> Value {
        if self.stack.is_in_use() {
            // SAFETY: this is the script's stack, and those who call script code own nothing.
            unsafe { self.leave_stack(self.place, ops::too_deep()) }
        }
        match self.try_call(delegate, arguments) {
            Ok(value) => value,
            Err(failure) => panic!(
                "a script failed outside a task: {:?}",
                failure.stop.reason()
            ),
        }
    }
}

impl Heap {
    pub fn builtin_delegate(&mut self, function: &'static Builtin) -> Delegate {
        // SAFETY: this is the environment that `call_builtin` expects.
        unsafe {
            self.delegate(
                BUILTIN,
                Value::from_bits(std::ptr::from_ref(function) as u64),
            )
        }
    }

    /// `delegate` with `arguments` fixed after any that it has already.
    pub fn bound_delegate(&mut self, delegate: Delegate, arguments: &[Value]) -> Delegate {
        let mut items = match delegate
            .environment()
            .as_list()
            .filter(|_| delegate.function() == BOUND)
        {
            Some(earlier) => earlier.to_vec(),
            None => vec![delegate.into()],
        };
        items.extend(arguments);
        let environment = self.list(items).into();
        // SAFETY: this is the environment that `call_bound` expects.
        unsafe { self.delegate(BOUND, environment) }
    }

    pub fn do_nothing_delegate(&mut self) -> Delegate {
        // SAFETY: `do_nothing` uses no environment.
        unsafe { self.delegate(DO_NOTHING, Value::ZERO) }
    }
}

impl Delegate {
    /// Whether it calls a function of a script directly, with nothing bound.
    #[doc(hidden)]
    pub fn is_of_script(self) -> bool {
        self.function().0 >= FIRST_FREE_SLOT
    }

    /// The delegate without the arguments that BIND has fixed.
    pub fn unbound(self) -> Self {
        let target = self
            .environment()
            .as_list()
            .and_then(|items| items.get(0)?.as_delegate());
        target.filter(|_| self.function() == BOUND).unwrap_or(self)
    }
}

fn environment(delegate: Value) -> Value {
    delegate
        .as_delegate()
        .map_or(Value::ZERO, Delegate::environment)
}

crate::code! {
    unsafe fn call_builtin(
        context: &Context,
        counter: i64,
        depth: u64,
        delegate: Value,
        arguments: *const Value,
        count: usize,
    ) -> Returned {
        let place = context.caller_of(depth);
        context.counter.set(counter);
        // SAFETY: the convention of `Code`, and the environment that `builtin_delegate` made.
        let value = unsafe {
            let function = &*(environment(delegate).bits() as *const Builtin);
            let arguments = std::slice::from_raw_parts(arguments, count);
            context.attempt(
                || place,
                |machine| machine.call_builtin(|| place, function, Value::ZERO, arguments),
            )
        };
        Returned { value, counter: context.counter.get() }
    }
}

crate::code! {
    unsafe fn call_bound(
        context: &Context,
        counter: i64,
        depth: u64,
        delegate: Value,
        arguments: *const Value,
        count: usize,
    ) -> Returned {
        let Some(bound) = environment(delegate).as_list() else {
            return Returned { value: Value::ZERO, counter };
        };
        // SAFETY: the convention of `Code`.
        let given = unsafe { std::slice::from_raw_parts(arguments, count) };
        let mut few = [Value::ZERO; 2 * FEW];
        let items = if let Some(count) = copy_few(&mut few, bound.iter())
            && copy_few(&mut few[count..], given.iter().copied()).is_some()
        {
            few.as_ptr()
        } else {
            // SAFETY: the machine has called this function.
            joined(unsafe { context.machine() }, bound, given)
        };
        // SAFETY: the first item is a delegate, and the rest outlive the call: the stack points to
        // them.
        unsafe {
            let target = *items;
            let code = context.code(target.as_delegate().map_or(DO_NOTHING, Delegate::function));
            let returned = code(context, counter, depth, target, items.add(1), bound.len() + count - 1);
            std::hint::black_box(items);
            returned
        }
    }
}

/// The most bound items, and the most arguments, that are joined on the stack.
const FEW: usize = 5;

/// Returns how many there were, unless they are too many. A loop with a fixed bound is unrolled,
/// where any other would become a call of `memcpy`.
#[inline(always)]
fn copy_few(target: &mut [Value], mut items: impl Iterator<Item = Value>) -> Option<usize> {
    for (position, place) in target.first_chunk_mut::<FEW>()?.iter_mut().enumerate() {
        match items.next() {
            Some(item) => *place = item,
            None => return Some(position),
        }
    }
    items.next().is_none().then_some(FEW)
}

#[cold]
fn joined(machine: &mut Machine, bound: List, given: &[Value]) -> *const Value {
    let all = bound.iter().chain(given.iter().copied());
    machine.heap.list(all).items_address()
}

crate::code! {
    unsafe fn do_nothing(_: &Context, counter: i64, _: u64, _: Value, _: *const Value, _: usize) -> Returned {
        Returned { value: Value::ZERO, counter }
    }
}
