//! Delegates: functions as values.

use crate::builtins::prelude::*;
use crate::vm::abi::{BUILTIN, DO_NOTHING};

class! {
    /// A function that can be stored and called later.
    pub DELEGATE = "Delegate": STRUCTURE, |machine, this: Delegate| {
        /// Calls the function.
        calls "call"(arguments: Varargs) -> Value => fail!("only a script can use CALL");
        /// A delegate with its first arguments fixed.
        "bind"(arguments: Varargs) -> Delegate => machine.heap.bound_delegate(this, arguments);
        /// Whether its program has ended. A script can never see that it has.
        "isdead"() -> bool => false;
    }
}

class! {
    /// A function of a script.
    pub USER_DELEGATE = "UserDelegate": DELEGATE, |machine, this: Delegate| {}
}

class! {
    /// A built-in function.
    pub BUILTIN_DELEGATE = "BuiltinDelegate": DELEGATE, |machine, this: Delegate| {}
}

class! {
    /// The type of DONOTHING.
    pub NO_DELEGATE = "NoDelegate": USER_DELEGATE, |machine, this: Delegate| {}
}

variables! { pub VARIABLES: Pure, |machine, name| {
    /// A delegate that does nothing, for clearing a callback.
    "donothing" -> Delegate => machine.heap.do_nothing_delegate();
}}

pub fn class_of(delegate: Delegate) -> &'static Class {
    match delegate.unbound().function() {
        BUILTIN => &BUILTIN_DELEGATE,
        DO_NOTHING => &NO_DELEGATE,
        _ => &USER_DELEGATE,
    }
}

pub fn is_do_nothing(delegate: Delegate) -> bool {
    delegate.unbound().function() == DO_NOTHING
}

pub fn describe(delegate: Delegate) -> String {
    if is_do_nothing(delegate) {
        "DoNothingDelegate"
    } else {
        class_of(delegate).name
    }
    .to_owned()
}
