//! Many scripts in one process. The test is alone in its binary, so that nothing else is counted.
#![allow(clippy::unwrap_used, unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use kerbo::{Engine, Options, Outcome, Program, Source};

const THREADS: usize = 4;
const ENGINES: [Engine; 4] = [
    Engine::Interpreter,
    Engine::Jit,
    Engine::Eager,
    Engine::Native,
];

/// Their number has no factor in common with that of the engines, so each meets every engine.
const SCRIPTS: [(&str, Outcome); 11] = [
    (
        "set l to list(). for i in range(300) l:add(lex(\"k\", \"v\" + i)).",
        Outcome::Ended,
    ),
    (
        "run lib. print f(3) + host(\"a\", list(1)).",
        Outcome::Ended,
    ),
    ("stage. lock throttle to 1. wait 0.2.", Outcome::Ended),
    ("run lib. print f(0).", Outcome::Error),
    ("run broken.", Outcome::Error),
    ("when true then print 1 / 0. compile lib.", Outcome::Error),
    ("when true then reboot. run lib. wait 1.", Outcome::Ended),
    ("function g { return g(). } g().", Outcome::Error),
    ("until false wait 1.", Outcome::Limit),
    ("host(). print \"never\".", Outcome::Error),
    (
        "copypath(\"lib\", \"1:/\"). run lib. runpath(\"1:/lib\"). shutdown.",
        Outcome::Ended,
    ),
];

static LIVE_BYTES: AtomicUsize = AtomicUsize::new(0);

struct Counting;

// SAFETY: every call is passed on to the system's allocator as it is.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        LIVE_BYTES.fetch_add(layout.size(), Ordering::Relaxed);
        // SAFETY: the caller makes the same promises.
        unsafe { System.alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        LIVE_BYTES.fetch_add(layout.size(), Ordering::Relaxed);
        // SAFETY: the caller makes the same promises.
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn dealloc(&self, address: *mut u8, layout: Layout) {
        LIVE_BYTES.fetch_sub(layout.size(), Ordering::Relaxed);
        // SAFETY: the caller makes the same promises.
        unsafe { System.dealloc(address, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn run(number: usize) {
    let (text, outcome) = SCRIPTS[number % SCRIPTS.len()];
    let source = Source::text("main.ks", format!("set number to {number}. {text}"))
        .with_file("lib.ks", "function f { parameter x. return 6 / x. }")
        .with_file("broken.ks", "print 1 == 2.");
    let mut options = Options::default();
    options.max_time = Some(if outcome == Outcome::Limit { 5.0 } else { 1e5 });
    let program = Program::new(source, ENGINES[number % ENGINES.len()]).unwrap();
    let run = program
        .run()
        .options(options)
        .function("host", |arguments| {
            // Unlike `panic!`, this calls no hook, whose messages the test harness would keep.
            let panic = || std::panic::resume_unwind(Box::new("no argument"));
            Ok(arguments.first().cloned().unwrap_or_else(panic))
        });
    let mut finished = run.execute().unwrap();
    assert_eq!(finished.outcome(), outcome, "{text}: {finished:?}");
    assert!(finished.evaluate("1 / 0").is_err());
}

fn run_on_threads(numbers: Range<usize>) {
    let next = AtomicUsize::new(numbers.start);
    let work = || {
        let claims = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        claims
            .take_while(|number| numbers.contains(number))
            .for_each(run);
    };
    thread::scope(|scope| {
        for thread in [(); THREADS].map(|()| scope.spawn(work)) {
            thread.join().unwrap();
        }
    });
}

/// Stacks and generated code do not come from the allocator. Only Linux tells of them.
fn mappings() -> usize {
    let maps = std::fs::read_to_string("/proc/self/maps");
    maps.map_or(0, |maps| maps.lines().count())
}

#[test]
fn a_thousand_scripts_run_on_several_threads_in_steady_memory() {
    // The first runs fill the tables that a process builds once.
    run_on_threads(0..88);
    let mappings_before = mappings();
    let bytes_before = LIVE_BYTES.load(Ordering::Relaxed);
    run_on_threads(88..1088);
    let growth = LIVE_BYTES
        .load(Ordering::Relaxed)
        .saturating_sub(bytes_before);
    assert!(growth < 1000, "{growth} bytes were left behind");
    let new_mappings = mappings().saturating_sub(mappings_before);
    assert!(
        new_mappings < 40,
        "{new_mappings} mappings were left behind"
    );
}
