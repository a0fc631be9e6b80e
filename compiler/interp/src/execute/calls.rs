//! Calls of delegates, built-ins and suffixes.

use kerbo_runtime::vm::abi::{MAX_DEPTH, Place, Returned};
use kerbo_runtime::vm::heap::Delegate;
use kerbo_runtime::vm::ops;
use kerbo_runtime::vm::program::SlotId;
use kerbo_runtime::vm::value::Value;

use super::activation::Activation;
use super::{Cursor, ENTER};
use crate::bytecode::{Call, Operands, Register};
use crate::function::LoadedFunction;

impl<'a> Cursor<'a> {
    /// Starts a function, past its first checks if they are sure to pass.
    #[inline(always)]
    pub(super) fn at_entry(
        activation: Activation<'a>,
        depth: u64,
        argument_count: usize,
        counter: i64,
    ) -> Self {
        let code = activation.code();
        let start = Self {
            activation,
            at: code.instructions.as_ptr(),
            counter,
        };
        let Some(entry) = code.entries.get(argument_count) else {
            return start;
        };
        if depth > MAX_DEPTH.into() || counter > activation.context.deadline.get() {
            std::hint::cold_path();
            return start;
        }
        if entry.is_safepoint {
            activation.context.spent.set(counter);
        }
        Self {
            activation,
            at: start.at.wrapping_add(entry.start as usize),
            counter: counter + i64::from(entry.cost),
        }
    }

    /// Counts a call's cost, and finds its delegate. Without one, the call is made the general way.
    #[inline(always)]
    pub(super) fn find_callee(
        &mut self,
        [first, second]: &[Register; 2],
        call: &Call,
    ) -> Option<Delegate> {
        let activation = self.activation;
        self.counter += i64::from(call.cost);
        let first = activation.get(*first);
        let callee = if first.is_present() {
            first
        } else {
            activation.get(*second)
        };
        let delegate = callee.as_delegate();
        if delegate.is_none() {
            activation.context.counter.set(self.counter);
            activation.set(call.to, activation.general(self.at));
            self.counter = activation.context.counter.get();
        }
        delegate
    }

    /// Counts a call's cost, and finds the delegate that a lexicon has under the suffix's name.
    /// Without one, the runtime makes the call.
    #[inline(always)]
    pub(super) fn find_member(&mut self, cache: SlotId, call: &Call) -> Option<Delegate> {
        let activation = self.activation;
        self.counter += i64::from(call.cost);
        let held = activation
            .cache(cache)
            .held_by(activation.first_operand(call.operands));
        let delegate = held.and_then(Value::as_delegate);
        if delegate.is_none() {
            self.counter = activation.call_suffix(cache, call, self.counter);
        }
        delegate
    }

    /// Moves to the callee's first instruction, or past this one if the callee is not interpreted.
    #[inline(always)]
    pub(super) fn call(&mut self, delegate: Delegate, call: &Call, arguments: Operands) {
        let caller = self.activation;
        let context = caller.context;
        let depth = caller.depth() + 1;
        context.record_call(Place::new(call.site, caller.depth()));
        self.advance();
        // SAFETY: a delegate's function is installed, and `ENTER` has its function beside it. The
        // conditions of the push have been tested.
        unsafe {
            if std::ptr::fn_addr_eq(context.code(delegate.function()), ENTER)
                && let loaded = &*context
                    .engine_data(delegate.function())
                    .cast::<LoadedFunction>()
                && let Some(code) = loaded.bytecode.get()
                && (arguments.count as usize) < code.entries.len()
                && !loaded.hotness.count_call()
            {
                let callee = Activation::push(context, loaded, depth, delegate.into());
                callee.take_from(code, caller, arguments, self.at, call.to);
                *self = Self::at_entry(callee, depth, arguments.count as usize, self.counter);
                return;
            }
        }
        let returned = caller.call_outside(delegate, arguments, self.counter);
        caller.set(call.to, returned.value);
        self.counter = returned.counter;
    }
}

impl Activation<'_> {
    #[inline(never)]
    fn call_outside(self, delegate: Delegate, arguments: Operands, counter: i64) -> Returned {
        let arguments = self.gather(arguments);
        // SAFETY: a delegate's function is installed, and this keeps to the convention.
        unsafe {
            let code = self.context.code(delegate.function());
            code(
                self.context,
                counter,
                self.depth() + 1,
                delegate.into(),
                arguments.as_ptr(),
                arguments.len(),
            )
        }
    }

    /// This and the next return the new count of opcodes.
    #[inline(never)]
    pub(super) fn call_builtin(self, slot: SlotId, call: &Call, counter: i64) -> i64 {
        let place = || Place::new(call.site, self.depth());
        let arguments = self.gather(call.operands);
        self.context.counter.set(counter);
        // SAFETY: the slot is a built-in's, and the interpreter's frames own nothing.
        let result = unsafe {
            let (builtin, name) = self.context.builtin(slot);
            self.context.attempt(place, |machine| {
                machine.call_builtin(place, builtin, name, arguments)
            })
        };
        self.set(call.to, result);
        self.context.counter.get()
    }

    #[inline(never)]
    fn call_suffix(self, cache: SlotId, call: &Call, counter: i64) -> i64 {
        let place = || Place::new(call.site, self.depth());
        let cache = self.cache(cache);
        self.context.counter.set(counter);
        // SAFETY: the object is an operand, and the interpreter's frames own nothing.
        let result = unsafe {
            let (&object, arguments) = self.gather(call.operands).split_first().unwrap_unchecked();
            self.context.attempt(place, |machine| {
                ops::call_suffix(machine, place, cache, object, arguments)
            })
        };
        self.set(call.to, result);
        self.context.counter.get()
    }
}
