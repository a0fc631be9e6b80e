//! Follows `docs/tutorial.md`: saves its files, makes its changes, and runs its commands.

use crate::support::{Folder, assert_in_order};

const TUTORIAL: &str = include_str!("../../docs/tutorial.md");

#[test]
fn the_tutorial_goes_as_it_says() {
    let project = Folder::with(&[]);
    let mut commands = 0;
    let text = TUTORIAL.replace("\r\n", "\n");
    for block in text.split("```").skip(1).step_by(2) {
        let (label, body) = block.split_once('\n').unwrap();
        match label.split_once(' ') {
            Some(("diff", file)) => change(&project, file, body),
            Some((_, file)) => project.write(file, body),
            None => {
                for session in body.split("$ kerbo ").skip(1) {
                    replay(&project, session);
                    commands += 1;
                }
            }
        }
    }
    assert_eq!(commands, text.matches("$ ").count());
    assert!(project.has("flight.html"));
}

fn change(project: &Folder, file: &str, diff: &str) {
    let side =
        |mark| Vec::from_iter(diff.lines().filter_map(|line| line.strip_prefix(mark))).join("\n");
    let text = project.read(file);
    assert!(text.contains(&side('-')), "{diff}");
    project.write(file, text.replace(&side('-'), &side('+')));
}

/// A command and what it shows, in which `…` stands for anything.
fn replay(project: &Folder, session: &str) {
    let (arguments, shown) = session.split_once('\n').unwrap();
    let run = project
        .kerbo(arguments)
        .exits(i32::from(shown.contains("FAIL")));
    let parts: Vec<_> = shown.split(['…', '\n']).map(str::trim).collect();
    assert_in_order(&(run.output + &run.errors), &parts);
}
