//! The released items of `kerbo-driver`.

use std::fmt::Debug;
use std::io::Write;
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;

use clap::Args;
use kerbo_driver::{
    CarriedFile, Compiled, Definers, Finished, FlightArguments, Image, Launch, LineFile, Outcome,
    Page, Preparation, Refusal, RunOptions, Warnings, WholeFile,
};
use kerbo_grammar::Diagnostic;
use kerbo_grammar::ast::File;
use kerbo_interp::Tier;
use kerbo_ir::lower::{CallableKind, Probes};
use kerbo_physics::{Catalog, Design};
use kerbo_runtime::abi::Code;
use kerbo_runtime::machine::{Failure, Machine, Script};
use kerbo_runtime::program::{FileId, Program, SlotId};
use kerbo_runtime::stop::Reason;
use kerbo_runtime::value::Value;
use serde::{Deserialize, Serialize};

paths! {
    kerbo_driver {
        CarriedFile, Compiled, Definers, Engine, Entry, Finished, FlightArguments, Image, Launch,
        LineFile, Outcome, Page, Preparation, Refusal, RunOptions, Status, Warnings, WholeFile,
        check_archive, default_archive, describe_failure, load_catalog, load_vessel, output_file,
        read_script, refuse_overlap, say,
    }
    kerbo_driver::signals {
        clear_interruption, is_interrupted, listen, listen_for_ctrl_c, survive_failed_writes,
    }
}

values! {
    kerbo_driver {
        check_archive: fn(&std::path::Path) -> Result<PathBuf, Refusal>,
        default_archive: fn(&std::path::Path) -> PathBuf,
        describe_failure: fn(&Program, &Failure) -> String,
        load_catalog: fn(Option<&std::path::Path>) -> Result<Catalog, Refusal>,
        load_vessel: fn(&str, &Catalog) -> Result<Design, Refusal>,
        output_file: fn(&str) -> Result<PathBuf, String>,
        read_script: fn(&std::path::Path) -> Result<Script, Refusal>,
        refuse_overlap: fn(Vec<&'a Option<PathBuf>>, Vec<&'a std::path::Path>) -> Result<(),
            Refusal>,
        say: fn(&str),
    }
    kerbo_driver::signals {
        clear_interruption: fn(), is_interrupted: fn() -> bool, listen: fn(),
        listen_for_ctrl_c: fn(), survive_failed_writes: fn(),
    }
}

literals! {
    CarriedFile {
        path: String, source: FileId, interface: Option<kerbo_ir::lower::Interface>,
        needs_clobbering: bool,
    }
    kerbo_driver::Entry { script: Script, archive: PathBuf, path: Option<String> }
    FlightArguments {
        vessel: Option<String>, game: Option<PathBuf>, orbit: Option<kerbo_physics::Place>,
        landed: Option<kerbo_physics::Place>, target: Option<String>, scenario: Option<PathBuf>,
        summary: Option<PathBuf>, telemetry: Option<PathBuf>, telemetry_interval: Option<f64>,
    }
    Image {
        program: Program, files: Vec<CarriedFile>, functions: Vec<SlotId>, clobber_builtins: bool,
    }
    Launch {
        entry: kerbo_driver::Entry, arguments: Vec<String>, engine: kerbo_driver::Engine,
        options: RunOptions, output: Option<Box<dyn Write>>, warnings: Option<Warnings>,
        probes: Option<Probes>, prepare: Option<Preparation>,
    }
    Refusal { status: kerbo_driver::Status, message: String }
    RunOptions {
        archive: Option<PathBuf>, read_only: bool, ipu: Option<u32>, clobber_builtins: bool,
        seed: Option<i64>, max_time: Option<f64>, max_memory: Option<usize>, until: Option<String>,
        boot: bool, report: Option<PathBuf>, profile: bool, gc_stress: bool, native_only: bool,
        flight: FlightArguments,
    }
}

fields! {
    Finished { machine: Box<Machine>, failure: Option<Failure> }
}

