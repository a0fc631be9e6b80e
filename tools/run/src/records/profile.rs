//! `--profile`: where a run spent its kOS opcodes, as tables.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap};

use kerbo_grammar::LineIndex;
use kerbo_runtime::vm::machine::{Costs, Machine, Meter};
use kerbo_runtime::vm::program::{FileId, Program, Site, Slot};

use crate::Finished;

const MOST_ROWS: usize = 20;
const LONGEST_EXCERPT: usize = 60;

/// `None` if nothing was measured.
pub fn describe_profile(machine: &Machine) -> Option<String> {
    let meter = machine.meter.as_deref()?;
    let tallied: u64 = meter.tallies.values().sum();
    let total = machine.clock.opcodes().unsigned_abs().max(tallied);
    let budget = machine.clock.instructions_per_tick() as f64;
    let profile = Profile {
        meter,
        places: Places::new(&machine.program),
        total,
        upkeep: total - tallied,
        budget,
    };

    let heading = format!(
        "Profile: {total} opcodes in {} ticks of {budget}.",
        machine.clock.tick()
    );
    let sections = [
        Some(heading),
        Some(profile.lines()),
        Some(profile.routines()),
        profile.triggers(),
    ];
    Some(
        sections
            .into_iter()
            .flatten()
            .collect::<Vec<_>>()
            .join("\n\n"),
    )
}

impl Finished {
    /// A table of the lines on which `--optimize` would save most, or `None` if it would save
    /// nothing.
    ///
    /// `shares` gives, for the text of a file, the share of its opcodes that each line would lose.
    /// It is handed in because executables have profiles too, but no optimiser.
    #[doc(hidden)]
    pub fn describe_savings<S: IntoIterator<Item = (u32, f64)>>(
        &self,
        shares: impl Fn(&str) -> S,
    ) -> Option<String> {
        let machine = &*self.machine;
        let meter = machine.meter.as_deref()?;
        let program = &machine.program;
        let places = Places::new(program);
        let mut by_file = HashMap::new();
        let mut sums = BTreeMap::<String, f64>::new();
        // Sums of fractions depend on their order.
        let mut tallies = Vec::from_iter(&meter.tallies);
        tallies.sort_by_key(|(site, _)| site.0);
        for (&site, &opcodes) in tallies {
            let site = program.site(site);
            let (file, lines) = places.file_and_lines(site);
            let shares: &HashMap<u32, f64> = by_file
                .entry(file)
                .or_insert_with(|| HashMap::from_iter(shares(&program.file(file).text)));
            if let Some(share) = shares.get(&lines.line(site.start)) {
                *sums.entry(places.line_with_excerpt(site)).or_default() += share * opcodes as f64;
            }
        }
        let rounded = sums
            .into_iter()
            .map(|(line, sum)| (line, sum.round() as u64));
        let rows = Vec::from_iter(rounded.filter(|&(_, saved)| saved > 0));
        let saved: u64 = rows.iter().map(|(_, saved)| saved).sum();
        let total = machine.clock.opcodes().unsigned_abs();
        (saved > 0).then(|| {
        format!(
            "Compiled for the game with --optimize, it would take about {saved} fewer ({}):\n\n{}",
            percentage(saved as f64, total as f64),
            table(["saved", "line"], rows, total)
        )
    })
    }
}

/// Rows of opcodes, most first, each with its share of `total`.
fn table([counted, title]: [&str; 2], mut rows: Vec<(String, u64)>, total: u64) -> String {
    rows.sort_by_key(|&(_, opcodes)| Reverse(opcodes));
    if rows.len() > MOST_ROWS + 1 {
        let rest = rows.split_off(MOST_ROWS);
        rows.push((
            format!("({} others)", rest.len()),
            rest.iter().map(|(_, opcodes)| opcodes).sum(),
        ));
    }
    let mut text = format!("{counted:>11} {:>6}  {title}", "share");
    for (label, opcodes) in rows {
        let share = percentage(opcodes as f64, total as f64);
        text += &format!("\n{opcodes:>11} {share:>6}  {label}");
    }
    text
}

struct Profile<'a> {
    meter: &'a Meter,
    places: Places<'a>,
    total: u64,
    /// What the machine charges outside any statement, mostly for locked controls.
    upkeep: u64,
    budget: f64,
}

