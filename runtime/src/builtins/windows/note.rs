//! Notes, and the pitches that their names stand for.

use kerbo_physics::math::elementary;

use crate::builtins::prelude::*;
use crate::vm::ops::printing::with_digits;

#[derive(Trace)]
pub struct Note {
    frequency: f64,
    end_frequency: f64,
    pub duration: f64,
    key_down_length: f64,
    volume: f64,
}

impl Note {
    fn new(
        pitches: [Value; 2],
        duration: f64,
        key_down_length: Option<f64>,
        volume: Option<f64>,
    ) -> Self {
        let [frequency, end_frequency] = pitches.map(frequency_of);
        let key_down_length = key_down_length
            .filter(|&length| length >= 0.0)
            .unwrap_or(0.9 * duration)
            .min(duration);
        Self {
            frequency,
            end_frequency,
            duration,
            key_down_length,
            volume: volume.unwrap_or(1.0),
        }
    }
}

impl Structure for Note {
    fn class() -> &'static Class {
        &NOTE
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

/// Equal temperament with A4 at 440 Hz, for names such as `C4`, `F#3` and `Bb5`.
fn named_frequency(name: &str) -> Option<f64> {
    let (letter, accidental, octave) = match *name.to_ascii_lowercase().as_bytes() {
        [letter, octave] => (letter, 0.0, octave),
        [letter, b'#', octave] => (letter, 1.0, octave),
        [letter, b'b', octave] => (letter, -1.0, octave),
        _ => return None,
    };
    let above_c = b"c d ef g a b"
        .iter()
        .position(|&key| key == letter && key != b' ')? as f64;
    let octave = f64::from(char::from(octave).to_digit(10)?);
    Some(440.0 * elementary::pow(2.0, octave - 4.0 + (above_c + accidental - 9.0) / 12.0))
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
