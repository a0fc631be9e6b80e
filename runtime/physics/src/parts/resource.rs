//! Resources: what tanks hold and engines burn.

use std::borrow::Cow;

pub const ELECTRIC_CHARGE: &str = "ElectricCharge";

/// Where a consumer may draw a resource from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flow {
    OwnPart,
    /// The parts that it reaches through crossfeed and fuel lines.
    Crossfeed,
    WholeVessel,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Resource {
    pub name: Cow<'static, str>,
    /// Tonnes per unit.
    pub density: f64,
    pub flow: Flow,
}

impl Resource {
    const fn new(name: &'static str, density: f64, flow: Flow) -> Self {
        Self {
            name: Cow::Borrowed(name),
            density,
            flow,
        }
    }

    pub fn is_named(&self, name: &str) -> bool {
        self.name.eq_ignore_ascii_case(name)
    }
}

pub(super) static STOCK: [Resource; 10] = [
    Resource::new("LiquidFuel", 0.005, Flow::Crossfeed),
    Resource::new("Oxidizer", 0.005, Flow::Crossfeed),
    Resource::new("SolidFuel", 0.0075, Flow::OwnPart),
    Resource::new("MonoPropellant", 0.004, Flow::WholeVessel),
    Resource::new("XenonGas", 0.0001, Flow::WholeVessel),
    Resource::new(ELECTRIC_CHARGE, 0.0, Flow::WholeVessel),
    Resource::new("IntakeAir", 0.005, Flow::WholeVessel),
    Resource::new("EVA Propellant", 0.005, Flow::OwnPart),
    Resource::new("Ore", 0.01, Flow::WholeVessel),
    Resource::new("Ablator", 0.001, Flow::OwnPart),
];
