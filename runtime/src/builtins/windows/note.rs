//! Notes, and the pitches that their names stand for.

use crate::builtins::prelude::*;
use crate::builtins::structures::serial::{Fields, Record};
use crate::vm::ops::printing::with_digits;

/// The frequencies of the fourth octave, to the digits that kOS has. It lacks G flat, and gives
/// that pitch to F flat.
const PITCHES: [(&[&str], f64); 12] = [
    (&["c"], 261.626),
    (&["c#", "db"], 277.183),
    (&["d"], 293.665),
    (&["d#", "eb"], 311.127),
    (&["e"], 329.628),
    (&["f"], 349.228),
    (&["f#", "fb"], 369.994),
    (&["g"], 391.995),
    (&["g#", "ab"], 415.305),
    (&["a"], 440.0),
    (&["a#", "bb"], 466.164),
    (&["b"], 493.883),
];

/// As in the game, its figures have single precision.
#[derive(Trace)]
pub struct Note {
    frequency: f64,
    end_frequency: f64,
    pub duration: f64,
    key_down_length: f64,
    volume: f64,
}

impl Note {
    pub(crate) const SAVED_AS: &str = "kOS.Sound.NoteValue";
    const FIELDS: [&str; 5] = ["freq", "endfreq", "vol", "keydown", "duration"];

    fn new(
        pitches: [Value; 2],
        duration: f64,
        key_down_length: Option<f64>,
        volume: Option<f64>,
    ) -> Self {
        let [frequency, end_frequency] = pitches.map(frequency_of);
        let key_down_length = key_down_length
            .filter(|&length| length >= 0.0)
            .unwrap_or((0.9 * duration as f32).into())
            .min(duration);
        let volume = volume.unwrap_or(1.0);
        Self::of_fields([frequency, end_frequency, volume, key_down_length, duration])
    }

    fn of_fields(fields: [f64; 5]) -> Self {
        let [frequency, end_frequency, volume, key_down_length, duration] = fields.map(single);
        Self {
            frequency,
            end_frequency,
            duration,
            key_down_length,
            volume,
        }
    }

    pub(crate) fn from_saved(fields: &Fields<'_>) -> Result<Self> {
        fields.numbers(Self::FIELDS).map(Self::of_fields)
    }
}

impl Structure for Note {
    fn class() -> &'static Class {
        &NOTE
    }

    fn record(&self) -> Option<Record> {
        let figures = [
            self.frequency,
            self.end_frequency,
            self.volume,
            self.key_down_length,
            self.duration,
        ];
        // Through the shortest decimal form, so that 0.1 is saved as 0.1.
        let figures = figures.map(|exact| (exact as f32).to_string().parse().unwrap_or(exact));
        let fields = Self::FIELDS.into_iter().zip(figures);
        Some(Record::of_numbers(Self::SAVED_AS, fields).titled("NOTE"))
    }

    fn describe(&self, _: &mut Machine, _: Value) -> Result<String> {
        let [start, end, key_down, duration, volume] = [
            self.frequency,
            self.end_frequency,
            self.key_down_length,
            self.duration,
            self.volume,
        ]
        .map(|number| with_digits(number, 7));
        Ok(if start == end {
            format!("Note({start},{key_down},{duration},{volume})")
        } else {
            format!("SlideNote({start},{end},{key_down},{duration},{volume})")
        })
    }
}

/// Anything but a frequency or a note's name is a rest.
fn frequency_of(pitch: Value) -> f64 {
    pitch
        .as_number()
        .or_else(|| named_frequency(&pitch.as_text()?.to_string()))
        .unwrap_or(0.0)
}

/// For names such as `C4`, `F#3` and `Bb5`.
fn named_frequency(name: &str) -> Option<f64> {
    let name = name.to_ascii_lowercase();
    let (pitch, octave) = name.split_at_checked(name.len().checked_sub(1)?)?;
    let (_, frequency) = PITCHES.iter().find(|(names, _)| names.contains(&pitch))?;
    Some(frequency * f64::from(1 << octave.parse::<u8>().ok()?) / 16.0)
}

functions! { pub FUNCTIONS: Pure, |machine| {
    /// A note, from a frequency or a name such as "A#4". The name "R" is a rest.
    "note"(pitch: Value, duration: f64, key_down_length: Option<f64>, volume: Option<f64>) -> Note =>
        Note::new([pitch, pitch], duration, key_down_length, volume);
    /// A note that glides from one pitch to another.
    "slidenote"(start: Value, end: Value, duration: f64, key_down_length: Option<f64>, volume: Option<f64>) -> Note =>
        Note::new([start, end], duration, key_down_length, volume);
}}

class! {
    /// A sound for a voice to play.
    pub NOTE = "Note": STRUCTURE, |machine, this: Gc<Note>| {
        /// The pitch at the start, in hertz.
        "frequency" -> f64 => this.frequency;
        /// The pitch at the end, in hertz.
        "endfrequency" -> f64 => this.end_frequency;
        /// Seconds until the next note.
        "duration" -> f64 => this.duration;
        /// Seconds until it starts to fade.
        kept "keydownlength" -> f64 => this.key_down_length;
        /// A factor on the voice's volume.
        kept "volume" -> f64 => this.volume;
    }
}
