//! `kerbo lsp` and `kerbo dap` with real clients. A test whose client is missing is ignored.
#![cfg(test)]

#[path = "../support/mod.rs"]
mod support;

use std::process::Command;

use libtest_mimic::{Arguments, Trial};
use support::{Folder, KERBO, Run, in_repository};

fn main() {
    let has_neovim = Command::new("nvim")
        .args([
            "--clean",
            "--headless",
            "+if has('nvim-0.11') | q | else | cq | endif",
        ])
        .output()
        .is_ok_and(|ended| ended.status.success());
    let has_modules = in_repository("editors/vscode/node_modules").is_dir();
    let tests: [(&str, fn(), bool); 2] = [
        (
            "neovim_gets_diagnostics_and_completion",
            neovim_gets_diagnostics_and_completion,
            has_neovim,
        ),
        (
            "the_adapters_test_client_debugs_a_flight",
            the_adapters_test_client_debugs_a_flight,
            has_modules,
        ),
    ];
    let trials = tests.map(|(name, test, can_run)| {
        let trial = Trial::test(name, move || {
            test();
            Ok(())
        });
        trial.with_ignored_flag(!can_run)
    });
    libtest_mimic::run(&Arguments::from_args(), trials.into()).exit();
}

/// Waits for the first diagnostic, and then types a line and asks for its completion.
const SESSION: &str = r#"
vim.cmd.edit("main.ks")
assert(vim.wait(60000, function() return #vim.diagnostic.get(0) > 0 end))
local found = vim.diagnostic.get(0)[1]
local line = vim.api.nvim_buf_get_lines(0, found.lnum, found.lnum + 1, true)[1]
io.write(found.code, " ", found.severity, " ", line:sub(found.col + 1, found.end_col), "\n")

vim.api.nvim_buf_set_lines(0, -1, -1, true, { "print ship:orbit:" })
local place = { textDocument = { uri = vim.uri_from_bufnr(0) }, position = { line = 2, character = 17 } }
for _, answer in pairs(vim.lsp.buf_request_sync(0, "textDocument/completion", place, 60000)) do
  for _, item in ipairs(answer.result) do io.write(item.label, " ") end
end
"#;

/// It is set up with the very lines of the manual.
fn neovim_gets_diagnostics_and_completion() {
    let manual = std::fs::read_to_string(in_repository("docs/editors.md")).unwrap();
    let (_, rest) = manual.split_once("```lua").unwrap();
    let set_up = rest
        .split("```")
        .next()
        .unwrap()
        .replace("{ \"kerbo\",", &format!("{{ [[{KERBO}]],"));
    let folder = Folder::with(&[
        ("main.ks", "// Höhe\r\nprint \"🚀é\" + apoapsys.\r\n"),
        ("kerbo.toml", "[warnings]\nunknown-name = \"deny\""),
        ("session.lua", &(set_up + SESSION)),
    ]);
    let mut neovim = folder.command_of("nvim", "--clean -n --headless -l session.lua");
    let run = Run::of(neovim.env("XDG_STATE_HOME", folder.path().join(".state")));
    run.exits(0)
        .prints(&["unknown-name 1 apoapsys\n", "eccentricity"]);
}

fn the_adapters_test_client_debugs_a_flight() {
    let mut npm = support::command_in(
        &in_repository("editors/vscode"),
        "npm",
        "run --silent test:adapter",
    );
    Run::of(npm.env("KERBO", KERBO))
        .exits(0)
        .prints(&["pass 1"]);
}
