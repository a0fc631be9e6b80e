//! `kerbo test`.

use crate::support::{Folder, assert_in_order};

const LIBRARY: &str = "function sign {
    parameter x.
    if x < 0 {
        return -1.
    }
    return 1.
}
";

const TESTS: &str = r#"runoncepath("lib").
function test_Positive { print "quiet". assert_equal(sign(5), 1). }
local function test_zero { print "<&> =1+1" + char(1). assert_equal(sign(0), 0, "the sign of 0"). }
function test_broken { helper(). }
function helper { return 1 / 0. }"#;

fn project() -> Folder {
    Folder::with(&[
        ("lib.ks", LIBRARY),
        ("tests/sign_test.ks", TESTS),
        (".git/old_test.ks", "("),
    ])
}

/// The first line of what a test of these statements fails with.
fn failure_of(statements: &str) -> String {
    let run = Folder::with(&[("a_test.ks", &format!("function test_it {{ {statements} }}"))])
        .kerbo("test");
    run.output
        .split_once("error: ")
        .and_then(|(_, rest)| rest.lines().next())
        .unwrap_or("none")
        .to_owned()
}

#[test]
fn failures_come_with_values_places_and_output() {
    let run = project().kerbo("test").exits(1).prints(&[
        "ok   tests/sign_test.ks::test_Positive\nFAIL tests/sign_test.ks::test_zero\n     > <&> =1+1",
        "tests/sign_test.ks:3:56: error: assertion failed: the sign of 0: expected 0, got 1",
        "in function test_broken, at tests/sign_test.ks:4:24\n\n1 passed, 2 failed.\n",
    ]);
    assert!(!run.output.contains("quiet"));
}

#[test]
fn filters_choose_tests_and_must_match_one() {
    let project = project();
    project
        .kerbo("test tests -k positive --show-output")
        .exits(0)
        .prints(&["> quiet", "1 passed, 0 failed, 2 filtered"]);
    project
        .kerbo("test -k postive")
        .exits(2)
        .says(&["matches none of the 3 tests"]);
    project
        .kerbo("test lib.ks")
        .exits(2)
        .says(&["there are no tests"]);
    project
        .kerbo("test nowhere")
        .exits(2)
        .says(&["cannot read nowhere"]);
    project
        .kerbo("test --summary s.json")
        .exits(2)
        .says(&["does not take --summary"]);
}

#[test]
fn a_forgotten_file_name_does_not_cost_a_script() {
    let project = project();
    for command in [
        "test --junit",
        "test --lcov",
        "sweep lib.ks --csv",
        "run lib.ks --report",
        "run lib.ks --summary",
    ] {
        project
            .kerbo(&format!("{command} tests/sign_test.ks"))
            .exits(2)
            .says(&["that is a script"]);
    }
    assert_eq!(project.read("tests/sign_test.ks"), TESTS);
}

#[test]
fn junit_tells_failures_from_errors_and_keeps_text_as_text() {
    let project = project();
    project.kerbo("test --junit out.xml").exits(1);
    let parts = [
        r#"<testsuite name="tests/sign_test.ks" tests="3" failures="1" errors="1""#,
        r#"<testcase name="test_zero" classname="tests/sign_test.ks" file="tests/sign_test.ks" line="3""#,
        "<failure message=",
        "<system-out>&lt;&amp;&gt; =1+1\u{FFFD}\n</system-out>",
        "<error message=",
    ];
    assert_in_order(&project.read("out.xml"), &parts);
}

#[test]
fn coverage_sums_all_tests_and_lists_the_lines_that_never_ran() {
    let project = project();
    project
        .kerbo("test --lcov out.info")
        .prints(&["Covered 3 of 4 lines (75.0%)."]);
    assert_eq!(
        project.read("out.info"),
        "TN:\nSF:lib.ks\nDA:2,2\nDA:3,2\nDA:4,0\nDA:6,2\nLF:4\nLH:3\nend_of_record\n"
    );
}

