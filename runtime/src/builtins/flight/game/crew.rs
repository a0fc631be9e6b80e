//! The kerbals aboard. Every seat is filled: by the game's four veterans, and then by numbered
//! recruits.

use kerbo_physics::{PartId, Vessel};

use crate::builtins::flight::parts::PartValue;
use crate::builtins::flight::{equal_by_content, structure, taken_by_value};
use crate::builtins::prelude::*;

struct Veteran {
    name: &'static str,
    gender: &'static str,
    profession: &'static str,
}

/// Recruits take their genders and professions in turn.
const VETERANS: [Veteran; 4] = [
    Veteran {
        name: "Jebediah",
        gender: "Male",
        profession: "Pilot",
    },
    Veteran {
        name: "Bill",
        gender: "Male",
        profession: "Engineer",
    },
    Veteran {
        name: "Bob",
        gender: "Male",
        profession: "Scientist",
    },
    Veteran {
        name: "Valentina",
        gender: "Female",
        profession: "Pilot",
    },
];

/// A sandbox gives every kerbal all the stars.
const STARS: usize = 5;

#[derive(Clone, Copy, PartialEq, Hash, Trace)]
pub struct Kerbal {
    number: usize,
    part: PartId,
}

impl Kerbal {
    fn name(self) -> String {
        match VETERANS.get(self.number) {
            Some(Veteran { name, .. }) => format!("{name} Kerman"),
            None => format!("Recruit {} Kerman", self.number + 1),
        }
    }

    fn gender(self) -> &'static str {
        VETERANS[self.number % VETERANS.len()].gender
    }

    fn profession(self) -> &'static str {
        VETERANS[self.number % VETERANS.len()].profession
    }
}

pub fn aboard(vessel: &Vessel) -> Vec<Kerbal> {
    let seats = vessel
        .parts()
        .iter()
        .flat_map(|part| (0..part.kind.seats).map(move |seat| (part, seat)));
    seats
        .map(|(part, seat)| Kerbal {
            number: part.first_kerbal as usize + seat as usize,
            part: part.id,
        })
        .collect()
}

structure! { Kerbal: CREW_MEMBER,
    equal_by_content!();

    fn describe(&self, _: &mut Machine, _: Value) -> Result<String> {
        Ok(format!("{} {}, {} {}", self.name(), &self.gender()[..1], self.profession(), "*".repeat(STARS)))
    }
}
taken_by_value!(Kerbal);

class! {
    /// A kerbal in a seat.
    pub CREW_MEMBER = "CrewMember": STRUCTURE, |machine, this: Kerbal| {
        /// The part with the seat.
        "part" -> PartValue => PartValue::of(machine.scene()?.part(this.part)?);
        /// The full name.
        kept "name" -> String => this.name();
        /// "Male" or "Female".
        kept "gender" -> &str => this.gender();
        /// "Pilot", "Engineer" or "Scientist".
        kept "trait" -> &str => this.profession();
        /// The number of stars.
        kept "experience" -> usize => STARS;
        /// Whether it is a tourist: never.
        kept "tourist" -> bool => false;
        /// "Crew".
        kept "kerbaltype" -> &str => "Crew";
        /// "Assigned", or "Dead" after a crash.
        "status" -> &str => if machine.scene()?.mounted(this.part)?.0.is_destroyed() { "Dead" } else { "Assigned" };
    }
}
