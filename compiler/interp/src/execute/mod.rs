//! Runs bytecode. One interpreted function calls another without leaving the dispatch loop.
//!
//! Nothing here checks registers or targets: the translator makes only valid ones, from verified
//! IR. So every function here is sound only on an activation of running code, as `ENTER` makes one.
#![allow(unsafe_code)]

mod activation;
mod calls;
mod control;
mod data;
mod dispatch;
mod fast_paths;
mod general;
mod slow_paths;

use kerbo_runtime::vm::abi::{Code, Context, Returned};
use kerbo_runtime::vm::value::Value;

use self::activation::Activation;
use crate::bytecode::Instruction;
use crate::function::LoadedFunction;

/// The state of the dispatch loop, which is small enough to stay in the processor's registers.
#[derive(Clone, Copy)]
struct Cursor<'a> {
    activation: Activation<'a>,
    at: *const Instruction,
    /// The opcodes so far.
    counter: i64,
}

kerbo_runtime::code! {
    unsafe fn enter_from_outside(
        context: &Context,
        counter: i64,
        depth: u64,
        delegate: Value,
        arguments: *const Value,
        count: usize,
    ) -> Returned {
        // SAFETY: the convention of `Code`; and the function was installed beside this entry.
        unsafe {
            let callee = delegate.as_delegate().unwrap_unchecked();
            let loaded = &*context.engine_data(callee.function()).cast::<LoadedFunction>();
            let arguments = std::slice::from_raw_parts(arguments, count);
            if loaded.hotness.count_call()
                && let Some(native) = context.attempt(
                    || context.caller_of(depth),
                    |machine| loaded.prepare(context, machine, counter, arguments),
                )
            {
                return native(context, counter, depth, delegate, arguments.as_ptr(), count);
            }
            let activation = Activation::push(context, loaded, depth, delegate);
            activation.take_from_outside(arguments);
            Cursor::at_entry(activation, depth, count, counter).run()
        }
    }
}

/// The code of every interpreted function. Its engine data must be its [`LoadedFunction`].
pub static ENTER: Code = enter_from_outside;
