//! `kerbo check`.

mod output;
mod survey;

use std::path::{Path, PathBuf};

use clap::Args;
use clap::builder::PossibleValuesParser;
use kerbo_driver::{Refusal, Status, read_script};
use kerbo_grammar::Diagnostic;
use kerbo_grammar::ast::File;
use kerbo_lint::{Archive, Content, Source};
use kerbo_runtime::vm::machine::Script;
use output::{Format, Output};
use survey::{Member, Survey};

/// Report errors and warnings without running
#[derive(Args)]
pub struct Arguments {
    /// Scripts, and folders to search for .ks files
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,

    /// How to report
    #[arg(long, value_enum, default_value_t)]
    format: Format,

    /// Where the other scripts are [default: as for `kerbo run`]
    #[arg(long, value_name = "DIR")]
    archive: Option<PathBuf>,

    /// Let scripts use the names of built-ins, as CONFIG:CLOBBERBUILTINS does
    #[arg(long)]
    clobber_builtins: bool,

    /// Leave out one kind of warning
    #[arg(long, value_name = "CODE", value_parser = PossibleValuesParser::new(kerbo_lint::code::ALL))]
    allow: Vec<String>,

    /// Exit with status 1 if there is any warning
    #[arg(long)]
    deny_warnings: bool,
}

pub fn run(arguments: &Arguments) -> Result<Status, Refusal> {
    let Survey { archives, refusals } =
        Survey::take(&arguments.paths, arguments.archive.as_deref())?;
    let mut output = Output::new(arguments.format, arguments.deny_warnings);
    refusals
        .into_iter()
        .for_each(|refusal| output.refuse(refusal));
    for members in archives {
        check_archive(&members, arguments, &mut output)?;
    }
    Ok(output.finish())
}

/// A script that could be read.
struct Parsed {
    source: Script,
    tree: Result<File, Vec<Diagnostic>>,
}

impl Parsed {
    fn read(file: &Path) -> Result<Self, Refusal> {
        let source = read_script(file)?;
        Ok(Self {
            tree: kerbo_grammar::parse(&source.text),
            source,
        })
    }

    fn content(&self) -> Content<'_> {
        self.tree
            .as_ref()
            .map_or(Content::Broken(&self.source.text), Content::Script)
    }
}

fn check_archive(
    members: &[Member],
    arguments: &Arguments,
    output: &mut Output,
) -> Result<(), Refusal> {
    let scripts: Vec<_> = members
        .iter()
        .map(|member| member.is_script().then(|| Parsed::read(&member.file)))
        .collect();
    let sources = members.iter().zip(&scripts).map(|(member, script)| Source {
        path: &member.path_in_archive,
        content: script
            .as_ref()
            .and_then(|script| script.as_ref().ok())
            .map_or(Content::Unread, Parsed::content),
    });
    let archive = Archive::new(sources.collect());

    for (index, (member, script)) in members
        .iter()
        .zip(&scripts)
        .enumerate()
        .filter(|(_, (member, _))| member.is_asked)
    {
        match script {
            Some(Ok(script)) => {
                let found = diagnostics(script, archive.warnings(index), arguments);
                output.report(
                    &member.file.display().to_string(),
                    &script.source.text,
                    &found,
                )?;
            }
            Some(Err(refusal)) => output.refuse(refusal.clone()),
            None => {}
        }
    }
    Ok(())
}

/// A file's errors, then the warnings that nothing silences.
fn diagnostics(
    script: &Parsed,
    warnings: Vec<Diagnostic>,
    arguments: &Arguments,
) -> Vec<Diagnostic> {
    let mut found = match &script.tree {
        Ok(tree) => kerbo_ir::validate(tree, &script.source.text, arguments.clobber_builtins),
        Err(errors) => errors.clone(),
    };
    let warnings = kerbo_lint::misread_in_game(&script.source)
        .into_iter()
        .chain(warnings);
    found.extend(
        warnings.filter(|warning| !arguments.allow.iter().any(|code| code == warning.code)),
    );
    kerbo_lint::remove_silenced(&mut found, &script.source.text);
    found
}
