//! The shape of a scenario file. Each value keeps its place, for errors.

use serde::Deserialize;
use serde::de::IgnoredAny;
use toml::Spanned;

pub type Number = Spanned<f64>;
pub type Word = Spanned<String>;

/// Read first, since another version may have other keys.
#[derive(Deserialize)]
pub struct Header {
    pub version: Spanned<u32>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ScenarioFile {
    #[serde(rename = "version")]
    _version: IgnoredAny,
    pub time: Option<Number>,
    #[serde(default)]
    pub vessels: Vec<Spanned<VesselEntry>>,
    #[serde(default)]
    pub waypoints: Vec<WaypointEntry>,
    #[serde(default)]
    pub events: Vec<Spanned<EventEntry>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct VesselEntry {
    pub design: Word,
    pub name: Option<String>,
    pub orbit: Option<Spanned<OrbitEntry>>,
    pub landed: Option<Spanned<LandedEntry>>,
    pub near: Option<Spanned<NearEntry>>,
    pub facing: Option<Spanned<Facing>>,
    pub target: Option<Word>,
    #[serde(default)]
    pub nodes: Vec<NodeEntry>,
    #[serde(default)]
    pub tags: Vec<TagEntry>,
    #[serde(default)]
    pub processors: Vec<Spanned<ProcessorEntry>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct OrbitEntry {
    pub body: Word,
    pub periapsis: Number,
    pub apoapsis: Option<Number>,
    pub eccentricity: Option<Number>,
    pub inclination: Option<Number>,
    pub lan: Option<Number>,
    pub argument_of_periapsis: Option<Number>,
    pub mean_anomaly: Option<Number>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct LandedEntry {
    pub body: Word,
    pub latitude: Number,
    pub longitude: Number,
    pub height: Option<Number>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct NearEntry {
    pub vessel: Word,
    pub prograde: Option<Number>,
    pub normal: Option<Number>,
    pub radial: Option<Number>,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Facing {
    Prograde,
    Retrograde,
    Normal,
    Antinormal,
    RadialOut,
    RadialIn,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct NodeEntry {
    pub eta: Number,
    pub prograde: Option<Number>,
    pub normal: Option<Number>,
    pub radial: Option<Number>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct TagEntry {
    pub part: Word,
    pub number: Option<usize>,
    pub tag: String,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ProcessorEntry {
    pub tag: Option<String>,
    pub boot: Word,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct WaypointEntry {
    pub name: String,
    pub body: Word,
    pub latitude: Number,
    pub longitude: Number,
    pub height: Option<Number>,
    #[serde(default)]
    pub selected: bool,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct EventEntry {
    pub at: Option<Number>,
    pub when: Option<Word>,
    pub printed: Option<String>,
    pub delay: Option<Number>,
    pub fail: Option<String>,
    pub number: Option<usize>,
    pub keys: Option<String>,
    pub group: Option<Word>,
    pub click: Option<String>,
    pub choose: Option<String>,
    pub field: Option<String>,
    pub text: Option<String>,
    pub slider: Option<String>,
    pub value: Option<Number>,
}
