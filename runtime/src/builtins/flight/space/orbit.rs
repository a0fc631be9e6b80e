//! Orbits and the times of their events.
//!
//! As in kOS, the orbit of a vessel or of a node follows it as it changes. A later patch is a
//! snapshot.

use std::ops::Deref;

use kerbo_physics::math::wrap_360;
use kerbo_physics::orbit::Transition;
use kerbo_physics::vessel::Node;
use kerbo_physics::{BodyId, Orbit, Patch, VesselId};

use super::orbitable::{Orbitable, Velocities, Whereabouts};
use crate::builtins::flight::words::Words;
use crate::builtins::flight::{Scene, structure, taken_by_value};
use crate::builtins::prelude::*;
use crate::vm::ops::printing::number;

/// What kOS gives as the time to an event that will not come.
const NEVER: f64 = f32::MAX as f64;

/// The game shows the present patch and three more.
const PATCHES_SHOWN: usize = 4;

pub(crate) const TRANSITIONS: Words<Transition> = Words {
    what: "a transition",
    names: &[
        ("INITIAL", Transition::Initial),
        ("FINAL", Transition::Final),
        ("ENCOUNTER", Transition::Encounter),
        ("ESCAPE", Transition::Escape),
        ("MANEUVER", Transition::Maneuver),
    ],
};

#[derive(Clone, Copy, Trace)]
pub enum OrbitValue {
    Vessel(VesselId),
    Body(BodyId),
    /// The node as it last was, for when it has been removed.
    AfterNode(VesselId, Node),
    /// A patch, and how many came before it.
    Patch(Patch, usize),
}

#[inline]
pub(super) fn of_body(body: BodyId) -> Result<&'static Orbit> {
    body.orbit()
        .ok_or_else(|| Stop::error("the Sun does not orbit anything").help("ask `:HASBODY` first"))
}

impl OrbitValue {
    pub fn of(target: Orbitable) -> Result<Self> {
        match target {
            Orbitable::Vessel(id) => Ok(Self::Vessel(id)),
            Orbitable::Body(body) => of_body(body).map(|_| Self::Body(body)),
        }
    }

    /// The conic, and the time from which it is followed. This needs no search for crossings.
    #[inline]
    fn conic(&self, scene: &Scene) -> Result<(Orbit, f64)> {
        Ok(match self {
            Self::Vessel(id) => (scene.vessel(*id)?.orbit(), scene.time()),
            Self::Body(body) => (*of_body(*body)?, scene.time()),
            Self::AfterNode(id, last) => {
                let node = scene.vessel(*id)?.node(last.id).unwrap_or(last);
                (node.planned, node.maneuver.time)
            }
            Self::Patch(patch, _) => (patch.orbit, patch.start.max(scene.time())),
        })
    }

    #[inline]
    fn orbit(&self, machine: &mut Machine) -> Result<Orbit> {
        Ok(self.conic(&machine.scene()?)?.0)
    }

    fn patch(&self, scene: &Scene) -> Result<Patch> {
        let (orbit, start) = self.conic(scene)?;
        Ok(match self {
            Self::Vessel(id) => scene.vessel(*id)?.patch(),
            Self::Body(_) => Patch::endless(orbit, start),
            Self::AfterNode(..) => Patch::new(orbit, start, Transition::Maneuver),
            Self::Patch(patch, _) => *patch,
        })
    }

    fn next(&self, scene: &Scene) -> Result<Option<Self>> {
        let place = if let Self::Patch(_, place) = self {
            place + 1
        } else {
            1
        };
        Ok(self
            .patch(scene)?
            .next()
            .filter(|_| place < PATCHES_SHOWN)
            .map(|patch| Self::Patch(patch, place)))
    }

    /// This orbit and the patches after it.
    pub(super) fn with_following(self, scene: &Scene) -> Result<Vec<Self>> {
        let following = self
            .patch(scene)?
            .onward()
            .take(PATCHES_SHOWN)
            .enumerate()
            .skip(1);
        Ok(std::iter::once(self)
            .chain(following.map(|(place, patch)| Self::Patch(patch, place)))
            .collect())
    }

    fn name(&self, scene: &Scene) -> Result<String> {
        Ok(match self {
            Self::Vessel(id) => scene.vessel(*id)?.name.clone(),
            Self::Body(body) => body.name.to_owned(),
            _ => self.conic(scene)?.0.body.name.to_owned(),
        })
    }

