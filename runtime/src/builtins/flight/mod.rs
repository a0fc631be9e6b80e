//! The flight model as scripts see it: `SHIP`, its parts and controls, and the solar system round
//! it.
//!
//! The model itself is `kerbo_physics`. Values here hold only ids, and read the world through a
//! [`Scene`] whenever a suffix is used, so they are never stale.

#[doc(hidden)]
pub mod causes;
pub mod controls;
pub mod game;
mod lists;
mod macros;
pub mod parts;
pub mod radio;
pub mod record;
mod scene;
mod simulation;
pub mod space;
pub mod vessel;
#[doc(hidden)]
pub mod vocabulary;
mod words;

pub use lists::LISTINGS;
pub(crate) use macros::{equal_by_content, structure, taken_by_value};
pub use scene::Scene;
pub(crate) use simulation::FlightWatcher;
pub use simulation::{Flight, FlightOptions, Simulation};

use crate::builtins::computer::Host;
use crate::vm::tables::{Builtin, Class};

pub(crate) static HOST: Host = Host {
    reach_archive: radio::network::reach_archive,
    is_suppressed: controls::cooked::is_suppressed,
    suppress: controls::cooked::suppress,
};

pub static FUNCTIONS: &[&[Builtin]] = &[
    controls::cooked::FUNCTIONS,
    controls::warp::FUNCTIONS,
    game::kuniverse::FUNCTIONS,
    game::waypoints::FUNCTIONS,
    parts::processor::FUNCTIONS,
    space::body::FUNCTIONS,
    space::coordinates::FUNCTIONS,
    space::node::FUNCTIONS,
    space::prediction::FUNCTIONS,
    vessel::bounds::FUNCTIONS,
    vessel::others::FUNCTIONS,
    vessel::stage::FUNCTIONS,
    vessel::transfer::FUNCTIONS,
];

pub static VARIABLES: &[&[Builtin]] = &[
    controls::cooked::VARIABLES,
    controls::groups::VARIABLES,
    controls::warp::VARIABLES,
    game::kuniverse::VARIABLES,
    parts::processor::VARIABLES,
    radio::connection::VARIABLES,
    space::body::VARIABLES,
    space::node::VARIABLES,
    vessel::ship::VARIABLES,
    vessel::target::VARIABLES,
];

pub static CLASSES: &[&Class] = &[
    &controls::raw::CONTROL,
    &controls::steering_manager::STEERING_MANAGER,
    &controls::warp::TIME_WARP,
    &game::crew::CREW_MEMBER,
    &game::kuniverse::CAREER,
    &game::kuniverse::KUNIVERSE,
    &game::ranges::LOAD_DISTANCE,
    &game::ranges::LOAD_DISTANCES,
    &game::waypoints::WAYPOINT,
    &parts::docking::DOCKING_PORT,
    &parts::propellant::CONSUMED_RESOURCE,
    &parts::engine::ENGINE,
    &parts::equipment::DECOUPLER,
    &parts::equipment::LAUNCH_CLAMP,
    &parts::equipment::SENSOR,
    &parts::equipment::SEPARATOR,
    &parts::gimbal::GIMBAL,
    &parts::module::PART_MODULE,
    &parts::part::PART,
    &parts::processor::CORE,
    &parts::processor::PROCESSOR,
    &parts::propellant::CONSUMED_RESOURCE_RCS,
    &parts::rcs::RCS,
    &parts::science::CONTAINER,
    &parts::science::EXPERIMENT,
    &parts::science::SCIENCE_DATA,
    &radio::connection::CONNECTION,
    &radio::message::MESSAGE,
    &radio::message::MESSAGE_QUEUE,
    &space::body::ATMOSPHERE,
    &space::body::BODY,
    &space::coordinates::GEO_COORDINATES,
    &space::node::NODE,
    &space::orbit::ORBIT,
    &space::orbit::ORBIT_ETA,
    &space::orbitable::ORBITABLE,
    &space::orbitable::ORBITABLE_VELOCITY,
    &vessel::bounds::BOUNDS,
    &vessel::elements::ELEMENT,
    &vessel::instruments::ALTITUDE,
    &vessel::instruments::SENSORS,
    &vessel::resources::ACTIVE_RESOURCE,
    &vessel::resources::AGGREGATE_RESOURCE,
    &vessel::resources::RESOURCE,
    &vessel::stage::DELTA_V,
    &vessel::stage::STAGE,
    &vessel::transfer::TRANSFER,
    &vessel::VESSEL,
];
