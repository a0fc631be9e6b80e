//! What the back end generates, and what the reader makes of sound and damaged files.
#![cfg(test)]

use std::io::{Read, Write};

use expect_test::expect;
use flate2::Compression;
use flate2::read::GzDecoder;
use flate2::write::GzEncoder;
use kerbo_ksm::file::{MAX_UNPACKED_BYTES, Style, read, write};
use kerbo_ksm::{Outline, Program, generate};

const SAMPLER: &str = include_str!("../../../tests/formats/bytecode/sampler.ks");

fn program_of(text: &str) -> Program {
    generate(&kerbo_grammar::parse(text).unwrap(), text)
}

/// The instructions with their lines, and each label as the number of the instruction that it
/// names.
fn normalised(mut program: Program) -> Vec<String> {
    let mut numbers = std::collections::HashMap::new();
    let mut count = 0;
    for instruction in program.sections_mut().flatten() {
        if instruction.op.is_label() {
            numbers.insert(*instruction.op.label_mut().unwrap(), count);
        } else {
            count += 1;
        }
    }
    let mut rows = Vec::new();
    for instruction in program.sections_mut().flatten() {
        if let Some(label) = instruction.op.label_mut() {
            label.0 = numbers[label];
        }
        if !instruction.op.is_label() {
            rows.push(format!("{} {:?}", instruction.line, instruction.op));
        }
    }
    rows
}

#[test]
fn each_instruction_has_the_line_of_the_last_token_before_it() {
    let text = "function f {\nparameter p is 1.\nreturn p\n+ 2.\n}\nuntil f > 1 {\nbreak.\n}";
    expect![[r#"
        1| L1:; pushscope
        2| testargbottom; br.false L2; push 1; L2:; storelocal $p; argbottom
        3| push $p
        4| push 2; add; return 1
        5| popscope 1; push 0; return 0

        1| pushscope; pushdelegate L1; storeglobal $f*; argbottom
        6| L4:; push marker; call $f*; push 1; gt; not; br.false L3; pushscope
        7| popscope 1; jump L3
        8| popscope 1; jump L4; L3:; popscope 1
    "#]]
    .assert_eq(&program_of(text).to_string());
}

#[test]
fn a_program_is_read_as_it_was_written() {
    // The second needs offsets of three bytes, and a length of several groups.
    let long = format!("print \"{}\". print 0.5.", "é".repeat(40_000));
    for text in [SAMPLER, &long, ""] {
        for style in [Style::Game, Style::Compact] {
            let program = program_of(text);
            let again = read(&write(&program, style)).unwrap();
            assert_eq!(normalised(again), normalised(program));
        }
    }
}

#[test]
fn a_file_takes_about_the_room_of_the_games() {
    let theirs = include_bytes!("../../../tests/formats/bytecode/sampler.ksm").len();
    let ours = write(&program_of(SAMPLER), Style::Game).len();
    assert!(ours.abs_diff(theirs) < theirs / 10, "{ours} and {theirs}");
}

#[test]
fn no_cut_or_changed_byte_causes_a_panic() {
    let packed = write(&program_of(SAMPLER), Style::Game);
    let mut plain = Vec::new();
    GzDecoder::new(&packed[..]).read_to_end(&mut plain).unwrap();
    assert_eq!(read(&plain), read(&packed));
    let mut refused = 0;
    for position in 0..plain.len() {
        let mut changed = plain.clone();
        changed[position] ^= 1 << (position % 8);
        for file in [&changed[..], &plain[..position]] {
            let outline = read(file).and_then(|program| Outline::of(&program));
            refused += usize::from(outline.is_err());
        }
    }
    assert!(refused > plain.len());
}

#[test]
fn a_file_that_unpacks_to_too_much_is_refused() {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(&vec![0; MAX_UNPACKED_BYTES + 1]).unwrap();
    assert!(read(&encoder.finish().unwrap()).unwrap_err().is_limit);
}