#[test]
fn each_test_has_a_fresh_world_and_leaves_no_files() {
    let body = r#"{
        assert(not (defined seen) and not exists("0:/note.txt") and status = "PRELAUNCH").
        global seen is true. log 1 to "0:/note.txt". lock throttle to 1. stage. wait 2. assert(altitude > 70).
    }"#;
    let project = Folder::with(&[(
        "a_test.ks",
        &format!("function test_a {body} function test_b {body}"),
    )]);
    project.kerbo("test -j 1").exits(0).prints(&["2 passed"]);
    assert!(!project.has("note.txt"));
}

#[test]
fn a_scenario_beside_a_file_is_for_that_file_alone() {
    let scenario = "version = 1\n[[vessels]]\ndesign = \"probe\"\norbit = { body = \"Mun\", periapsis = 20000 }";
    let at = |body| format!("function test_body {{ assert_equal(body:name, \"{body}\"). }}");
    let project = Folder::with(&[
        ("a_test.ks", &at("Mun")),
        ("a_test.toml", scenario),
        ("b_test.ks", &at("Duna")),
    ]);
    project
        .kerbo("test --orbit Duna,90000")
        .exits(0)
        .prints(&["2 passed"]);
    project.write("a_test.toml", "version = 1\ntiem = 5");
    project.kerbo("test").exits(2).says(&["a_test.toml:2:1"]);
}

#[test]
fn a_file_that_cannot_run_fails_whatever_the_filter() {
    let twice = "function test_a {}\nfunction TEST_A {}";
    let project = Folder::with(&[("a_test.ks", "print 1 == 2."), ("b_test.ks", twice)]);
    project.kerbo("test -k other").exits(1).prints(&[
        "a_test.ks:1:10",
        "b_test.ks:2:10",
        "already a test",
        "2 failed",
    ]);
}

#[test]
fn a_test_that_does_not_reach_its_end_fails() {
    assert_eq!(
        failure_of("wait 1e9."),
        "stopped after 216000 s of game time (--max-time)"
    );
    assert!(
        failure_of("lock throttle to 1. stage. wait 5. lock throttle to 0. wait 60.")
            .contains("destroyed")
    );
    for statements in ["shutdown. assert(false).", "reboot. assert(false)."] {
        assert!(failure_of(statements).ends_with("before the test had finished"));
    }
    assert!(failure_of("terminal:input:getchar().").contains("the input has ended"));
}

#[test]
fn assertions_say_what_differs() {
    let cases = [
        ("assert(1 > 2).", "the condition is False"),
        (r#"assert_equal("1", 1)."#, r#"expected 1, got "1""#),
        (
            r#"assert_equal(list(1, lex("a", 2)), list(1, lex("a", 3)))."#,
            r#"at [1]["a"], expected 3, got 2"#,
        ),
        (
            r#"assert_equal(lex(), lex("a", 3))."#,
            r#"the key "a" is missing"#,
        ),
        (
            "assert_equal(list(), list(1)).",
            "expected a list of length 1, got one of length 0",
        ),
        (
            "assert_near(v(0, 3, 4), v(0, 0, 0), 1).",
            "expected V(0, 0, 0) ± 1, got V(0, 3, 4), which is 5 away",
        ),
        (
            "set config:safe to false. assert_near(0 / 0, 1, 5).",
            "expected 1 ± 5, got NaN, which is NaN away",
        ),
    ];
    for (statements, finding) in cases {
        assert_eq!(
            failure_of(statements),
            format!("assertion failed: {finding}")
        );
    }
    let sound = "set a to list(). a:add(a). set b to list(). b:add(b). assert_equal(a, b). assert_near(0.1 + 0.2, 0.3).
        assert_equal(1, 2 / 2). assert_equal(v(1, 2, 3), v(1, 2, 3)). assert_equal(ship, ship). assert_equal(true, 1 < 2).";
    assert_eq!(failure_of(sound), "none");
}

#[test]
fn assertions_exist_only_under_test_and_yield_to_a_scripts_own() {
    let own = r#"function assert { print "own". } function test_it { assert(). } assert()."#;
    let project = Folder::with(&[("own_test.ks", own), ("plain.ks", "assert(true).")]);
    project
        .kerbo("test --show-output")
        .exits(0)
        .prints(&["> own", "> own"]);
    project.kerbo("run own_test.ks").exits(0).prints(&["own"]);
    project
        .kerbo("run plain.ks")
        .exits(1)
        .says(&["no variable, function or lock named `assert`"]);
}