    /// Where on the conic something is now.
    fn now(&self, scene: &Scene) -> Result<Whereabouts> {
        match *self {
            Self::Vessel(id) => return scene.whereabouts(Orbitable::Vessel(id)),
            Self::Body(body) => return scene.whereabouts(Orbitable::Body(body)),
            Self::AfterNode(..) | Self::Patch(..) => {}
        }
        let (orbit, _) = self.conic(scene)?;
        Ok(Whereabouts {
            body: orbit.body,
            state: orbit.state_at(scene.time()),
        })
    }

    /// In degrees: from 0 on an ellipse, and signed otherwise.
    fn anomaly(
        &self,
        machine: &mut Machine,
        radians: impl FnOnce(&Orbit, f64) -> f64,
    ) -> Result<f64> {
        let (orbit, start) = self.conic(&machine.scene()?)?;
        let degrees = radians(&orbit, start).to_degrees();
        Ok(if orbit.is_closed() {
            wrap_360(degrees)
        } else {
            degrees
        })
    }
}

structure! { OrbitValue: ORBIT,
    fn describe(&self, machine: &mut Machine, _: Value) -> Result<String> {
        Ok(format!("ORBIT of {}", self.name(&machine.scene()?)?))
    }
}

/// An orbit that goes by the name of its body, as all do but that of an orbitable's `:ORBIT`.
#[derive(Trace)]
pub(crate) struct Nameless(pub OrbitValue);

structure! { Nameless: ORBIT,
    fn describe(&self, machine: &mut Machine, _: Value) -> Result<String> {
        Ok(format!("ORBIT of {}", self.0.orbit(machine)?.body.name))
    }
}

/// An orbit of either kind.
#[derive(Clone, Copy)]
enum AnyOrbit {
    Named(Gc<OrbitValue>),
    Nameless(Gc<Nameless>),
}

impl Deref for AnyOrbit {
    type Target = OrbitValue;

    #[inline]
    fn deref(&self) -> &OrbitValue {
        match self {
            Self::Named(orbit) => orbit,
            Self::Nameless(orbit) => &orbit.0,
        }
    }
}

impl FromValue for AnyOrbit {
    const TYPE: Type = Type::Of(|| &ORBIT);

    #[inline]
    fn from_value(value: Value) -> Option<Self> {
        value
            .downcast()
            .map(Self::Named)
            .or_else(|| value.downcast().map(Self::Nameless))
    }
}