variants! {
    kerbo_driver::Engine {
        Interpreter, Reference, Tiered { 0: Rc<dyn Tier> }, Compiled { 0: Arc<Compiled> },
    }
    Outcome { Ended, Until, Error, Limit, Destroyed, Interrupted }
    kerbo_driver::Status { Success, ScriptError, Usage, Limit, Destroyed, Interrupted }
}

members! {
    Compiled {
        new: unsafe fn(Image, Vec<Code>) -> Self, keeping: fn(Self, u8) -> Self,
        entry: fn(&Self, Option<&std::path::Path>) -> Result<kerbo_driver::Entry, Refusal>,
    }
    Definers {
        add: fn(&mut Self, usize, &[(String, CallableKind)]), before: fn(&'a Self, usize) -> _,
    }
    kerbo_driver::Entry {
        open: fn(&std::path::Path, Option<&std::path::Path>) -> Result<Self, Refusal>,
    }
    Finished {
        reason: fn(&'a Self) -> Option<&'a Reason>, outcome: fn(&Self) -> Outcome,
        complaint: fn(&Self) -> String,
        evaluate: fn(Self, &Script) -> Result<(Self, Value), Refusal>,
        run_line: fn(Self, &Script, &File) -> Result<Self, Refusal>,
        wait: fn(Self, f64) -> Result<Self, Refusal>,
    }
    Image { to_bytes: fn(&Self) -> Vec<u8>, from_bytes: fn(&[u8]) -> Option<Self> }
    Launch {
        new: fn(kerbo_driver::Entry, kerbo_driver::Engine, RunOptions) -> Self,
        run: fn(Self) -> Result<kerbo_driver::Status, Refusal>,
        execute: fn(Self) -> Result<Finished, Refusal>,
    }
    LineFile {
        create: fn(&std::path::Path) -> Result<Self, Refusal>, has_failed: fn(&Self) -> bool,
        line: fn(&mut Self, &str), close: fn(&mut Self) -> Result<(), Refusal>,
        flush: fn(&mut Self),
    }
    Outcome {
        of: fn(&Reason) -> Self, name: fn(Self) -> &'static str,
        status: fn(Self) -> kerbo_driver::Status,
    }
    Page {
        claim: fn(&std::path::Path) -> Result<Self, Refusal>,
        write: fn(Self, &str, &serde_json::Value) -> Result<(), Refusal>,
    }
    Refusal {
        usage: fn(String) -> Self, limit: fn(String) -> Self,
        unwritable: fn(&std::path::Path, String) -> Self, interrupted: fn() -> Self,
        all: fn(Vec<Result<(), Self>>) -> Result<(), Self>,
        check_expression: fn(&Script) -> Result<(), Self>,
        of_diagnostics: fn(&Script, &[Diagnostic]) -> Self,
        report: fn(Self) -> kerbo_driver::Status,
    }
    WholeFile {
        claim: fn(&std::path::Path) -> Result<Self, Refusal>,
        write: fn(Self, &'static [u8]) -> Result<(), Refusal>,
    }
}

traits! {
    CarriedFile { Clone, Debug, Deserialize<'a>, Send, Serialize, Sync }
    Compiled { Send, Sync }
    Definers { Default, Send, Sync }
    kerbo_driver::Entry { Clone, Debug, Send, Sync }
    FlightArguments { Args, Clone, Debug, Default, Send, Sync }
    Image { Clone, Debug, Default, Deserialize<'a>, Send, Serialize, Sync }
    LineFile { Send, Sync }
    Outcome { Clone, Copy, Debug, Eq, PartialEq, Send, Sync }
    Page { Send, Sync }
    Refusal { Clone, Debug, Send, Sync }
    RunOptions { Args, Clone, Debug, Default, Send, Sync }
    kerbo_driver::Status { Clone, Copy, Debug, Eq, Ord, PartialEq, PartialOrd, Send, Sync }
    WholeFile { Send, Sync }
}