impl Profile<'_> {
    fn lines(&self) -> String {
        self.ranking("line", |site| self.places.line_with_excerpt(site))
    }

    fn routines(&self) -> String {
        let program = self.places.program;
        let start_of = |(_, slot): &(_, Slot)| match *slot {
            Slot::Function(site) => Some(program.site(site)).map(|site| (site.routine.0, site)),
            _ => None,
        };
        let starts: HashMap<u32, Site> = program.slots().iter().filter_map(start_of).collect();
        self.ranking("function, lock or trigger", |site| {
            self.places
                .routine(*starts.get(&site.routine.0).unwrap_or(&site))
        })
    }

    /// The opcodes of the sites that share a label, most first.
    fn ranking(&self, title: &str, label: impl Fn(Site) -> String) -> String {
        let mut sums = BTreeMap::<String, u64>::new();
        for (&site, opcodes) in &self.meter.tallies {
            *sums
                .entry(label(self.places.program.site(site)))
                .or_default() += opcodes;
        }
        let mut rows = Vec::from_iter(sums);
        rows.extend((self.upkeep > 0).then(|| ("(kOS's own upkeep)".to_owned(), self.upkeep)));
        table(["opcodes", title], rows, self.total)
    }

    fn triggers(&self) -> Option<String> {
        let ticks = Some(self.meter.triggers_per_tick()).filter(|ticks| ticks.occasions > 0)?;
        let mut sums = BTreeMap::<String, Costs>::new();
        for (function, &costs) in &self.meter.triggers {
            let site = function.and_then(|function| self.places.program.site_of_function(function));
            let label = site.map_or_else(
                || "(callbacks)".to_owned(),
                |site| self.places.routine(site),
            );
            sums.entry(label).or_default().merge(costs);
        }
        let mut rows = Vec::from_iter(sums);
        rows.sort_by_key(|(_, costs)| Reverse(costs.total));

        let mut lines = vec![format!(
            "{:>11} {:>8} {:>7} {:>7} {:>9}  trigger",
            "opcodes", "calls", "mean", "most", "of a tick"
        )];
        for (label, costs) in rows.iter().take(MOST_ROWS) {
            let (
                Costs {
                    occasions,
                    total,
                    greatest,
                },
                mean,
            ) = (costs, costs.mean());
            let share = percentage(mean, self.budget);
            lines.push(format!(
                "{total:>11} {occasions:>8} {mean:>7.1} {greatest:>7} {share:>9}  {label}"
            ));
        }
        let [mean, most] =
            [ticks.mean(), ticks.greatest as f64].map(|opcodes| percentage(opcodes, self.budget));
        lines.push(format!(
            "\nTriggers ran in {} ticks, and took {mean} of such a tick on average, {most} at most.",
            ticks.occasions
        ));
        Some(lines.join("\n"))
    }
}

fn percentage(part: f64, whole: f64) -> String {
    format!("{:.1}%", 100.0 * part / whole.max(1.0))
}

/// Sites in words.
struct Places<'a> {
    program: &'a Program,
    lines: Vec<LineIndex>,
}

impl<'a> Places<'a> {
    fn new(program: &'a Program) -> Self {
        Self {
            program,
            lines: program
                .files()
                .iter()
                .map(|file| LineIndex::new(&file.text))
                .collect(),
        }
    }

    fn file_and_lines(&self, site: Site) -> (FileId, &LineIndex) {
        let file = self.program.routine(site.routine).file;
        (file, &self.lines[file.0 as usize])
    }

    fn line(&self, site: Site) -> String {
        let (file, lines) = self.file_and_lines(site);
        format!(
            "{}:{}",
            self.program.file(file).name,
            lines.line(site.start)
        )
    }

    fn line_with_excerpt(&self, site: Site) -> String {
        format!("{}  {}", self.line(site), self.excerpt(site))
    }

    fn routine(&self, start: Site) -> String {
        format!(
            "{}  {}",
            self.line(start),
            self.program.routine(start.routine).title
        )
    }

    fn excerpt(&self, site: Site) -> String {
        let (file, lines) = self.file_and_lines(site);
        let text = lines
            .line_text(&self.program.file(file).text, lines.line(site.start))
            .trim();
        let mut shown = text
            .chars()
            .map(|letter| if letter.is_control() { ' ' } else { letter });
        let excerpt: String = shown.by_ref().take(LONGEST_EXCERPT).collect();
        excerpt + shown.next().map_or("", |_| "…")
    }
}
