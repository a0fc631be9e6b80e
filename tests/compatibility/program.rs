//! Parses, validates, builds, launches on each engine, evaluates, and steps the physics.

use std::cell::RefCell;
use std::io::{self, Write};
use std::rc::Rc;
use std::sync::Arc;

use kerbo_driver::{Engine, Entry, Finished, Launch, Outcome, Preparation, RunOptions, Status};
use kerbo_grammar::ast::{Expr, File};
use kerbo_grammar::visit::{Visitor, walk_expr, walk_statements};
use kerbo_native::{Build, BuildOptions, Jit, Target};
use kerbo_physics::vessel::Status as Situation;
use kerbo_physics::{BodyId, Catalog, Design, Orbit, Place, World};
use kerbo_runtime::machine::Script;
use kerbo_runtime::ops::printing;
use tempfile::TempDir;

const SUM: &str = "parameter count. set total to 0. for n in range(count) set total to total + n.
    print total.";

#[derive(Clone, Default)]
struct Captured(Rc<RefCell<Vec<u8>>>);

impl Write for Captured {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.borrow_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub fn archive_with(text: &str) -> (TempDir, Entry) {
    let archive = tempfile::tempdir().unwrap();
    let file = archive.path().join("main.ks");
    std::fs::write(&file, text).unwrap();
    let entry = Entry::open(&file, Some(archive.path())).unwrap();
    (archive, entry)
}

pub fn engines(entry: &Entry) -> [Engine; 3] {
    let options = BuildOptions {
        clobber_builtins: false,
        warnings: Some(kerbo_lint::game_would_fail),
    };
    let compiled = Build::new(entry, options).unwrap().in_memory().unwrap();
    [
        Engine::Interpreter,
        Engine::Tiered(Rc::new(Jit::new(true))),
        Engine::Compiled(Arc::new(compiled)),
    ]
}

/// Returns the run and what it printed.
pub fn launch(
    entry: &Entry,
    engine: Engine,
    arguments: &[&str],
    prepare: Option<Preparation>,
) -> (Finished, String) {
    let output = Captured::default();
    let launch = Launch {
        entry: entry.clone(),
        arguments: arguments.iter().map(ToString::to_string).collect(),
        engine,
        options: RunOptions {
            max_time: Some(100.0),
            gc_stress: true,
            ..RunOptions::default()
        },
        output: Some(Box::new(output.clone())),
        warnings: None,
        probes: None,
        prepare,
    };
    let finished = launch.execute().unwrap();
    (finished, String::from_utf8(output.0.take()).unwrap())
}

#[test]
fn a_script_is_parsed_and_visited() {
    struct Expressions(usize);

    impl<'ast> Visitor<'ast> for Expressions {
        fn expr(&mut self, expr: &'ast Expr) {
            self.0 += 1;
            walk_expr(self, expr);
        }
    }

    let file: File = kerbo_grammar::parse("print 1 + 2. set x to 3.").unwrap();
    assert_eq!(file.statements.len(), 2);
    let mut expressions = Expressions(0);
    walk_statements(&mut expressions, &file.statements[..1]);
    assert_eq!(expressions.0, 3);
    kerbo_grammar::visit::walk_statement(&mut expressions, &file.statements[0]);
    assert_eq!(expressions.0, 6);

    let errors = kerbo_grammar::parse("print 1 == 2.").unwrap_err();
    let rendered = errors[0].render("a.ks", "print 1 == 2.");
    assert!(rendered.starts_with("a.ks:1:10: error:"), "{rendered}");
}

#[test]
fn a_script_is_validated_and_linted() {
    let file = kerbo_grammar::parse("break.").unwrap();
    assert_eq!(kerbo_ir::validate(&file, "break.", false).len(), 1);

    let file = kerbo_ir::parse_and_validate("print altitdue.", false).unwrap();
    let archive = kerbo_lint::Archive::new(vec![kerbo_lint::Source {
        path: "a.ks",
        content: kerbo_lint::Content::Script(&file),
    }]);
    let warnings = archive.warnings(0);
    assert_eq!(warnings.len(), 1);
    assert!(warnings[0].message.contains("altitdue"));
}

#[test]
fn a_script_is_built() {
    let (_archive, entry) = archive_with(SUM);
    let build = Build::new(&entry, BuildOptions::default()).unwrap();
    assert!(build.warnings.is_empty());
    assert!(build.ir().contains("print"));
    assert!(!build.object(&Target::default()).unwrap().is_empty());

    let (_archive, entry) = archive_with("print");
    let refusal = Build::new(&entry, BuildOptions::default()).err().unwrap();
    assert_eq!(refusal.status, Status::ScriptError);
    assert!(refusal.message.contains("main.ks:1:"));
}

#[test]
fn a_script_is_launched_and_questioned_on_each_engine() {
    let (_archive, entry) = archive_with(SUM);
    let opcodes = engines(&entry).map(|engine| {
        let (finished, output) = launch(&entry, engine, &["100"], None);
        assert_eq!(finished.outcome(), Outcome::Ended);
        assert_eq!(output, "4950\n");
        let opcodes = finished.machine.clock.opcodes();

        let question = Script::new("question", "total / 4".to_owned());
        let (_finished, value) = finished.evaluate(&question).unwrap();
        assert_eq!(printing::number(value.as_number().unwrap()), "1237.5");
        opcodes
    });
    assert_eq!(opcodes, [opcodes[0]; 3]);
}

#[test]
fn a_failure_names_its_place_on_each_engine() {
    let (_archive, entry) = archive_with("print 1.\nprint 1 / 0.");
    for engine in engines(&entry) {
        let (finished, output) = launch(&entry, engine, &[], None);
        assert_eq!(finished.outcome().name(), "error");
        assert_eq!(output, "1\n");
        assert!(finished.complaint().contains("main.ks:2:"));
    }
}

#[test]
fn the_physics_is_stepped() {
    let design = Design::built_in("orbiter", &Catalog::default()).unwrap();
    let mut world = World::new(&design, Place::Pad, 0.0);
    world.active_mut().controls.throttle = Some(1.0);
    world.stage(world.active().id);
    assert_eq!(world.advance(500), 500);
    assert_eq!(world.active().status(), Situation::Flying);
    assert!(world.active().altitude() > 300.0);

    let orbit = Orbit::from_apsides(BodyId::KERBIN, 700e3, 900e3, 0.0);
    let mut world = World::new(&design, Place::Orbit(orbit), 0.0);
    world.advance_until(u64::MAX, orbit.period() / 2.0);
    assert!((world.active().altitude() - 300e3).abs() < 1.0);
}
