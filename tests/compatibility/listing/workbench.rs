//! The released items of `kerbo-workbench`.

use std::path::PathBuf;
use std::thread::ScopedJoinHandle;

use clap::Args;
use kerbo_driver::{Refusal, RunOptions};
use kerbo_workbench::Engines;

paths! {
    kerbo_workbench { Engines, deep_stack_thread }
    kerbo_workbench::repl { Arguments, run }
    kerbo_workbench::sweep { Arguments, run }
    kerbo_workbench::testing { Arguments, run }
}

values! {
    kerbo_workbench {
        deep_stack_thread: fn(&'a std::thread::Scope<'a, '_>, fn() -> u8) ->
            Result<ScopedJoinHandle<'a, u8>, Refusal>,
    }
    kerbo_workbench::repl {
        run: fn(&kerbo_workbench::repl::Arguments, Engines<'_>) -> Result<kerbo_driver::Status,
            Refusal>,
    }
    kerbo_workbench::sweep {
        run: fn(&kerbo_workbench::sweep::Arguments, kerbo_driver::Entry, Engines<'_>) ->
            Result<kerbo_driver::Status, Refusal>,
    }
    kerbo_workbench::testing {
        run: fn(&kerbo_workbench::testing::Arguments, Engines<'_>) -> Result<kerbo_driver::Status,
            Refusal>,
    }
}

fields! {
    kerbo_workbench::sweep::Arguments { file: PathBuf, options: RunOptions }
}

traits! {
    kerbo_workbench::repl::Arguments { Args, Send, Sync }
    kerbo_workbench::sweep::Arguments { Args, Send, Sync }
    kerbo_workbench::testing::Arguments { Args, Send, Sync }
}
