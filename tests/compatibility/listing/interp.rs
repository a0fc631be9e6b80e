//! The released items of `kerbo-interp`.

use std::rc::Rc;

use kerbo_interp::{Interpreter, Tier};
use kerbo_ir::lower::Unit;
use kerbo_runtime::heap::Delegate;
use kerbo_runtime::machine::Machine;

paths! {
    kerbo_interp { Interpreter, Tier }
}

members! {
    Interpreter {
        new: fn(Option<Rc<dyn Tier>>, bool) -> Self,
        install: fn(&Self, &mut Machine, Unit) -> kerbo_runtime::stop::Result<Delegate>,
    }
}
