//! The differential tester: runs generated programs on every engine, and shrinks one on which they
//! differ.

mod generator;
mod grammar;
mod observe;
mod program;
mod shrink;

use std::process::ExitCode;

use clap::Parser;
use kerbo_run::Outcome;
use observe::{Difference, Subject, Trial};
use program::Program;

/// Compare every engine with the unoptimised interpreter on generated programs
#[derive(Parser)]
struct Arguments {
    /// The seed of the first program
    #[arg(long, default_value_t = 0)]
    from: u64,

    /// How many programs
    #[arg(long, default_value_t = 1000)]
    count: u64,

    /// The most passes of an outer loop. With 50000, the JIT enters loops and compiles them again
    #[arg(long, default_value_t = 120)]
    passes: u32,

    /// The engines and forms to compare
    #[arg(
        long,
        value_delimiter = ',',
        default_value = "interp,jit,hasty,eager,whole,baseline,packed,ksm,optimised"
    )]
    engines: Vec<Subject>,

    /// Print the first program, and what it does
    #[arg(long)]
    show: bool,
}

/// What the programs did, which shows whether they are worth running.
#[derive(Default)]
struct Tally {
    ended: u64,
    as_bytecode: u64,
    opcodes: i64,
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let result = if arguments.show {
        show(&arguments)
    } else {
        report(&arguments)
    };
    match result {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => {
            eprintln!("{failure}");
            ExitCode::FAILURE
        }
    }
}

fn show(arguments: &Arguments) -> Result<(), String> {
    let program = generator::generate(arguments.from, arguments.passes);
    println!("{program}");
    println!("{:#?}", Trial::new(&program)?.expected);
    Ok(())
}

fn report(arguments: &Arguments) -> Result<(), String> {
    let Tally {
        ended,
        as_bytecode,
        opcodes,
    } = search(arguments)?;
    let Arguments { count, from, .. } = arguments;
    println!(
        "{count} programs from seed {from} ran alike, for {opcodes} opcodes; {ended} ran to their end, \
         and {as_bytecode} were compared as bytecode"
    );
    Ok(())
}

/// Fails with the first difference, shrunk.
fn search(arguments: &Arguments) -> Result<Tally, String> {
    let mut tally = Tally::default();
    for seed in arguments.from..arguments.from.saturating_add(arguments.count) {
        let program = generator::generate(seed, arguments.passes);
        let trial = Trial::new(&program).map_err(|error| format!("seed {seed}: {error}"))?;
        for &subject in &arguments.engines {
            if let Err(difference) = trial.compare(subject) {
                eprintln!("seed {seed} differs, and is being shrunk");
                return Err(format!("seed {seed}:\n{}", explain(&program, difference)));
            }
        }
        tally.ended += u64::from(trial.expected.outcome == Outcome::Ended);
        tally.as_bytecode += u64::from(trial.was_run_as_bytecode());
        tally.opcodes += trial.expected.opcodes;
    }
    Ok(tally)
}

fn explain(program: &Program, difference: Difference) -> String {
    let subject = difference.subject;
    let difference_of = |program: &Program| Trial::new(program).ok()?.compare(subject).err();
    let small = shrink::shrink(program.clone(), |smaller| difference_of(smaller).is_some());
    let description = difference_of(&small).unwrap_or(difference).description;
    format!("{small}\n{subject:?} {description}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn generated_programs_run_alike_on_all_engines() {
        let arguments = Arguments::parse_from(["differential", "--count", "30"]);
        let tally = search(&arguments).unwrap_or_else(|difference| panic!("{difference}"));
        assert!(
            (18..30).contains(&tally.ended),
            "{} of 30 ran to their end",
            tally.ended
        );
        assert!(tally.as_bytecode > 20);
        assert!(
            tally.opcodes > 30 * 5000,
            "they ran for only {} opcodes",
            tally.opcodes
        );
    }
}
