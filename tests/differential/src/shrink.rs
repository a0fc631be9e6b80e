//! Shrinks a program by removing stretches of lines, for as long as it stays interesting.

use crate::generator::Program;

pub fn shrink(mut program: Program, is_interesting: impl Fn(&Program) -> bool) -> Program {
    let mut has_shrunk = true;
    while std::mem::take(&mut has_shrunk) {
        for file in 0..program.files.len() {
            for length in [16, 8, 5, 4, 3, 2, 1] {
                let mut start = 0;
                while start + length <= program.files[file].len() {
                    let mut smaller = program.clone();
                    smaller.files[file].drain(start..start + length);
                    if is_interesting(&smaller) {
                        (program, has_shrunk) = (smaller, true);
                    } else {
                        start += 1;
                    }
                }
            }
        }
    }
    program
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_matters_is_left() {
        let program = Program::generate(1);
        let wanted = program.files[0][5].clone();
        let small = shrink(program, |smaller| smaller.files[0].contains(&wanted));
        assert_eq!(small.files, [vec![wanted], vec![]]);
    }
}