class! {
    /// A conic round one body. Angles are in degrees.
    pub ORBIT = "Orbit": STRUCTURE, |machine, this: AnyOrbit| {
        /// The name of its body, or of the vessel or body whose `:ORBIT` gave it.
        "name" -> String => match this {
            AnyOrbit::Named(orbit) => orbit.name(&machine.scene()?)?,
            AnyOrbit::Nameless(_) => this.orbit(machine)?.body.name.to_owned(),
        };
        /// The body at its focus.
        "body" -> BodyId => match *this {
            OrbitValue::Vessel(id) => machine.scene()?.vessel(id)?.body(),
            _ => this.orbit(machine)?.body,
        };
        /// Its highest altitude: negative on a hyperbola.
        "apoapsis" -> f64 => this.orbit(machine)?.apoapsis();
        /// Its lowest altitude.
        "periapsis" -> f64 => this.orbit(machine)?.periapsis();
        /// The seconds in one lap: infinite if it is open.
        "period" -> f64 => this.orbit(machine)?.period();
        /// Its tilt to the equator.
        "inclination" -> f64 => this.orbit(machine)?.inclination();
        /// Zero for a circle, and over one for a hyperbola.
        "eccentricity" -> f64 => this.orbit(machine)?.eccentricity();
        /// Half its length: negative for a hyperbola.
        "semimajoraxis" -> f64 => this.orbit(machine)?.semi_major_axis();
        /// Half its width.
        "semiminoraxis" -> f64 => this.orbit(machine)?.semi_minor_axis();
        /// From the solar prime vector east to the ascending node.
        "lan" | "longitudeofascendingnode" -> f64 => this.orbit(machine)?.ascending_node();
        /// From the ascending node to the periapsis.
        "argumentofperiapsis" -> f64 => this.orbit(machine)?.elements().argument_of_periapsis;
        /// From the periapsis to the present place, or to the start of a later patch.
        "trueanomaly" -> f64 => this.anomaly(machine, Orbit::true_anomaly)?;
        /// The mean anomaly at EPOCH.
        "meananomalyatepoch" -> f64 => this.anomaly(machine, |orbit, _| orbit.elements().mean_anomaly)?;
        /// The time at which the orbit was last measured.
        "epoch" -> f64 => this.orbit(machine)?.epoch;
        /// The way from the ship to the present place on it.
        "position" -> Vec3 => {
            let scene = machine.scene()?;
            this.now(&scene).map(|now| scene.position_near(now.body, now.state.position))?
        };
        /// The velocity at the present place on it.
        "velocity" -> Velocities => {
            let scene = machine.scene()?;
            this.now(&scene)?.velocities(&scene)
        };
        /// The present place from the body's centre, with Y and Z swapped as the game keeps it.
        "rstatevector" -> Vec3 => {
            let scene = machine.scene()?;
            swap_y_and_z(scene.raw(this.now(&scene)?.state.position))
        };
        /// The present velocity, with Y and Z swapped as the game keeps it.
        "vstatevector" -> Vec3 => {
            let scene = machine.scene()?;
            swap_y_and_z(scene.raw(this.now(&scene)?.state.velocity))
        };
        /// How it ends: FINAL, ENCOUNTER, ESCAPE or MANEUVER.
        "transition" -> &str => TRANSITIONS.name(this.patch(&machine.scene()?)?.ends_with);
        /// Whether it leads into another sphere of influence.
        "hasnextpatch" -> bool => this.next(&machine.scene()?)?.is_some();
        /// The orbit in that sphere.
        "nextpatch" -> OrbitValue => this.next(&machine.scene()?)?.ok_or_else(|| {
            Stop::error("this orbit has no next patch").help("ask `:HASNEXTPATCH` first")
        })?;
        /// The seconds until it ends.
        "nextpatcheta" -> f64 => Eta(*this).transition(&machine.scene()?)?.unwrap_or(NEVER);
        /// The times to its events.
        "eta" -> Eta => Eta(*this);
    }
}

pub(super) fn swap_y_and_z(vector: Vec3) -> Vec3 {
    Vec3::new(vector.x, vector.z, vector.y)
}

#[derive(Clone, Copy, Trace)]
pub struct Eta(pub OrbitValue);

impl Eta {
    fn apoapsis(&self, scene: &Scene) -> Result<Option<f64>> {
        let (orbit, start) = self.0.conic(scene)?;
        Ok(orbit
            .time_to_apoapsis(start)
            .map(|wait| wait + (start - scene.time())))
    }

    fn periapsis(&self, scene: &Scene) -> Result<f64> {
        let (orbit, start) = self.0.conic(scene)?;
        Ok(orbit.time_to_periapsis(start) + (start - scene.time()))
    }

    fn transition(&self, scene: &Scene) -> Result<Option<f64>> {
        let patch = self.0.patch(scene)?;
        Ok((patch.ends_with != Transition::Final).then(|| patch.end - scene.time()))
    }
}

structure! { Eta: ORBIT_ETA,
    fn describe(&self, machine: &mut Machine, _: Value) -> Result<String> {
        let scene = machine.scene()?;
        let times = [self.apoapsis(&scene)?, Some(self.periapsis(&scene)?), self.transition(&scene)?];
        let [apoapsis, periapsis, transition] = times.map(|time| time.map_or_else(|| "N/A".to_owned(), number));
        Ok(format!("ETA: Apoapsis={apoapsis} Periapsis={periapsis} Transition={transition}"))
    }
}
taken_by_value!(Eta);

class! {
    /// The seconds to an orbit's events: 3.4e38 for one that will not come.
    pub ORBIT_ETA = "OrbitEta": STRUCTURE, |machine, this: Eta| {
        /// To the next apoapsis.
        "apoapsis"() -> f64 => this.apoapsis(&machine.scene()?)?.unwrap_or(NEVER);
        /// To the next periapsis: negative once an open orbit is past it.
        "periapsis"() -> f64 => this.periapsis(&machine.scene()?)?;
        /// To the next sphere of influence.
        "transition"() -> f64 => this.transition(&machine.scene()?)?.unwrap_or(NEVER);
        /// To the ship's next node.
        "nextnode"() -> f64 => {
            let scene = machine.scene()?;
            scene.ship().nodes().first().map_or(NEVER, |node| node.maneuver.time - scene.time())
        };
    }
}
