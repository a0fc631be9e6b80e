//! Shrinks a program, by lines and then by parts of lines, for as long as it stays interesting.

use crate::program::Program;

/// Gives the smaller versions of a file that one kind of change makes at a line.
type Change = fn(&[String], usize) -> Vec<Vec<String>>;

pub fn shrink(mut program: Program, is_interesting: impl Fn(&Program) -> bool) -> Program {
    let changes: [Change; 3] = [without_statement, without_braces, with_simpler_part];
    let mut has_shrunk = true;
    while std::mem::take(&mut has_shrunk) {
        for change in changes {
            for file in 0..program.files.len() {
                // Later lines use earlier ones, so they go first.
                for line in (0..program.files[file].len()).rev() {
                    while let Some(smaller) =
                        changed(&program, file, line, change).find(&is_interesting)
                    {
                        program = smaller;
                        has_shrunk = true;
                    }
                }
            }
        }
    }
    program
}

fn changed(
    program: &Program,
    file: usize,
    line: usize,
    change: Change,
) -> impl Iterator<Item = Program> + use<> {
    let lines = &program.files[file];
    let versions = if line < lines.len() {
        change(lines, line)
    } else {
        Vec::new()
    };
    let program = program.clone();
    versions.into_iter().map(move |lines| {
        let mut smaller = program.clone();
        smaller.files[file] = lines;
        smaller
    })
}

/// The last line of the statement that begins at `start`.
fn end_of_statement(lines: &[String], start: usize) -> Option<usize> {
    let mut open = 0_usize;
    for (number, line) in lines.iter().enumerate().skip(start) {
        open = (open + line.matches('{').count()).checked_sub(line.matches('}').count())?;
        if open == 0 {
            return Some(number);
        }
    }
    None
}

fn without_statement(lines: &[String], start: usize) -> Vec<Vec<String>> {
    match end_of_statement(lines, start) {
        Some(end) => vec![[&lines[..start], &lines[end + 1..]].concat()],
        None => Vec::new(),
    }
}

fn without_braces(lines: &[String], start: usize) -> Vec<Vec<String>> {
    match end_of_statement(lines, start) {
        Some(end) if end > start => {
            vec![[&lines[..start], &lines[start + 1..end], &lines[end + 1..]].concat()]
        }
        _ => Vec::new(),
    }
}

/// Puts a short value in the place of a call or of a part in parentheses.
fn with_simpler_part(lines: &[String], number: usize) -> Vec<Vec<String>> {
    let line = &lines[number];
    let mut parts = Vec::new();
    let mut starts = Vec::new();
    for (position, letter) in line.char_indices() {
        if letter == '(' {
            let before = line[..position].trim_end_matches(|letter: char| letter.is_alphanumeric());
            starts.push(before.len());
        } else if letter == ')' {
            parts.extend(starts.pop().map(|start| start..position + 1));
        }
    }
    let mut versions = Vec::new();
    for part in parts.into_iter().rev() {
        for value in ["1", "u"] {
            let mut version = lines.to_vec();
            version[number].replace_range(part.clone(), value);
            versions.push(version);
        }
    }
    versions
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::generator::generate;

    #[test]
    fn only_what_matters_is_left() {
        let mut program = generate(1, 10);
        let lines = ["if a {", "print 2.", "print min(cos(a), (b + 7)).", "}"];
        program.files[0].extend(lines.map(String::from));
        let small = shrink(program, |smaller| {
            smaller.files[0].iter().any(|line| line.contains("(b + 7)"))
        });
        assert_eq!(small.files, [vec!["print min(1, (b + 7))."], vec![]]);
    }
}
