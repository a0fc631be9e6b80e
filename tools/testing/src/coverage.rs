//! Line coverage of the scripts that tests run.

use std::collections::BTreeMap;
use std::path::Path;

use kerbo_grammar::LineIndex;
use kerbo_grammar::ast::Statement;
use kerbo_grammar::visit::{Visitor, walk_statement, walk_statements};
use kerbo_ir::lower::is_coverable;
use kerbo_runtime::vm::machine::Machine;

/// By file name.
#[derive(Default)]
pub struct Coverage(BTreeMap<String, Passes>);

struct Passes {
    text: String,
    /// By the offset of a statement, how often it began.
    counts: BTreeMap<u32, u64>,
}

impl Coverage {
    /// Leaves out the test file, which is the first, and whatever is not a file of the player's.
    pub fn of(machine: &Machine) -> Self {
        let (Some(meter), program) = (&machine.meter, &machine.program) else {
            return Self::default();
        };
        let Some((test_file, others)) = program.files().split_first() else {
            return Self::default();
        };
        let sources = others
            .iter()
            .filter(|file| file.name != test_file.name && Path::new(&file.name).is_file());
        let mut files: BTreeMap<_, _> = sources
            .map(|file| {
                (
                    file.name.clone(),
                    Passes {
                        text: file.text.clone(),
                        counts: BTreeMap::new(),
                    },
                )
            })
            .collect();
        for (&site, count) in &meter.tallies {
            let site = program.site(site);
            if let Some(passes) =
                files.get_mut(&program.file(program.routine(site.routine).file).name)
            {
                *passes.counts.entry(site.start).or_default() += count;
            }
        }
        Self(files)
    }

    pub fn add(&mut self, other: Self) {
        for (name, Passes { text, counts }) in other.0 {
            let sums = self.0.entry(name).or_insert_with(|| Passes {
                text,
                counts: BTreeMap::new(),
            });
            for (offset, count) in counts {
                *sums.counts.entry(offset).or_default() += count;
            }
        }
    }

    pub fn lcov(&self) -> String {
        let record = |(name, passes): (&String, &Passes)| {
            let lines = passes.by_line();
            let rows: String = lines
                .iter()
                .map(|(line, count)| format!("DA:{line},{count}\n"))
                .collect();
            format!(
                "TN:\nSF:{name}\n{rows}LF:{}\nLH:{}\nend_of_record\n",
                lines.len(),
                hit(&lines)
            )
        };
        self.0.iter().map(record).collect()
    }

    pub fn summary(&self) -> String {
        let files: Vec<_> = self.0.values().map(Passes::by_line).collect();
        match (
            files.iter().map(hit).sum::<usize>(),
            files.iter().map(BTreeMap::len).sum::<usize>(),
        ) {
            (_, 0) => "The tests ran no other script, so there is nothing to cover.".to_owned(),
            (hit, all) => format!(
                "Covered {hit} of {all} lines ({:.1}%).",
                100.0 * hit as f64 / all as f64
            ),
        }
    }
}

fn hit(lines: &BTreeMap<u32, u64>) -> usize {
    lines.values().filter(|&&count| count > 0).count()
}

impl Passes {
    /// For each line on which a statement begins, the count of the busiest.
    fn by_line(&self) -> BTreeMap<u32, u64> {
        let mut starts = Starts::default();
        if let Ok(file) = kerbo_grammar::parse(&self.text) {
            walk_statements(&mut starts, &file.statements);
        }
        let index = LineIndex::new(&self.text);
        let mut lines = BTreeMap::new();
        for start in starts.0 {
            let count: &mut u64 = lines.entry(index.line(start)).or_default();
            *count = self
                .counts
                .get(&start)
                .map_or(*count, |&passes| passes.max(*count));
        }
        lines
    }
}

#[derive(Default)]
struct Starts(Vec<u32>);

impl<'a> Visitor<'a> for Starts {
    fn statement(&mut self, statement: &'a Statement) {
        self.0
            .extend(is_coverable(statement).then_some(statement.span.start));
        walk_statement(self, statement);
    }
}
