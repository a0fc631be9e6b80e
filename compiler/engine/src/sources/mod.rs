//! Finds the scripts that an executable must carry: its entry script, and all that it can reach.

mod archive;
mod references;

use std::path::{Path, PathBuf};

use archive::Archive;
use kerbo_grammar::Diagnostic;
use kerbo_grammar::ast::File;
use kerbo_runtime::vm::machine::Script;
use references::References;

use crate::{BuildOptions, EntryScript, Error, error, read_script};

pub struct Source {
    /// In the archive.
    pub path: String,
    pub script: Script,
    /// `None` if it does not compile.
    pub syntax: Option<File>,
    pub needs_clobbering: bool,
}

/// The sources, with the entry script first, and the rendered warnings.
pub fn gather(
    entry: &EntryScript,
    options: BuildOptions,
) -> Result<(Vec<Source>, Vec<String>), Error> {
    let mut gatherer = Gatherer {
        options,
        archive: None,
        sources: Vec::new(),
        warnings: Vec::new(),
    };
    gatherer.gather(entry)?;
    Ok((gatherer.sources, gatherer.warnings))
}

struct Gatherer {
    options: BuildOptions,
    /// Listed when some script first names another.
    archive: Option<Archive>,
    sources: Vec<Source>,
    warnings: Vec<String>,
}

impl Gatherer {
    fn gather(&mut self, entry: &EntryScript) -> Result<(), Error> {
        let script = entry.script.clone();
        let syntax = kerbo_ir::parse_and_validate(&script.text, self.options.clobber_builtins)
            .map_err(|errors| error::from_diagnostics(&script, &errors))?;
        let file_name = Path::new(&script.name)
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned();
        let path = entry.path.clone().unwrap_or(file_name);
        self.sources.push(Source {
            path,
            script,
            syntax: Some(syntax),
            needs_clobbering: false,
        });
        let mut next = 0;
        while next < self.sources.len() {
            for (path, file) in self.reached_from(next, entry) {
                if path != self.sources[0].path {
                    self.add(path, &file);
                }
            }
            next += 1;
        }
        Ok(())
    }

    /// The scripts that this source reaches and no earlier one did.
    fn reached_from(&mut self, number: usize, entry: &EntryScript) -> Vec<(String, PathBuf)> {
        let Source {
            script,
            syntax: Some(syntax),
            ..
        } = &self.sources[number]
        else {
            return Vec::new();
        };
        let mut warn = |warning: Diagnostic| {
            self.warnings
                .push(warning.render(&script.name, &script.text))
        };
        self.options
            .linter
            .iter()
            .flat_map(|find| find(syntax, script, number == 0))
            .for_each(&mut warn);
        let References {
            run,
            mut handled,
            has_computed_path,
        } = References::of(syntax);
        if run.is_empty() && handled.is_empty() && !has_computed_path {
            return Vec::new();
        }
        let archive = self
            .archive
            .get_or_insert_with(|| Archive::list(entry.archive.folder.as_deref()));
        for (written, expr) in run {
            if !archive.has(written) {
                let warning = Diagnostic::warning(
                    "missing-file",
                    expr.span,
                    format!("the archive has no script `{written}`"),
                );
                warn(warning.help("the executable will look for it when this runs"));
            }
            handled.push(written);
        }
        if has_computed_path {
            return archive.take_all();
        }
        let mut reached: Vec<_> = handled
            .into_iter()
            .flat_map(|written| archive.take(written))
            .collect();
        reached.sort();
        reached
    }

    /// A file that clobbers built-ins is compiled all the same: a script may set CONFIG before it runs it.
    fn add(&mut self, path: String, file: &Path) {
        let script = match read_script(file) {
            Ok(script) => Script {
                name: path.clone(),
                ..script
            },
            Err(error) => {
                return self.warnings.push(format!("warning: {error}"));
            }
        };
        let strict = kerbo_ir::parse_and_validate(&script.text, self.options.clobber_builtins);
        if let Some(error) = strict.as_ref().err().and_then(|errors| errors.first()) {
            let message = format!("this file will fail if it is run: {}", error.message);
            self.warnings.push(
                Diagnostic::warning(error.code, error.span, message)
                    .render(&script.name, &script.text),
            );
        }
        let needs_clobbering = strict.is_err();
        let syntax = strict
            .or_else(|_| kerbo_ir::parse_and_validate(&script.text, true))
            .ok();
        self.sources.push(Source {
            path,
            script,
            syntax,
            needs_clobbering,
        });
    }
}
