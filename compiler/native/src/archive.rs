//! Finds the scripts that an executable must carry.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use kerbo_grammar::ast::{Expr, ExprKind, File, Statement, StatementKind};
use kerbo_grammar::visit::{Visitor, walk_expr, walk_statement, walk_statements};

/// The scripts under a folder, by their paths in it. Links to folders and hidden folders are not entered.
pub fn list_scripts(archive: &Path) -> BTreeMap<String, PathBuf> {
    let mut scripts = BTreeMap::new();
    let mut pending = vec![(String::new(), archive.to_owned())];
    while let Some((prefix, folder)) = pending.pop() {
        for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
            let name = entry.file_name().to_string_lossy().into_owned();
            let is_inside = |path: &Path| {
                path.canonicalize()
                    .ok()
                    .zip(archive.canonicalize().ok())
                    .is_some_and(|(path, root)| path.starts_with(root))
            };
            match entry.file_type() {
                Ok(kind) if kind.is_dir() && !name.starts_with('.') => {
                    pending.push((format!("{prefix}{name}/"), entry.path()))
                }
                Ok(kind)
                    if is_script(&name) && (kind.is_file() || entry.path().is_file() && is_inside(&entry.path())) =>
                {
                    scripts.insert(format!("{prefix}{name}"), entry.path());
                }
                _ => {}
            }
        }
    }
    scripts
}

fn is_script(name: &str) -> bool {
    Path::new(name).extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ks"))
}

/// The files that a script names.
#[derive(Default)]
pub struct References<'a> {
    /// What is run by a constant path.
    pub run: Vec<(&'a str, &'a Expr)>,
    /// What is copied, moved, opened, compiled or tested for, by a constant path.
    pub handled: Vec<&'a str>,
    /// Some path is known only when the script runs, or a whole folder is used.
    pub has_computed_path: bool,
}

impl<'a> References<'a> {
    pub fn of(file: &'a File) -> Self {
        let mut references = Self::default();
        walk_statements(&mut references, &file.statements);
        references
    }

    fn constant(&mut self, path: &'a Expr) -> Option<&'a str> {
        if let ExprKind::String(text) | ExprKind::Dotted(text) = &path.kind {
            return Some(text);
        }
        self.has_computed_path = true;
        None
    }
}

impl<'a> Visitor<'a> for References<'a> {
    fn statement(&mut self, statement: &'a Statement) {
        match &statement.kind {
            StatementKind::Run { path, .. } => {
                let text = self.constant(path);
                self.run.extend(text.map(|text| (text, path)));
            }
            StatementKind::Compile { source, .. } => {
                let text = self.constant(source);
                self.handled.extend(text);
            }
            StatementKind::Command { command: kerbo_grammar::ast::Command::Copy, .. } => self.has_computed_path = true,
            _ => {}
        }
        walk_statement(self, statement);
    }

    fn expr(&mut self, expr: &'a Expr) {
        if let ExprKind::Call { callee, arguments } = &expr.kind
            && let (ExprKind::Name(name), Some(path)) = (&callee.kind, arguments.first())
            && matches!(name.text.as_str(), "copypath" | "movepath" | "open" | "exists")
        {
            let text = self.constant(path);
            self.handled.extend(text);
        }
        walk_expr(self, expr);
    }
}

/// Whether `written` may mean the script at `path`, or a folder around it.
/// The volume and the current directory are not known, and the script may have been copied or compiled.
pub fn may_mean(written: &str, path: &str) -> bool {
    let stem = |name: &str| name.trim_end_matches(".ksm").trim_end_matches(".ks").to_owned();
    let written = written.to_lowercase().replace('\\', "/");
    let last = written.rsplit(['/', ':']).find(|name| !name.is_empty()).filter(|name| !name.starts_with('.'));
    let is_root = last.is_none() || written.trim_end_matches('/').ends_with(':');
    is_root || path.to_lowercase().split('/').any(|name| Some(stem(name)) == last.map(stem))
}

#[cfg(test)]
mod tests {
    use super::may_mean;

    #[test]
    fn a_path_means_the_scripts_that_share_its_last_name() {
        for written in ["orbit", "Orbit.ks", "1:/orbit.ksm", "../lib/orbit", "0:/lib", "0:/"] {
            assert!(may_mean(written, "lib/orbit.ks"), "{written}");
        }
        assert!(!may_mean("lib/land", "lib/orbit.ks"));
    }
}
