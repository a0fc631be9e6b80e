//! Finds the scripts that an executable must carry.

use std::collections::{BTreeMap, HashMap};
use std::fs;
use std::path::{Path, PathBuf};

use kerbo_grammar::ast::{Expr, ExprKind, File, Statement, StatementKind};
use kerbo_grammar::visit::{Visitor, walk_expr, walk_statement, walk_statements};

/// The scripts of an archive, each of which is handed out once.
///
/// A path in a script may mean any script, or folder of scripts, with the same last name: the volume and the current
/// directory are not known, and the script may have been copied or compiled.
pub struct Archive {
    /// By their paths in the archive.
    remaining: BTreeMap<String, PathBuf>,
    /// For the [`stem`] of each file and folder, the paths of the scripts that it holds.
    by_name: HashMap<String, Vec<String>>,
}

impl Archive {
    pub fn list(folder: &Path) -> Self {
        Self::of(list_scripts(folder))
    }

    fn of(scripts: BTreeMap<String, PathBuf>) -> Self {
        let mut by_name: HashMap<_, Vec<_>> = HashMap::new();
        for path in scripts.keys() {
            path.split('/').for_each(|name| by_name.entry(stem(name)).or_default().push(path.clone()));
        }
        Self { remaining: scripts, by_name }
    }

    pub fn has(&self, written: &str) -> bool {
        last_name(written).is_none_or(|name| self.by_name.contains_key(&name))
    }

    /// The remaining scripts that `written` may mean.
    pub fn take(&mut self, written: &str) -> Vec<(String, PathBuf)> {
        let Some(name) = last_name(written) else { return self.take_all() };
        let paths = self.by_name.get_mut(&name).map(std::mem::take).unwrap_or_default();
        paths.iter().filter_map(|path| self.remaining.remove_entry(path)).collect()
    }

    pub fn take_all(&mut self) -> Vec<(String, PathBuf)> {
        std::mem::take(&mut self.remaining).into_iter().collect()
    }
}

/// The [`stem`] of a path's last name. A root and `..` have none.
fn last_name(written: &str) -> Option<String> {
    let last = written.trim_end_matches(['/', '\\']).rsplit(['/', '\\', ':']).next()?;
    (!last.is_empty() && !last.starts_with('.')).then(|| stem(last))
}

fn stem(name: &str) -> String {
    name.to_lowercase().trim_end_matches(".ksm").trim_end_matches(".ks").to_owned()
}

/// The scripts under a folder, by their paths in it. Links to folders and hidden folders are not entered.
fn list_scripts(archive: &Path) -> BTreeMap<String, PathBuf> {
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

#[cfg(test)]
mod tests {
    use super::Archive;

    fn archive() -> Archive {
        Archive::of([("lib/orbit.ks".to_owned(), "orbit.ks".into())].into())
    }

    #[test]
    fn a_path_means_the_scripts_that_share_its_last_name() {
        for written in ["orbit", "Orbit.ks", "1:/orbit.ksm", "../lib/orbit", "0:/lib", "0:/"] {
            let mut archive = archive();
            assert_eq!([archive.take(written).len(), archive.take(written).len()], [1, 0], "{written}");
            assert!(archive.has(written));
        }
        assert!(!archive().has("lib/land") && archive().take("lib/land").is_empty());
    }
}
