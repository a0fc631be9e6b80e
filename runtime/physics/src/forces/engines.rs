//! Lit engines: fuel flow, thrust and gimbals.

use super::{AXES, Demand, Load};
use crate::assembly::{Assembly, Mixture, Part, axis_mask};
use crate::math::elementary::tan;
use crate::math::{Vec3, lerp};
use crate::parts::Engine;
use crate::time::STEP;

/// An engine that spools down is off below this share of its thrust.
const IDLE_LEVEL: f64 = 1e-4;

/// Fuel for this many steps at full throttle is ample for one.
const AMPLE_STEPS: f64 = 10.0;

#[derive(Clone, Debug, Default)]
pub struct Engines {
    clusters: Vec<Cluster>,
}

/// Engines that draw from the same tanks. They draw as one, so that a step does not cost engines
/// times tanks.
#[derive(Clone, Debug)]
struct Cluster {
    mixture: Mixture,
    burners: Vec<Burner>,
    /// A step cannot burn this many tonnes, so it need not count any more.
    ample_reserve: f64,
}

#[derive(Clone, Debug)]
struct Burner {
    part: usize,
    max_mass_flow: f64,
    /// Where its thrust acts.
    nozzle: Vec3,
    direction: Vec3,
    /// From the centre of mass.
    arm: Vec3,
    /// The tangent of the gimbal's greatest angle.
    swing: f64,
    /// For each axis, the way that thrust must lean to turn the vessel about it.
    leans: [Vec3; 3],
    /// The torque about each axis that a full swing gets from a kilonewton.
    leverage: Vec3,
}

/// What the engines did in one step.
#[derive(Clone, Copy, Debug, Default)]
pub struct Burn {
    pub load: Load,
    pub tonnes: f64,
    /// The charge that the alternators make each second.
    pub charging: f64,
}

impl Engines {
    /// Also settles which engines have flamed out, and stops those that are off.
    pub fn new(parts: &mut Assembly) -> Self {
        for part in parts.iter_mut() {
            part.engine.has_flamed_out = false;
        }
        let mut clusters = Vec::new();
        for (mixture, members) in parts.engine_clusters() {
            if mixture.is_spent(parts) {
                for index in members {
                    parts[index].engine.has_flamed_out = true;
                }
                continue;
            }
            let burners: Vec<_> = members
                .into_iter()
                .map(|index| Burner::new(index, parts))
                .collect();
            let full_flow: f64 = burners.iter().map(|burner| burner.max_mass_flow).sum();
            clusters.push(Cluster {
                mixture,
                burners,
                ample_reserve: full_flow * AMPLE_STEPS * STEP,
            });
        }
        for part in parts.iter_mut().filter(|part| !part.is_burning()) {
            part.engine.level = 0.0;
            part.engine.thrust = 0.0;
        }
        Self { clusters }
    }

    fn burners(&self) -> impl Iterator<Item = &Burner> {
        self.clusters.iter().flat_map(|cluster| &cluster.burners)
    }

    /// Works out the levers anew, for a centre of mass that has moved.
    pub fn recentre(&mut self, parts: &[Part], centre: Vec3) {
        for burner in self
            .clusters
            .iter_mut()
            .flat_map(|cluster| &mut cluster.burners)
        {
            burner.recentre(&parts[burner.part], centre);
        }
    }

    /// Whether nothing thrusts, or would at this throttle.
    pub fn are_idle(&self, parts: &[Part], throttle: f64) -> bool {
        let is_idle = |part: &Part| part.engine.level == 0.0 && wanted_level(part, throttle) == 0.0;
        self.burners().all(|burner| is_idle(&parts[burner.part]))
    }

    /// The torque about each axis that the gimbals can give at the present thrust.
    pub fn authority(&self, parts: &[Part]) -> Vec3 {
        self.burners()
            .map(|burner| burner.leverage * parts[burner.part].engine.thrust)
            .sum()
    }

    /// The thrust of the burning engines at full throttle, each with the limiter that is given.
    #[inline]
    pub fn full_thrust(
        &self,
        parts: &[Part],
        pressure: f64,
        limiter: impl Fn(&Part) -> f64,
    ) -> f64 {
        let mut thrust = 0.0;
        for cluster in &self.clusters {
            for burner in &cluster.burners {
                let part = &parts[burner.part];
                if let Some(engine) = &part.kind.engine
                    && part.is_burning()
                {
                    let mass_flow = burner.max_mass_flow * engine.level(1.0, limiter(part));
                    thrust += mass_flow * engine.exhaust_speed(pressure);
                }
            }
        }
        thrust
    }

    /// The indices of the parts whose engines are lit and had fuel when this was built.
    pub fn lit(&self) -> impl Iterator<Item = usize> {
        self.burners().map(|burner| burner.part)
    }

