//! The differential tester: runs generated programs on every engine, and shrinks one on which they differ.

mod expressions;
mod generator;
mod observe;
mod shrink;

use std::ops::Range;
use std::process::ExitCode;

use clap::Parser;
use generator::Program;

/// Compare every engine with the unoptimised interpreter on generated programs
#[derive(Parser)]
struct Arguments {
    /// The seed of the first program
    #[arg(long, default_value_t = 0)]
    from: u64,

    /// How many programs
    #[arg(long, default_value_t = 1000)]
    count: u64,

    /// Print the first program, and what it does
    #[arg(long)]
    show: bool,
}

fn main() -> ExitCode {
    let Arguments { from, count, show } = Arguments::parse();
    if show {
        let program = Program::generate(from);
        println!("{program}\n{:#?}", observe::reference(&program));
        return ExitCode::SUCCESS;
    }
    match search(from..from.saturating_add(count)) {
        Ok(ended) => println!(
            "{count} programs from seed {from} ran alike on all engines; {ended} ran to their end"
        ),
        Err(difference) => {
            eprintln!("{difference}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

/// The number of programs that ran to their end, or the first difference, shrunk.
fn search(seeds: Range<u64>) -> Result<u64, String> {
    let mut ended = 0;
    for seed in seeds {
        let program = Program::generate(seed);
        match observe::compare(&program) {
            Ok(has_ended) => ended += u64::from(has_ended),
            Err(difference) => {
                let small = shrink::shrink(program, |smaller| observe::compare(smaller).is_err());
                return Err(format!(
                    "seed {seed}:\n{small}\n{}",
                    observe::compare(&small).err().unwrap_or(difference)
                ));
            }
        }
    }
    Ok(ended)
}

#[cfg(test)]
mod tests {
    #[test]
    fn generated_programs_run_alike_on_all_engines() {
        let ended = super::search(0..40).unwrap_or_else(|difference| panic!("{difference}"));
        assert!(
            (10..40).contains(&ended),
            "{ended} of 40 ran to their end, so the programs lack variety"
        );
    }
}
