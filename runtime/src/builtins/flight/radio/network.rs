//! CommNet: who can reach whom, by the power of their antennas and the line of sight.
//!
//! The figures are those of a game of normal difficulty with a fully built tracking station. Its
//! ground stations are taken to be everywhere on Kerbin.

use kerbo_physics::math::elementary::{pow, square};
use kerbo_physics::parts::PartFile;
use kerbo_physics::vessel::Status;
use kerbo_physics::{BodyId, Part, Vessel, VesselId};

use crate::builtins::flight::Scene;
use crate::builtins::prelude::*;

const HOME_POWER: f64 = 250e9;

/// The share of a body's radius that blocks a signal, without air and with it.
const BARE_SHADOW: f64 = 0.9;
const AIRY_SHADOW: f64 = 0.75;

#[derive(Clone, Copy)]
struct Antenna {
    power: f64,
    /// How well it adds to others, from 0 for not at all to 1.
    exponent: f64,
    is_relay: bool,
}

impl Antenna {
    /// `None` if the part has none, or has not put it out.
    fn of(part: &Part, file: &PartFile) -> Option<Self> {
        let module = file.module("ModuleDataTransmitter")?;
        if part.kind.has_module("ModuleDeployableAntenna") && !part.is_deployed {
            return None;
        }
        let exponent = module.number("antennaCombinableExponent").unwrap_or(0.75);
        let is_combinable = module.flag("antennaCombinable").unwrap_or(false);
        Some(Self {
            power: module.number("antennaPower").unwrap_or(500e3) * square(file.style.scale),
            exponent: if is_combinable { exponent } else { 0.0 },
            is_relay: module.text("antennaType") == Some("RELAY"),
        })
    }
}

/// The power of some antennas together.
fn combined(antennas: impl Iterator<Item = Antenna>) -> f64 {
    let (mut best_alone, mut strongest, mut sum, mut weighted) = (0.0_f64, 0.0_f64, 0.0, 0.0);
    for Antenna {
        power, exponent, ..
    } in antennas
    {
        best_alone = best_alone.max(power);
        if exponent > 0.0 {
            strongest = strongest.max(power);
            sum += power;
            weighted += power * exponent;
        }
    }
    if sum == 0.0 {
        return best_alone;
    }
    best_alone.max(strongest * pow(sum / strongest, weighted / sum))
}

/// A vessel as the network sees it.
#[derive(Clone, Copy)]
struct Station {
    /// From the Sun.
    position: Vec3,
    power: f64,
    /// The power with which it passes on the signals of others.
    relay_power: f64,
}

impl Station {
    fn of(vessel: &Vessel) -> Self {
        let parts = vessel.parts();
        let antenna = |index| Antenna::of(&parts[index], &parts.details(index).file);
        let antennas = || (0..parts.len()).filter_map(antenna);
        Self {
            position: vessel.state_from(BodyId::SUN).position,
            power: combined(antennas()),
            relay_power: combined(antennas().filter(|antenna| antenna.is_relay)),
        }
    }

    /// The ground station that is right under a position.
    fn home_under(position: Vec3, time: f64) -> Self {
        let centre = BodyId::KERBIN.state_from(BodyId::SUN, time).position;
        Self {
            position: centre + (position - centre).normalized() * BodyId::KERBIN.radius,
            power: HOME_POWER,
            relay_power: HOME_POWER,
        }
    }

    /// This station with only the antennas that pass signals on.
    fn as_relay(self) -> Self {
        Self {
            power: self.relay_power,
            ..self
        }
    }

    /// Two stations can talk only if one of them uses a relay antenna.
    fn reaches(self, other: Self, time: f64) -> bool {
        let product = (self.power * other.relay_power).max(self.relay_power * other.power);
        (other.position - self.position).length_squared() < product
            && !BodyId::all().any(|body| is_in_the_way(body, self.position, other.position, time))
    }
}

fn is_in_the_way(body: BodyId, from: Vec3, to: Vec3, time: f64) -> bool {
    let centre = body.state_from(BodyId::SUN, time).position - from;
    let line = to - from;
    let nearest = line * (centre.dot(line) / line.length_squared()).clamp(0.0, 1.0);
    let share = if body.atmosphere.is_some() {
        AIRY_SHADOW
    } else {
        BARE_SHADOW
    };
    (centre - nearest).length() < body.radius * share
}

/// Whether the ship, or a relay that it reaches by way of others, passes `is_at_goal`.
fn finds(scene: &Scene, is_at_goal: impl Fn(Station) -> bool) -> bool {
    let others = scene.vessels().iter().filter(|it| it.id != scene.ship().id);
    let relays = others.map(|it| Station::of(it).as_relay());
    let mut unreached: Vec<_> = relays.filter(|it| it.power > 0.0).collect();
    let mut reached = vec![Station::of(scene.ship())];
    while let Some(station) = reached.pop() {
        if is_at_goal(station) {
            return true;
        }
        reached.extend(unreached.extract_if(.., |relay| station.reaches(*relay, scene.time())));
    }
    false
}

impl Machine {
    /// Makes links depend on range and line of sight, for every processor of this world.
    #[doc(hidden)]
    pub fn use_commnet(&mut self) -> Result<()> {
        self.scene()?.game().has_commnet = true;
        Ok(())
    }
}

pub(crate) fn reaches_home(machine: &mut Machine) -> Result<bool> {
    if !machine.flight.has_commnet() {
        return Ok(true);
    }
    let scene = machine.scene()?;
    let time = scene.time();
    Ok(finds(&scene, |it| {
        it.reaches(Station::home_under(it.position, time), time)
    }))
}

/// A crew needs no link to steer.
pub(super) fn reaches_control(machine: &mut Machine) -> Result<bool> {
    let is_crewed_pod = |part: &Part| part.kind.command.is_some() && part.kind.seats > 0;
    Ok(reaches_home(machine)? || machine.scene()?.ship().parts().iter().any(is_crewed_pod))
}

pub(super) fn reaches_vessel(machine: &mut Machine, id: VesselId) -> Result<bool> {
    let has_commnet = machine.flight.has_commnet();
    let scene = machine.scene()?;
    let Some(vessel) = scene.vessels().iter().find(|vessel| vessel.id == id) else {
        return Ok(false);
    };
    if !has_commnet || id == scene.ship().id {
        return Ok(true);
    }
    let goal = Station::of(vessel);
    Ok(finds(&scene, |it| it.reaches(goal, scene.time())))
}

/// Before launch, the archive is in reach with no antenna.
pub(crate) fn reach_archive(machine: &mut Machine) -> Result<()> {
    if reaches_home(machine)? || machine.scene()?.ship().status() == Status::Prelaunch {
        return Ok(());
    }
    Err(
        Stop::error("the archive is out of range: the ship has no link to Kerbin").help(
            "ask `homeconnection:isconnected` first, or copy the file to volume 1 before launch",
        ),
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    fn together(antennas: &[(f64, f64)]) -> f64 {
        combined(antennas.iter().map(|&(power, exponent)| Antenna {
            power,
            exponent,
            is_relay: false,
        }))
    }

    #[test]
    fn antennas_combine_as_far_as_their_exponents_allow() {
        assert_eq!(together(&[]), 0.0);
        assert_eq!(together(&[(500e3, 0.0), (500e3, 0.0)]), 500e3);
        assert_eq!(
            together(&[(500e3, 1.0), (500e3, 1.0), (5e3, 0.0)]).round(),
            1e6
        );
        assert_eq!(together(&[(5e6, 0.75); 16]).round(), 40e6);
    }
}
