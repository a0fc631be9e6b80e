//! The voices of the sound chip. A song is silent, but takes as long as in the game.

use std::cell::Cell;

use super::note::Note;
use crate::builtins::prelude::*;
use crate::vm::machine::TICK_SECONDS;

pub const COUNT: usize = 10;

const WAVES: [&str; 5] = ["square", "triangle", "sawtooth", "sine", "noise"];

#[derive(Clone, Copy, Trace)]
struct Song {
    /// The notes' durations together, before the tempo stretches them.
    length: f64,
    /// How much of that had been played at `since`.
    played: f64,
    /// A tick. Sound runs on the player's time, which warp does not speed up.
    since: u64,
}

#[derive(Trace)]
pub struct Voice {
    number: usize,
    song: Cell<Option<Song>>,
    is_looping: Cell<bool>,
    tempo: Cell<f64>,
    wave: Cell<&'static str>,
    volume: Cell<f64>,
    attack: Cell<f64>,
    decay: Cell<f64>,
    sustain: Cell<f64>,
    release: Cell<f64>,
}

impl Voice {
    fn new(number: usize) -> Self {
        Self {
            number,
            song: Cell::default(),
            is_looping: false.into(),
            tempo: 1.0.into(),
            wave: WAVES[0].into(),
            volume: 1.0.into(),
            attack: 0.0.into(),
            decay: 0.0.into(),
            sustain: 1.0.into(),
            release: single(0.1).into(),
        }
    }

    fn play(&self, machine: &Machine, notes: Value) -> Result<()> {
        let duration = |note: Value| note.downcast::<Note>().map(|note| note.duration);
        let length = match (notes.as_list(), duration(notes)) {
            (Some(song), _) => song.iter().filter_map(duration).sum(),
            (None, Some(length)) => length,
            (None, None) => fail!(
                "PLAY takes a Note or a List of them, not {}",
                notes.class().with_article()
            ),
        };
        self.song.set(Some(Song {
            length,
            played: 0.0,
            since: machine.clock.tick(),
        }));
        Ok(())
    }

    /// Plays on to the present, with the tempo and looping that have held since the last call.
    fn catch_up(&self, machine: &Machine) -> &Self {
        let now = machine.clock.tick();
        let song = self.song.get().and_then(|song| {
            let played = song.played
                + now.saturating_sub(song.since) as f64 * TICK_SECONDS / self.tempo.get();
            let played = if self.is_looping.get() {
                played % song.length
            } else {
                played
            };
            (0.0..song.length).contains(&played).then_some(Song {
                played,
                since: now,
                ..song
            })
        });
        self.song.set(song);
        self
    }

    /// The game ignores a name that it does not know.
    fn set_wave(&self, name: &str) {
        self.wave.set(
            WAVES
                .into_iter()
                .find(|wave| wave.eq_ignore_ascii_case(name))
                .unwrap_or(self.wave.get()),
        );
    }
}

impl Structure for Voice {
    fn class() -> &'static Class {
        &VOICE
    }

    fn describe(&self, _: &mut Machine, _: Value) -> Result<String> {
        Ok(format!("Voice({})", self.number))
    }
}

fn voice(machine: &mut Machine, number: i32) -> Result<Gc<Voice>> {
    let Some(number) = usize::try_from(number)
        .ok()
        .filter(|&number| number < COUNT)
    else {
        fail!(
            "there is no voice {number}: they are numbered from 0 to {}",
            COUNT - 1
        );
    };
    Ok(*machine.interface.voices[number]
        .get_or_insert_with(|| machine.heap.object(Voice::new(number))))
}

functions! { pub FUNCTIONS: Local, |machine| {
    /// One of the ten voices.
    "getvoice"(number: i32) -> Gc<Voice> => voice(machine, number)?;
    /// Stops every voice.
    "stopallvoices"() => for voice in machine.interface.voices.iter().flatten() {
        voice.song.set(None);
    };
}}

class! {
    /// Plays one note at a time, while the script goes on.
    pub VOICE = "Voice": STRUCTURE, |machine, this: Gc<Voice>| {
        /// Starts a note or a list of notes, in place of what was playing.
        "play"(notes: Value) => this.play(machine, notes)?;
        /// Ends the song.
        "stop"() => this.song.set(None);
        /// Whether the song has yet to end. Setting it to false stops it.
        "isplaying" -> bool => this.catch_up(machine).song.get().is_some(),
            set(is_playing: bool) => this.song.set(this.song.get().filter(|_| is_playing));
        /// Whether the song starts again when it ends.
        "loop" -> bool => this.is_looping.get(),
            set(is_looping: bool) => this.catch_up(machine).is_looping.set(is_looping);
        /// A factor on the notes' durations.
        "tempo" -> f64 => this.tempo.get(), set(tempo: f64) => this.catch_up(machine).tempo.set(single(tempo));
        /// The shape of the sound: square, triangle, sawtooth, sine or noise.
        kept "wave" -> &str => this.wave.get(), set(name: String) => this.set_wave(&name);
        /// The peak loudness.
        kept "volume" -> f64 => this.volume.get(), set(volume: f64) => this.volume.set(single(volume));
        /// Seconds that a note takes to reach its peak.
        kept "attack" -> f64 => this.attack.get(), set(seconds: f64) => this.attack.set(single(seconds));
        /// Seconds from the peak to the sustained level.
        kept "decay" -> f64 => this.decay.get(), set(seconds: f64) => this.decay.set(single(seconds));
        /// The sustained level, as a share of the peak.
        kept "sustain" -> f64 => this.sustain.get(), set(level: f64) => this.sustain.set(single(level.clamp(0.0, 1.0)));
        /// Seconds that a note takes to fade.
        kept "release" -> f64 => this.release.get(), set(seconds: f64) => this.release.set(single(seconds));
    }
}
