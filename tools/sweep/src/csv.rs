//! Rows as CSV. Each is written whole and at once, so a new file is sound whatever ends the sweep.

use std::path::Path;

use kerbo_engine::Error;
use kerbo_run::LineFile;

use super::row::{Cell, Columns};

pub enum Csv {
    File(LineFile),
    StandardOutput,
}

impl Csv {
    pub fn create(path: &Path, columns: &Columns) -> Result<Self, Error> {
        let mut csv = match path.to_str() {
            Some("-") => Self::StandardOutput,
            _ => Self::File(LineFile::create(path)?),
        };
        csv.write(&Vec::from_iter(
            columns.names.iter().cloned().map(Cell::Text),
        ))?;
        Ok(csv)
    }

    pub fn write(&mut self, cells: &[Cell]) -> Result<(), Error> {
        let line = Vec::from_iter(cells.iter().map(field)).join(",");
        let Self::File(file) = self else {
            return kerbo_run::show(&line);
        };
        file.line(&line);
        file.flush();
        if file.has_failed() {
            file.close()
        } else {
            Ok(())
        }
    }

    pub fn close(&mut self) -> Result<(), Error> {
        match self {
            Self::File(file) => file.close(),
            Self::StandardOutput => Ok(()),
        }
    }

    pub fn discard(&mut self) {
        if let Self::File(file) = self {
            file.discard();
        }
    }
}

fn field(cell: &Cell) -> String {
    let text = match cell {
        Cell::Empty => return String::new(),
        Cell::Number(number) => return number.to_string(),
        // A spreadsheet would take these for formulas.
        Cell::Text(text) if text.trim_start().starts_with(['=', '+', '-', '@']) => {
            format!("'{text}")
        }
        Cell::Text(text) => text.clone(),
    };
    if text.contains([',', '"', '\n', '\r', ';', '\t']) {
        format!("\"{}\"", text.replace('"', "\"\""))
    } else {
        text
    }
}