    pub fn burn(&self, parts: &mut [Part], demand: &Demand, pressure: f64) -> Burn {
        let mut total = Burn::default();
        for cluster in &self.clusters {
            cluster.burn(parts, demand, pressure, &mut total);
        }
        total
    }
}

impl Cluster {
    fn burn(&self, parts: &mut [Part], demand: &Demand, pressure: f64, total: &mut Burn) {
        let reserve = self.mixture.reserve_up_to(parts, self.ample_reserve);
        let powered = self.mixture.powered_up_to(parts, self.ample_reserve);
        let mut burnt = 0.0;
        for burner in &self.burners {
            let mut level = burner.consume(
                &mut parts[burner.part],
                demand.throttle,
                (reserve - burnt).max(0.0),
            );
            if self.mixture.charge.is_some() {
                level = level.min((powered - burnt).max(0.0) / (burner.max_mass_flow * STEP));
            }
            burnt += level * burner.max_mass_flow * STEP;
            let part = &mut parts[burner.part];
            part.engine.level = level;
            if level == 0.0 {
                part.engine.thrust = 0.0;
                continue;
            }
            let exhaust_speed = part
                .kind
                .engine
                .as_ref()
                .map_or(0.0, |engine| engine.exhaust_speed(pressure));
            part.engine.thrust = level * burner.max_mass_flow * exhaust_speed;
            total
                .load
                .push(burner.aim(demand.torque) * part.engine.thrust, burner.arm);
            total.charging += level * part.kind.alternator;
            if part.engine.has_flamed_out {
                part.engine.level = 0.0;
                part.engine.thrust = 0.0;
            }
        }
        if burnt > 0.0 {
            self.mixture.burn(parts, burnt);
            total.tonnes += burnt;
        }
    }
}

fn wanted_level(part: &Part, throttle: f64) -> f64 {
    match &part.kind.engine {
        Some(engine) if !part.engine.has_flamed_out => engine.level(throttle, part.engine.limiter),
        _ => 0.0,
    }
}

impl Burner {
    fn new(index: usize, parts: &Assembly) -> Self {
        let part = &parts[index];
        let (nozzle, direction) = parts.nozzle(index);
        let swing = match &part.kind.gimbal {
            Some(gimbal) if !part.gimbal.is_locked => {
                tan((gimbal.range * part.gimbal.limiter).to_radians())
            }
            _ => 0.0,
        };
        Self {
            part: index,
            max_mass_flow: part.kind.engine.as_ref().map_or(0.0, Engine::max_mass_flow),
            nozzle,
            direction,
            arm: Vec3::ZERO,
            swing,
            leans: [Vec3::ZERO; 3],
            leverage: Vec3::ZERO,
        }
    }

    fn recentre(&mut self, part: &Part, centre: Vec3) {
        /// An engine nearer than this to an axis does not try to turn the vessel about it.
        const SHORTEST_LEVER: f64 = 0.1;
        self.arm = self.nozzle - centre;
        let levers = AXES.map(|axis| axis.cross(self.arm).without(self.direction));
        let lengths = Vec3::from(levers.map(Vec3::length))
            .map(|length| if length > SHORTEST_LEVER { length } else { 0.0 });
        self.leverage = lengths.scale(axis_mask(part.gimbal.rotation)) * self.swing;
        for ((lean, lever), leverage) in self
            .leans
            .iter_mut()
            .zip(levers)
            .zip(self.leverage.to_array())
        {
            *lean = if leverage > 0.0 {
                lever.normalized()
            } else {
                Vec3::ZERO
            };
        }
    }

    /// The share of the full flow that this step comes to, with `reserve` tonnes left. It flames
    /// out when they are gone.
    fn consume(&self, part: &mut Part, throttle: f64, reserve: f64) -> f64 {
        let wanted = wanted_level(part, throttle);
        let level = match part.kind.engine.as_ref().and_then(|engine| engine.response) {
            Some(response) if (wanted - part.engine.level).abs() > IDLE_LEVEL => {
                lerp(part.engine.level, wanted, (response * STEP).min(1.0))
            }
            _ => wanted,
        };
        if level == 0.0 {
            return 0.0;
        }
        let tonnes = level * self.max_mass_flow * STEP;
        if tonnes < reserve {
            return level;
        }
        part.engine.has_flamed_out = true;
        level * reserve / tonnes
    }

    /// The unit vector of the thrust, swung to give a torque.
    fn aim(&self, torque: Vec3) -> Vec3 {
        let lean = self.leans[0] * torque.x + self.leans[1] * torque.y + self.leans[2] * torque.z;
        let lean_squared = lean.length_squared();
        let swing = if lean_squared > 1.0 {
            self.swing / lean_squared.sqrt()
        } else {
            self.swing
        };
        (self.direction + lean * swing) * (1.0 / (1.0 + lean_squared * swing * swing).sqrt())
    }
}
