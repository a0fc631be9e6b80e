//! The released items of `kerbo-runtime`.

use std::cell::{Cell, RefMut};
use std::cmp::Ordering;
use std::collections::{BTreeMap, VecDeque};
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::io::{Read, Write};
use std::ops::Deref;
use std::path::PathBuf;
use std::rc::Rc;

use kerbo_encoding::Encoding;
use kerbo_physics::assembly::{Action, ActionGroup};
use kerbo_physics::math::{Quat, Vec3};
use kerbo_physics::parts::Resource;
use kerbo_physics::solar_system::Coordinates;
use kerbo_physics::{BodyId, Part, PartId, Patch, State, Vessel, VesselId, World};
use kerbo_runtime::abi::{Cache, Code, Context, Helper, MathHelper, Returned};
use kerbo_runtime::computer::boot::Boot;
use kerbo_runtime::computer::config::{Config, KeptSettings};
use kerbo_runtime::computer::files::values::{FileContent, VolumeValue};
use kerbo_runtime::computer::files::{Files, Item, Location, Volume, VolumeId};
use kerbo_runtime::computer::listing::Listing;
use kerbo_runtime::computer::terminal::{Keyboard, Size, Terminal, Transcript};
use kerbo_runtime::computer::version::Version;
use kerbo_runtime::computer::{Computer, ComputerOptions};
use kerbo_runtime::flight::controls::Kept;
use kerbo_runtime::flight::controls::raw::RawControl;
use kerbo_runtime::flight::controls::warp::TimeWarp;
use kerbo_runtime::flight::game::Game;
use kerbo_runtime::flight::game::crew::Kerbal;
use kerbo_runtime::flight::game::kuniverse::{Career, Kuniverse};
use kerbo_runtime::flight::game::processors::{Power, Processors};
use kerbo_runtime::flight::game::ranges::Ranges;
use kerbo_runtime::flight::game::waypoints::Waypoint;
use kerbo_runtime::flight::parts::propellant::Propellant;
use kerbo_runtime::flight::parts::search::{By, Scope};
use kerbo_runtime::flight::parts::{Module, PartValue};
use kerbo_runtime::flight::radio::connection::Connection;
use kerbo_runtime::flight::radio::message::{Inbox, Message};
use kerbo_runtime::flight::radio::{Address, Mailboxes};
use kerbo_runtime::flight::space::coordinates::GeoCoordinates;
use kerbo_runtime::flight::space::orbit::{Eta, OrbitValue};
use kerbo_runtime::flight::space::orbitable::{Marker, Orbitable, Velocities, Whereabouts};
use kerbo_runtime::flight::vessel::bounds::Bounds;
use kerbo_runtime::flight::vessel::instruments::{Altitude, Sensor, Sensors};
use kerbo_runtime::flight::vessel::resources::{AggregateResource, TankValue};
use kerbo_runtime::flight::vessel::stage::{DeltaV, Stage};
use kerbo_runtime::flight::vessel::transfer::{Pumps, Transfer};
use kerbo_runtime::flight::{Flight, FlightOptions, Scene, Simulation};
use kerbo_runtime::heap::{
    Delegate, Frame, Gc, Heap, HeapOptions, Lexicon, List, Matching, Text, Tracer, Vector,
};
use kerbo_runtime::interface::Gesture;
use kerbo_runtime::library::{
    Arity, Builtin, Class, Effect, Form, FromValue, IntoValue, Invoke, Parameter, Structure, Type,
};
use kerbo_runtime::machine::{
    Clock, Control, Costs, Failure, Loader, Machine, Meter, Options, Priority, Progress,
    RegisterStack, Script, Settings, Task, Watcher,
};
use kerbo_runtime::ops::Operator;
use kerbo_runtime::program::{
    FileId, Program, Routine, RoutineId, Site, SiteId, Slot, SlotId, SourceFile,
};
use kerbo_runtime::stop::{Hint, Reason, Stop};
use kerbo_runtime::structures::collections::enumerable::{Enumerable, Items};
use kerbo_runtime::structures::collections::queue::Queue;
use kerbo_runtime::structures::collections::set::UniqueSet;
use kerbo_runtime::structures::collections::stack::Stack;
use kerbo_runtime::structures::colour::Colour;
use kerbo_runtime::structures::direction::Direction;
use kerbo_runtime::structures::iterator::Walk;
use kerbo_runtime::structures::math::Constants;
use kerbo_runtime::structures::pid::PidLoop;
use kerbo_runtime::structures::serial::{Field, Fields, Record};
use kerbo_runtime::structures::string::Patterns;
use kerbo_runtime::structures::time::{GivenAs, Seconds, Time};
use kerbo_runtime::value::{Tag, Value};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::extension::Counter;

paths! {
    kerbo_runtime { class, code, fail, functions, table, variables }
    kerbo_runtime::abi {
        Cache, Code, Context, Helper, MAX_DEPTH, MAX_SLOTS, MathHelper, Place, Returned,
    }
    kerbo_runtime::abi::offsets {
        COUNTER, DEADLINE, REQUEST, RESULT, SPENT, TRAIL, cached_key, cached_position,
        end_of_free_cells, helper, math_helper, next_free_cell, slot,
    }
    kerbo_runtime::computer { CLASSES, Computer, ComputerOptions, FUNCTIONS, VARIABLES }
    kerbo_runtime::computer::boot { Boot, NO_FILE }
    kerbo_runtime::computer::config { CONFIG, Config, KeptSettings, VARIABLES }
    kerbo_runtime::computer::files {
        DISK_CAPACITY, Files, Item, Location, Path, Volume, VolumeId, decode, read_script,
        replace_atomically, resolve_script, unpack,
    }
    kerbo_runtime::computer::files::values {
        ARCHIVE, FILE_CONTENT, FileContent, LOCAL_VOLUME, PATH, VARIABLES, VOLUME, VOLUME_DIRECTORY,
        VOLUME_FILE, VOLUME_ITEM, VolumeValue, item_or_false,
    }
    kerbo_runtime::computer::listing { FUNCTIONS, Listing }
    kerbo_runtime::computer::statements { FUNCTIONS, VARIABLES }
    kerbo_runtime::computer::terminal { Keyboard, Size, Terminal, Transcript }
    kerbo_runtime::computer::terminal::tables { FUNCTIONS, TERMINAL, TERMINAL_INPUT, VARIABLES }
    kerbo_runtime::computer::version { VARIABLES, VERSION, Version }
    kerbo_runtime::flight {
        CLASSES, FUNCTIONS, Flight, FlightOptions, LISTINGS, Scene, Simulation, VARIABLES,
    }
    kerbo_runtime::flight::controls { Kept }
    kerbo_runtime::flight::controls::cooked { FUNCTIONS, VARIABLES }
    kerbo_runtime::flight::controls::groups { VARIABLES, group }
    kerbo_runtime::flight::controls::raw { CONTROL, RawControl }
    kerbo_runtime::flight::controls::steering_manager { STEERING_MANAGER, SteeringManager }
    kerbo_runtime::flight::controls::warp { FUNCTIONS, TIME_WARP, TimeWarp, VARIABLES }
    kerbo_runtime::flight::game { Game }
    kerbo_runtime::flight::game::crew { CREW_MEMBER, Kerbal, aboard }
    kerbo_runtime::flight::game::kuniverse {
        CAREER, Career, FUNCTIONS, KUNIVERSE, Kuniverse, VARIABLES,
    }
    kerbo_runtime::flight::game::processors { Power, Processor, Processors }
    kerbo_runtime::flight::game::ranges { LOAD_DISTANCE, LOAD_DISTANCES, Range, Ranges }
    kerbo_runtime::flight::game::waypoints { FUNCTIONS, WAYPOINT, Waypoint }
    kerbo_runtime::flight::parts {
        Module, PartValue, act_on_part, adjust_part, by_name, control_from, edit_part,
    }
    kerbo_runtime::flight::parts::docking { DOCKING_PORT }
    kerbo_runtime::flight::parts::engine { ENGINE }
    kerbo_runtime::flight::parts::equipment { DECOUPLER, LAUNCH_CLAMP, SENSOR, SEPARATOR }
    kerbo_runtime::flight::parts::gimbal { GIMBAL }
    kerbo_runtime::flight::parts::module { Module, PART_MODULE, PROCESSOR_MODULE, names }
    kerbo_runtime::flight::parts::part { PART, PartValue, uid }
    kerbo_runtime::flight::parts::processor { CORE, FUNCTIONS, PROCESSOR, VARIABLES, aboard }
    kerbo_runtime::flight::parts::propellant {
        CONSUMED_RESOURCE, CONSUMED_RESOURCE_RCS, Propellant,
    }
    kerbo_runtime::flight::parts::rcs { RCS }
    kerbo_runtime::flight::parts::science { CONTAINER, EXPERIMENT, SCIENCE_DATA }
    kerbo_runtime::flight::parts::search {
        By, DECOUPLERS, DOCKING_PORTS, ENGINES, Kind, SENSORS, Scope, THRUSTERS, in_group, of_kind,
    }
    kerbo_runtime::flight::radio { Address, Mailboxes }
    kerbo_runtime::flight::radio::connection { CONNECTION, Connection, VARIABLES }
    kerbo_runtime::flight::radio::message { Inbox, MESSAGE, MESSAGE_QUEUE, Message }
    kerbo_runtime::flight::record { Sample, describe_situation }
    kerbo_runtime::flight::space::body {
        ATMOSPHERE, Atmosphere, BODY, FUNCTIONS, SAVED_AS, VARIABLES, named,
    }
    kerbo_runtime::flight::space::coordinates {
        FUNCTIONS, GEO_COORDINATES, GeoCoordinates, compass,
    }
    kerbo_runtime::flight::space::node { FUNCTIONS, NODE, Node, VARIABLES }
    kerbo_runtime::flight::space::orbit { Eta, ORBIT, ORBIT_ETA, OrbitValue }
    kerbo_runtime::flight::space::orbitable {
        Marker, ORBITABLE, ORBITABLE_VELOCITY, Orbitable, Velocities, Whereabouts, marker,
        velocities,
    }
    kerbo_runtime::flight::space::prediction { FUNCTIONS, encounter }
    kerbo_runtime::flight::vessel { VESSEL }
    kerbo_runtime::flight::vessel::bounds { BOUNDS, Bounds, FUNCTIONS }
    kerbo_runtime::flight::vessel::elements { ELEMENT, Element }
    kerbo_runtime::flight::vessel::instruments { ALTITUDE, Altitude, SENSORS, Sensor, Sensors }
    kerbo_runtime::flight::vessel::others { FUNCTIONS, SAVED_AS, all, from_saved }
    kerbo_runtime::flight::vessel::resources {
        AGGREGATE_RESOURCE, AggregateResource, RESOURCE, TankValue, aboard, among, amount_aboard,
        of_stage,
    }
    kerbo_runtime::flight::vessel::ship { VARIABLES }
    kerbo_runtime::flight::vessel::stage { DELTA_V, DeltaV, FUNCTIONS, STAGE, Stage }
    kerbo_runtime::flight::vessel::target { VARIABLES, named, names }
    kerbo_runtime::flight::vessel::transfer { FUNCTIONS, Pumps, TRANSFER, Transfer }
    kerbo_runtime::heap {
        Delegate, Frame, Gc, Heap, HeapOptions, Lexicon, List, Matching, Text, Tracer, Vector,
        fold_case,
    }
    kerbo_runtime::heap::layout {
        DELEGATE_ENVIRONMENT, DELEGATE_FUNCTION, DELEGATE_SIZE, ENTRY_SIZE, ENTRY_VALUE,
        FRAME_PARENT, FRAME_VARIABLES, Kind, LEXICON_CAPACITY, LEXICON_ENTRIES, LEXICON_SIZE,
        LEXICON_UNINDEXED, LEXICON_USED, LIST_CAPACITY, LIST_CHANGES, LIST_ITEMS, LIST_LENGTH,
        LIST_SIZE, SIZE_CLASSES, TEXT_HASH, TEXT_LENGTH, VECTOR_COMPONENTS, VECTOR_SIZE, header,
        size_class,
    }
    kerbo_runtime::interface { CLASSES, FUNCTIONS, Gesture, Interface, VARIABLES }
    kerbo_runtime::library {
        Argument, Arguments, Arity, Builtin, CLASSES, Class, Effect, FUNCTIONS, Form, FromValue,
        IntoValue, Invoke, Parameter, Rest, Status, Structure, Type, VARIABLES, function, variable,
    }
    kerbo_runtime::library::api {
        Entry, Kind, entries, global_names, has_suffix, is_any_suffix, is_function, suffixes_of,
        variable,
    }
    kerbo_runtime::machine {
        Clock, Control, Costs, Failure, Loader, Machine, Meter, NEVER, Options, Priority, Progress,
        RegisterStack, Script, Settings, TICK_SECONDS, Task, Watcher,
    }
    kerbo_runtime::ops {
        Operator, arithmetic, call_name, call_suffix, call_value, equals, get_index, get_key,
        get_suffix, get_suffix_named, list_position, missing_key, negate, operate, require,
        set_index, set_key, set_suffix, too_deep, truth, unknown_name,
    }
    kerbo_runtime::ops::keys { hash_key, is_same_key }
    kerbo_runtime::ops::printing { number, with_digits }
    kerbo_runtime::prelude {
        Builtin, Class, Delegate, FromValue, Gc, IntoValue, Lexicon, List, Machine, Operator, Quat,
        Rest, Result, STRUCTURE, Stop, Structure, Text, Tracer, Type, Value, Vec3, Vector, class,
        fail, functions, variables,
    }
    kerbo_runtime::program {
        FileId, Program, Routine, RoutineId, Site, SiteId, Slot, SlotId, SourceFile,
    }
    kerbo_runtime::stop { Hint, Reason, Result, Stop }
    kerbo_runtime::structures { CLASSES, FUNCTIONS, VARIABLES }
    kerbo_runtime::structures::collections::enumerable { COLLECTION, ENUMERABLE, Enumerable, Items }
    kerbo_runtime::structures::collections::lexicon { FUNCTIONS, LEXICON, copy, from_pairs }
    kerbo_runtime::structures::collections::list { FUNCTIONS, LIST }
    kerbo_runtime::structures::collections::queue { FUNCTIONS, QUEUE, Queue }
    kerbo_runtime::structures::collections::range { FUNCTIONS, RANGE, Range }
    kerbo_runtime::structures::collections::set { FUNCTIONS, UNIQUE_SET, UniqueSet }
    kerbo_runtime::structures::collections::stack { FUNCTIONS, STACK, Stack }
    kerbo_runtime::structures::colour { Colour, FUNCTIONS, HSVA, RGBA, VARIABLES }
    kerbo_runtime::structures::delegate {
        BUILTIN_DELEGATE, DELEGATE, NO_DELEGATE, USER_DELEGATE, VARIABLES, class_of, describe,
        is_do_nothing,
    }
    kerbo_runtime::structures::direction { DIRECTION, Direction, FUNCTIONS }
    kerbo_runtime::structures::dump { dump }
    kerbo_runtime::structures::iterator {
        FUNCTIONS, ITERATOR, Iterator, Walk, changed_during_iteration, signed_step,
    }
    kerbo_runtime::structures::lexicon { FUNCTIONS, LEXICON, copy, from_pairs }
    kerbo_runtime::structures::list { FUNCTIONS, LIST }
    kerbo_runtime::structures::math {
        CONSTANT, Constants, FUNCTIONS, VARIABLES, arccos, arcsin, arctan, arctan2, constant, cos,
        modulo, power, sin, tan,
    }
    kerbo_runtime::structures::pid { FUNCTIONS, PID_LOOP, PidLoop, Sample }
    kerbo_runtime::structures::serial {
        Content, Field, Fields, MAX_DEPTH, Record, from_json, to_json,
    }
    kerbo_runtime::structures::serial::dump { dump }
    kerbo_runtime::structures::string {
        FUNCTIONS, Patterns, STRING, excerpt, join, position_or_minus_one, shortened,
    }
    kerbo_runtime::structures::structure { BOOLEAN, SCALAR, STRUCTURE }
    kerbo_runtime::structures::time {
        FUNCTIONS, GivenAs, Seconds, TIME_BASE, TIME_SPAN, TIME_STAMP, Time, TimeSpan, TimeStamp,
        VARIABLES,
    }
    kerbo_runtime::structures::vector { FUNCTIONS, VECTOR }
    kerbo_runtime::value { Tag, Value }
}

values! {
    kerbo_runtime::abi { MAX_DEPTH: u32, MAX_SLOTS: u32 }
    kerbo_runtime::abi::offsets {
        COUNTER: usize, DEADLINE: usize, REQUEST: usize, RESULT: usize, SPENT: usize, TRAIL: usize,
        cached_key: fn(SlotId) -> usize, cached_position: fn(SlotId) -> usize,
        end_of_free_cells: fn(usize) -> usize, helper: fn(Helper) -> usize,
        math_helper: fn(MathHelper) -> usize, next_free_cell: fn(usize) -> usize,
        slot: fn(SlotId) -> usize,
    }
    kerbo_runtime::computer::boot { NO_FILE: &'a str }
    kerbo_runtime::computer::files {
        DISK_CAPACITY: u64,
        read_script: fn(&mut Machine, &str) -> kerbo_runtime::stop::Result<Script>,
        replace_atomically: fn(&std::path::Path, &[u8]) -> std::io::Result<()>,
        resolve_script: fn(&mut Machine, Value) -> kerbo_runtime::stop::Result<String>,
        unpack: fn(&[u8]) -> Result<(String, Encoding), String>,
    }
    kerbo_runtime::computer::files::values {
        item_or_false: fn(Option<Item>, &mut Machine) -> Value,
    }
    kerbo_runtime::flight::controls::groups {
        group: fn(&str) -> kerbo_runtime::stop::Result<ActionGroup>,
    }
    kerbo_runtime::flight::game::crew { aboard: fn(&Vessel) -> Vec<Kerbal> }
    kerbo_runtime::flight::parts {
        act_on_part: fn(&mut Machine, PartId, Action) -> kerbo_runtime::stop::Result<()>,
        adjust_part: fn(&mut Machine, PartId, fn(&mut Part)) -> kerbo_runtime::stop::Result<()>,
        by_name: fn(&mut Machine, Vec<(String, f64)>) -> Lexicon,
        control_from: fn(&mut Machine, PartId) -> kerbo_runtime::stop::Result<()>,
        edit_part: fn(&mut Machine, PartId, fn(&mut Part)) -> kerbo_runtime::stop::Result<()>,
    }
    kerbo_runtime::flight::parts::module { PROCESSOR_MODULE: &'a str, names: fn(&'a Part) -> _ }
    kerbo_runtime::flight::parts::part { uid: fn(PartId) -> String }
    kerbo_runtime::flight::parts::processor { aboard: fn(&'a Vessel) -> _ }
    kerbo_runtime::flight::parts::search {
        DECOUPLERS: kerbo_runtime::flight::parts::search::Kind,
        DOCKING_PORTS: kerbo_runtime::flight::parts::search::Kind,
        ENGINES: kerbo_runtime::flight::parts::search::Kind,
        SENSORS: kerbo_runtime::flight::parts::search::Kind,
        THRUSTERS: kerbo_runtime::flight::parts::search::Kind,
        in_group: fn(&Vessel, &str) -> kerbo_runtime::stop::Result<Vec<PartValue>>,
        of_kind: fn(&Vessel, kerbo_runtime::flight::parts::search::Kind) -> Vec<PartValue>,
    }
    kerbo_runtime::flight::record { describe_situation: fn(&Vessel) -> String }
    kerbo_runtime::flight::space::body {
        SAVED_AS: &'a str, named: fn(&str) -> kerbo_runtime::stop::Result<BodyId>,
    }
    kerbo_runtime::flight::space::coordinates { compass: fn(&Vessel, Vec3) -> f64 }
    kerbo_runtime::flight::space::orbitable {
        marker: fn(&mut Machine, Option<Orbitable>, Marker) ->
            kerbo_runtime::stop::Result<Direction>,
        velocities: fn(&Scene<'_>, Orbitable) -> kerbo_runtime::stop::Result<Velocities>,
    }
    kerbo_runtime::flight::space::prediction { encounter: fn(&Scene<'_>) -> Option<OrbitValue> }
    kerbo_runtime::flight::vessel::others {
        SAVED_AS: &'a str, all: fn(&Scene<'_>) -> Vec<VesselId>,
        from_saved: fn(&mut Machine, &Fields<'_>) -> kerbo_runtime::stop::Result<VesselId>,
    }
    kerbo_runtime::flight::vessel::resources {
        aboard: fn(&Vessel) -> Vec<AggregateResource>,
        among: fn(&Vessel, &[PartId]) -> Vec<AggregateResource>,
        amount_aboard: fn(&Vessel, &str) -> f64, of_stage: fn(&Vessel) -> Vec<AggregateResource>,
    }
    kerbo_runtime::flight::vessel::target {
        named: fn(&World, VesselId, &str) -> Option<kerbo_physics::vessel::Target>,
        names: fn(&'a World, VesselId) -> _,
    }
    kerbo_runtime::heap { fold_case: fn(u16) -> u16 }
    kerbo_runtime::heap::layout {
        DELEGATE_ENVIRONMENT: usize, DELEGATE_FUNCTION: usize, DELEGATE_SIZE: usize,
        ENTRY_SIZE: usize, ENTRY_VALUE: usize, FRAME_PARENT: usize, FRAME_VARIABLES: usize,
        LEXICON_CAPACITY: usize, LEXICON_ENTRIES: usize, LEXICON_SIZE: usize,
        LEXICON_UNINDEXED: usize, LEXICON_USED: usize, LIST_CAPACITY: usize, LIST_CHANGES: usize,
        LIST_ITEMS: usize, LIST_LENGTH: usize, LIST_SIZE: usize, SIZE_CLASSES: [usize; 23],
        TEXT_HASH: usize, TEXT_LENGTH: usize, VECTOR_COMPONENTS: usize, VECTOR_SIZE: usize,
        header: fn(kerbo_runtime::heap::layout::Kind, u32) -> u64,
        size_class: fn(usize) -> Option<usize>,
    }
    kerbo_runtime::library {
        function: fn(&str) -> Option<&'static Builtin>,
        variable: fn(&str) -> Option<&'static Builtin>,
    }
    kerbo_runtime::library::api {
        entries: fn() -> _, global_names: fn() -> _, has_suffix: fn(&str, &str) -> bool,
        is_any_suffix: fn(&str) -> bool, is_function: fn(&str) -> bool,
        suffixes_of: fn(&'a str) -> _,
        variable: fn(&str) -> Option<kerbo_runtime::library::api::Entry>,
    }
    kerbo_runtime::machine { NEVER: u64, TICK_SECONDS: f64 }
    kerbo_runtime::ops {
        arithmetic: fn(Operator, f64, f64) -> Value,
        call_name: fn(&mut Machine, kerbo_runtime::abi::Place, SlotId, [Value; 2], &[Value]) ->
            kerbo_runtime::stop::Result<Value>,
        call_suffix: fn(&mut Machine, fn() -> kerbo_runtime::abi::Place, &Cache, Value, &[Value]) ->
            kerbo_runtime::stop::Result<Value>,
        call_value: fn(&mut Machine, kerbo_runtime::abi::Place, Value, &[Value]) ->
            kerbo_runtime::stop::Result<Value>,
        equals: fn(&mut Machine, Value, Value) -> kerbo_runtime::stop::Result<bool>,
        get_index: fn(&mut Machine, Value, Value) -> kerbo_runtime::stop::Result<Value>,
        get_key: fn(&mut Machine, &Cache, Value) -> kerbo_runtime::stop::Result<Value>,
        get_suffix: fn(&mut Machine, &Cache, Value) -> kerbo_runtime::stop::Result<Value>,
        get_suffix_named: fn(&mut Machine, Value, &str) -> kerbo_runtime::stop::Result<Value>,
        list_position: fn(Value, usize) -> kerbo_runtime::stop::Result<usize>,
        missing_key: fn(&mut Machine, Lexicon, Value) -> Stop,
        negate: fn(&mut Machine, Value) -> kerbo_runtime::stop::Result<Value>,
        operate: fn(&mut Machine, Operator, Value, Value) -> kerbo_runtime::stop::Result<Value>,
        require: fn(&Machine, Value, SlotId) -> kerbo_runtime::stop::Result<Value>,
        set_index: fn(&mut Machine, Value, Value, Value) -> kerbo_runtime::stop::Result<()>,
        set_key: fn(&mut Machine, &Cache, Value, Value) -> kerbo_runtime::stop::Result<()>,
        set_suffix: fn(&mut Machine, &Cache, Value, Value) -> kerbo_runtime::stop::Result<()>,
        too_deep: fn() -> Stop, truth: fn(Value) -> kerbo_runtime::stop::Result<bool>,
        unknown_name: fn(&Machine, &str) -> Stop,
    }
    kerbo_runtime::ops::keys {
        hash_key: fn(Value) -> u32, is_same_key: fn(Value, Value, Matching) -> bool,
    }
    kerbo_runtime::ops::printing {
        number: fn(f64) -> String, with_digits: fn(f64, usize) -> String,
    }
    kerbo_runtime::structures::delegate {
        class_of: fn(Delegate) -> &'static Class, describe: fn(Delegate) -> String,
        is_do_nothing: fn(Delegate) -> bool,
    }
    kerbo_runtime::structures::dump {
        dump: fn(&mut Machine, Value) -> kerbo_runtime::stop::Result<String>,
    }
    kerbo_runtime::structures::iterator {
        changed_during_iteration: fn() -> Stop,
        signed_step: fn(f64, f64, f64) -> kerbo_runtime::stop::Result<f64>,
    }
    kerbo_runtime::structures::lexicon {
        copy: fn(&mut Heap, Lexicon) -> Lexicon,
        from_pairs: fn(&mut Heap, &[Value]) -> kerbo_runtime::stop::Result<Lexicon>,
    }
    kerbo_runtime::structures::math {
        arccos: fn(f64) -> f64, arcsin: fn(f64) -> f64, arctan: fn(f64) -> f64,
        arctan2: fn(f64, f64) -> f64, constant: fn(&str) -> Option<f64>, cos: fn(f64) -> f64,
        modulo: fn(f64, f64) -> f64, power: fn(f64, f64) -> f64, sin: fn(f64) -> f64,
        tan: fn(f64) -> f64,
    }
    kerbo_runtime::structures::serial {
        MAX_DEPTH: usize,
        from_json: fn(&mut Machine, &str, &str) -> kerbo_runtime::stop::Result<Value>,
        to_json: fn(&mut Machine, Value) -> kerbo_runtime::stop::Result<String>,
    }
    kerbo_runtime::structures::string {
        excerpt: fn(&str) -> String,
        join: fn(&mut Machine, List, Text) -> kerbo_runtime::stop::Result<Text>,
        position_or_minus_one: fn(Option<usize>) -> i64, shortened: fn(&str, usize) -> String,
    }
}

statics! {
    kerbo_runtime::computer::CLASSES: &'a [&'a Class],
    kerbo_runtime::computer::FUNCTIONS: &'a [&'a [Builtin]],
    kerbo_runtime::computer::VARIABLES: &'a [&'a [Builtin]],
    kerbo_runtime::computer::config::CONFIG: Class,
    kerbo_runtime::computer::config::VARIABLES: &'a [Builtin],
    kerbo_runtime::computer::files::values::ARCHIVE: Class,
    kerbo_runtime::computer::files::values::FILE_CONTENT: Class,
    kerbo_runtime::computer::files::values::LOCAL_VOLUME: Class,
    kerbo_runtime::computer::files::values::PATH: Class,
    kerbo_runtime::computer::files::values::VARIABLES: &'a [Builtin],
    kerbo_runtime::computer::files::values::VOLUME: Class,
    kerbo_runtime::computer::files::values::VOLUME_DIRECTORY: Class,
    kerbo_runtime::computer::files::values::VOLUME_FILE: Class,
    kerbo_runtime::computer::files::values::VOLUME_ITEM: Class,
    kerbo_runtime::computer::listing::FUNCTIONS: &'a [Builtin],
    kerbo_runtime::computer::statements::FUNCTIONS: &'a [Builtin],
    kerbo_runtime::computer::statements::VARIABLES: &'a [Builtin],
    kerbo_runtime::computer::terminal::tables::FUNCTIONS: &'a [Builtin],
    kerbo_runtime::computer::terminal::tables::TERMINAL: Class,
    kerbo_runtime::computer::terminal::tables::TERMINAL_INPUT: Class,
    kerbo_runtime::computer::terminal::tables::VARIABLES: &'a [Builtin],
    kerbo_runtime::computer::version::VARIABLES: &'a [Builtin],
    kerbo_runtime::computer::version::VERSION: Class,
    kerbo_runtime::flight::CLASSES: &'a [&'a Class],
    kerbo_runtime::flight::FUNCTIONS: &'a [&'a [Builtin]],
    kerbo_runtime::flight::LISTINGS: &'a [Listing],
    kerbo_runtime::flight::VARIABLES: &'a [&'a [Builtin]],
    kerbo_runtime::flight::controls::cooked::FUNCTIONS: &'a [Builtin],
    kerbo_runtime::flight::controls::cooked::VARIABLES: &'a [Builtin],
    kerbo_runtime::flight::controls::groups::VARIABLES: &'a [Builtin],
    kerbo_runtime::flight::controls::raw::CONTROL: Class,
    kerbo_runtime::flight::controls::steering_manager::STEERING_MANAGER: Class,
    kerbo_runtime::flight::controls::warp::FUNCTIONS: &'a [Builtin],
    kerbo_runtime::flight::controls::warp::TIME_WARP: Class,
    kerbo_runtime::flight::controls::warp::VARIABLES: &'a [Builtin],
    kerbo_runtime::flight::game::crew::CREW_MEMBER: Class,
    kerbo_runtime::flight::game::kuniverse::CAREER: Class,
    kerbo_runtime::flight::game::kuniverse::FUNCTIONS: &'a [Builtin],
    kerbo_runtime::flight::game::kuniverse::KUNIVERSE: Class,
    kerbo_runtime::flight::game::kuniverse::VARIABLES: &'a [Builtin],
    kerbo_runtime::flight::game::ranges::LOAD_DISTANCE: Class,
    kerbo_runtime::flight::game::ranges::LOAD_DISTANCES: Class,
    kerbo_runtime::flight::game::waypoints::FUNCTIONS: &'a [Builtin],
    kerbo_runtime::flight::game::waypoints::WAYPOINT: Class,
    kerbo_runtime::flight::parts::docking::DOCKING_PORT: Class,
    kerbo_runtime::flight::parts::engine::ENGINE: Class,
    kerbo_runtime::flight::parts::equipment::DECOUPLER: Class,
    kerbo_runtime::flight::parts::equipment::LAUNCH_CLAMP: Class,
    kerbo_runtime::flight::parts::equipment::SENSOR: Class,
    kerbo_runtime::flight::parts::equipment::SEPARATOR: Class,
    kerbo_runtime::flight::parts::gimbal::GIMBAL: Class,
    kerbo_runtime::flight::parts::module::PART_MODULE: Class,
    kerbo_runtime::flight::parts::part::PART: Class,
    kerbo_runtime::flight::parts::processor::CORE: Class,
    kerbo_runtime::flight::parts::processor::FUNCTIONS: &'a [Builtin],
    kerbo_runtime::flight::parts::processor::PROCESSOR: Class,
    kerbo_runtime::flight::parts::processor::VARIABLES: &'a [Builtin],
    kerbo_runtime::flight::parts::propellant::CONSUMED_RESOURCE: Class,
    kerbo_runtime::flight::parts::propellant::CONSUMED_RESOURCE_RCS: Class,
    kerbo_runtime::flight::parts::rcs::RCS: Class,
    kerbo_runtime::flight::parts::science::CONTAINER: Class,
    kerbo_runtime::flight::parts::science::EXPERIMENT: Class,
    kerbo_runtime::flight::parts::science::SCIENCE_DATA: Class,
    kerbo_runtime::flight::radio::connection::CONNECTION: Class,
    kerbo_runtime::flight::radio::connection::VARIABLES: &'a [Builtin],
    kerbo_runtime::flight::radio::message::MESSAGE: Class,
    kerbo_runtime::flight::radio::message::MESSAGE_QUEUE: Class,
    kerbo_runtime::flight::space::body::ATMOSPHERE: Class,
    kerbo_runtime::flight::space::body::BODY: Class,
    kerbo_runtime::flight::space::body::FUNCTIONS: &'a [Builtin],
    kerbo_runtime::flight::space::body::VARIABLES: &'a [Builtin],
    kerbo_runtime::flight::space::coordinates::FUNCTIONS: &'a [Builtin],
    kerbo_runtime::flight::space::coordinates::GEO_COORDINATES: Class,
    kerbo_runtime::flight::space::node::FUNCTIONS: &'a [Builtin],
    kerbo_runtime::flight::space::node::NODE: Class,
    kerbo_runtime::flight::space::node::VARIABLES: &'a [Builtin],
    kerbo_runtime::flight::space::orbit::ORBIT: Class,
    kerbo_runtime::flight::space::orbit::ORBIT_ETA: Class,
    kerbo_runtime::flight::space::orbitable::ORBITABLE: Class,
    kerbo_runtime::flight::space::orbitable::ORBITABLE_VELOCITY: Class,
    kerbo_runtime::flight::space::prediction::FUNCTIONS: &'a [Builtin],
    kerbo_runtime::flight::vessel::VESSEL: Class,
    kerbo_runtime::flight::vessel::bounds::BOUNDS: Class,
    kerbo_runtime::flight::vessel::bounds::FUNCTIONS: &'a [Builtin],
    kerbo_runtime::flight::vessel::elements::ELEMENT: Class,
    kerbo_runtime::flight::vessel::instruments::ALTITUDE: Class,
    kerbo_runtime::flight::vessel::instruments::SENSORS: Class,
    kerbo_runtime::flight::vessel::others::FUNCTIONS: &'a [Builtin],
    kerbo_runtime::flight::vessel::resources::AGGREGATE_RESOURCE: Class,
    kerbo_runtime::flight::vessel::resources::RESOURCE: Class,
    kerbo_runtime::flight::vessel::ship::VARIABLES: &'a [Builtin],
    kerbo_runtime::flight::vessel::stage::DELTA_V: Class,
    kerbo_runtime::flight::vessel::stage::FUNCTIONS: &'a [Builtin],
    kerbo_runtime::flight::vessel::stage::STAGE: Class,
    kerbo_runtime::flight::vessel::target::VARIABLES: &'a [Builtin],
    kerbo_runtime::flight::vessel::transfer::FUNCTIONS: &'a [Builtin],
    kerbo_runtime::flight::vessel::transfer::TRANSFER: Class,
    kerbo_runtime::interface::CLASSES: &'a [&'a Class],
    kerbo_runtime::interface::FUNCTIONS: &'a [&'a [Builtin]],
    kerbo_runtime::interface::VARIABLES: &'a [&'a [Builtin]],
    kerbo_runtime::library::CLASSES: &'a [&'a [&'a Class]],
    kerbo_runtime::library::FUNCTIONS: &'a [&'a [&'a [Builtin]]],
    kerbo_runtime::library::VARIABLES: &'a [&'a [&'a [Builtin]]],
    kerbo_runtime::structures::CLASSES: &'a [&'a Class],
    kerbo_runtime::structures::FUNCTIONS: &'a [&'a [Builtin]],
    kerbo_runtime::structures::VARIABLES: &'a [&'a [Builtin]],
    kerbo_runtime::structures::collections::enumerable::COLLECTION: Class,
    kerbo_runtime::structures::collections::enumerable::ENUMERABLE: Class,
    kerbo_runtime::structures::collections::queue::FUNCTIONS: &'a [Builtin],
    kerbo_runtime::structures::collections::queue::QUEUE: Class,
    kerbo_runtime::structures::collections::range::FUNCTIONS: &'a [Builtin],
    kerbo_runtime::structures::collections::range::RANGE: Class,
    kerbo_runtime::structures::collections::set::FUNCTIONS: &'a [Builtin],
    kerbo_runtime::structures::collections::set::UNIQUE_SET: Class,
    kerbo_runtime::structures::collections::stack::FUNCTIONS: &'a [Builtin],
    kerbo_runtime::structures::collections::stack::STACK: Class,
    kerbo_runtime::structures::colour::FUNCTIONS: &'a [Builtin],
    kerbo_runtime::structures::colour::HSVA: Class,
    kerbo_runtime::structures::colour::RGBA: Class,
    kerbo_runtime::structures::colour::VARIABLES: &'a [Builtin],
    kerbo_runtime::structures::delegate::BUILTIN_DELEGATE: Class,
    kerbo_runtime::structures::delegate::DELEGATE: Class,
    kerbo_runtime::structures::delegate::NO_DELEGATE: Class,
    kerbo_runtime::structures::delegate::USER_DELEGATE: Class,
    kerbo_runtime::structures::delegate::VARIABLES: &'a [Builtin],
    kerbo_runtime::structures::direction::DIRECTION: Class,
    kerbo_runtime::structures::direction::FUNCTIONS: &'a [Builtin],
    kerbo_runtime::structures::iterator::FUNCTIONS: &'a [Builtin],
    kerbo_runtime::structures::iterator::ITERATOR: Class,
    kerbo_runtime::structures::lexicon::FUNCTIONS: &'a [Builtin],
    kerbo_runtime::structures::lexicon::LEXICON: Class,
    kerbo_runtime::structures::list::FUNCTIONS: &'a [Builtin],
    kerbo_runtime::structures::list::LIST: Class,
    kerbo_runtime::structures::math::CONSTANT: Class,
    kerbo_runtime::structures::math::FUNCTIONS: &'a [Builtin],
    kerbo_runtime::structures::math::VARIABLES: &'a [Builtin],
    kerbo_runtime::structures::pid::FUNCTIONS: &'a [Builtin],
    kerbo_runtime::structures::pid::PID_LOOP: Class,
    kerbo_runtime::structures::string::FUNCTIONS: &'a [Builtin],
    kerbo_runtime::structures::string::STRING: Class,
    kerbo_runtime::structures::structure::BOOLEAN: Class,
    kerbo_runtime::structures::structure::SCALAR: Class,
    kerbo_runtime::structures::structure::STRUCTURE: Class,
    kerbo_runtime::structures::time::FUNCTIONS: &'a [Builtin],
    kerbo_runtime::structures::time::TIME_BASE: Class,
    kerbo_runtime::structures::time::TIME_SPAN: Class,
    kerbo_runtime::structures::time::TIME_STAMP: Class,
    kerbo_runtime::structures::time::VARIABLES: &'a [Builtin],
    kerbo_runtime::structures::vector::FUNCTIONS: &'a [Builtin],
    kerbo_runtime::structures::vector::VECTOR: Class,
}

literals! {
    Returned { value: Value, counter: i64 }
    ComputerOptions {
        output: Option<Box<dyn Write>>, input: Option<Box<dyn Read + Send>>,
        interrupted: Option<fn() -> bool>, seed: Option<u64>, archive: Option<PathBuf>,
        read_only: bool, carried: BTreeMap<String, String>,
    }
    Config {  }
    Location { volume: Rc<Volume>, segments: Vec<String> }
    kerbo_runtime::computer::files::Path { volume: VolumeId, segments: Vec<String> }
    VolumeValue { 0: Rc<Volume> }
    Listing {
        kind: &'static str, items: fn(&mut Machine) -> kerbo_runtime::stop::Result<Vec<Value>>,
        columns: &'static [&'static str],
    }
    Size { columns: usize, rows: usize }
    Version {  }
    FlightOptions { start: Option<(Rc<Simulation>, PartId)> }
    RawControl {  }
    kerbo_runtime::flight::controls::steering_manager::SteeringManager {  }
    TimeWarp {  }
    Career {  }
    Kuniverse {  }
    kerbo_runtime::flight::game::processors::Processor {
        disk: Rc<Volume>, boot_file: String, is_on: bool,
    }
    Ranges { 0: Option<VesselId> }
    Waypoint { name: String, place: GeoCoordinates, height: f64, is_selected: bool }
    Inbox { 0: Address }
    kerbo_runtime::flight::record::Sample {
        time: f64, body: &'static str, status: &'static str, altitude: f64, apoapsis: f64,
        periapsis: f64, inclination: f64, eccentricity: f64, latitude: f64, longitude: f64,
        surface_speed: f64, vertical_speed: f64, orbital_speed: f64, pitch: f64, heading: f64,
        dynamic_pressure: f64, mass: f64, throttle: f64, thrust: f64, stage: u32, liquid_fuel: f64,
        electric_charge: f64,
    }
    GeoCoordinates { body: BodyId, coordinates: Coordinates }
    Eta { 0: OrbitValue }
    Velocities { orbit: Vec3, surface: Vec3 }
    Whereabouts { body: BodyId, state: State }
    Altitude {  }
    Sensors { 0: VesselId }
    TankValue { 0: PartId, 1: usize }
    DeltaV { vessel: VesselId, stage: Option<u32> }
    Stage {  }
    HeapOptions { limit: usize, stress: bool }
    Builtin {
        names: &'static [&'static str], documentation: &'static str, form: Form, effect: Effect,
        status: kerbo_runtime::library::Status, parameters: &'static [Parameter], result: Type,
        invoke: Invoke, setter: Option<Invoke>,
    }
    Class {
        name: &'static str, documentation: &'static str, parent: Option<&'static Class>,
        suffixes: &'static [Builtin],
    }
    Parameter { name: &'static str, accepts: Type, arity: Arity }
    kerbo_runtime::library::api::Entry {
        kind: kerbo_runtime::library::api::Kind, owner: &'static str, spelling: &'static str,
        is_settable: bool, repositories: u32,
    }
    Costs { occasions: u64, total: u64, greatest: u64 }
    Failure { stop: Stop, stack: Vec<Site> }
    Options {
        heap: HeapOptions, computer: ComputerOptions, flight: FlightOptions, settings: Settings,
    }
    Script { name: String, text: String, encoding: Encoding }
    Settings { instructions_per_tick: u32, safe_mode: bool, clobber_builtins: bool }
    FileId { 0: u32 }
    Routine { file: FileId, title: String }
    RoutineId { 0: u32 }
    Site { routine: RoutineId, start: u32, end: u32, caller: Option<SiteId> }
    SiteId { 0: u32 }
    SlotId { 0: u32 }
    SourceFile { name: String, text: String }
    Constants {  }
    PidLoop {
        setpoint: Cell<f64>, kp: Cell<f64>, ki: Cell<f64>, kd: Cell<f64>, min_output: Cell<f64>,
        max_output: Cell<f64>, epsilon: Cell<f64>,
        last: Cell<kerbo_runtime::structures::pid::Sample>,
    }
    kerbo_runtime::structures::pid::Sample {
        time: f64, input: f64, error: f64, error_sum: f64, change_rate: f64, proportional: f64,
        integral: f64, derivative: f64, output: f64,
    }
    Record {
        saved_as: &'static str, title: &'static str,
        content: kerbo_runtime::structures::serial::Content,
    }
    Seconds { count: f64, given_as: GivenAs }
}

fields! {
    Cache { key: Cell<Value>, position: Cell<usize> }
    Context { deadline: Cell<i64>, spent: Cell<i64>, counter: Cell<i64> }
    Computer {
        terminal: Terminal, keyboard: Keyboard, transcript: Option<Box<Transcript>>, files: Files,
        boot: Boot, config: KeptSettings, patterns: Patterns,
    }
    Boot { file: String }
    Item { location: Location }
    Transcript { lines: VecDeque<(f64, String)>, omitted: u64 }
    Kept { is_terminal_open: bool }
    Game { waypoints: Vec<Waypoint> }
    Module { part: PartId }
    PartValue { id: PartId }
    Propellant { max_flow: f64 }
    kerbo_runtime::flight::vessel::elements::Element { parts: Vec<PartId> }
    AggregateResource { resource: Resource }
    Machine {
        heap: Heap, clock: Clock, settings: Settings, computer: Computer,
        interface: kerbo_runtime::interface::Interface, flight: Flight, program: Program,
        registers: RegisterStack, meter: Option<Box<Meter>>,
    }
    Meter { tallies: FxHashMap<SiteId, u64>, triggers: FxHashMap<Option<SlotId>, Costs> }
    RegisterStack { top: Cell<usize> }
    Direction { rotation: Quat }
}

variants! {
    Helper {
        Safepoint, TooDeep, NewFrame, NewDelegate, Operate, Negate, Truth, Require, GetSuffix,
        SetSuffix, CallSuffix, GetIndex, SetIndex, GetKey, SetKey, CallBuiltin, CallName, CallValue,
    }
    MathHelper { Sin, Cos, Tan, Arcsin, Arccos, Arctan, Arctan2, Ln, Log10, Power, Modulo }
    VolumeId { Number { 0: i32 }, Name { 0: String } }
    Power { Off, Starting }
    By { Name, Title, Tag, Any }
    Scope { Vessel { 0: VesselId }, Branch { 0: PartId } }
    Address { Processor { 0: PartId }, Vessel { 0: VesselId } }
    Connection { To { 0: Address }, Home, Control }
    OrbitValue {
        Vessel { 0: VesselId }, Body { 0: BodyId },
        AfterNode { 0: VesselId, 1: kerbo_physics::vessel::Node }, Patch { 0: Patch, 1: usize },
    }
    Marker { Up, North, Prograde, Retrograde, SurfacePrograde, SurfaceRetrograde }
    Orbitable { Body { 0: BodyId }, Vessel { 0: VesselId } }
    Sensor { Acceleration, Gravity, Pressure, Temperature }
    Matching { AnyCase, ExactCase }
    kerbo_runtime::heap::layout::Kind {
        Buffer, Text, List, Lexicon, Vector, Delegate, Frame, Object,
    }
    Gesture {
        Click { 0: String }, Choose { 0: String }, Type { field: String, text: String },
        Slide { slider: String, value: f64 },
    }
    Arity { Required, Optional, Rest }
    Effect { Pure, Local, World }
    Form { Method, Property, Call }
    kerbo_runtime::library::Status { Simulated, Kept }
    Type { Any, Nothing, Of { 0: fn() -> &'static Class } }
    kerbo_runtime::library::api::Kind { Function, Variable, Suffix, Resource, List }
    Control { Throttle, Steering, WheelThrottle, WheelSteering }
    Priority { Main, Callback, Recurring, Control, Uninterrupted }
    Progress { Paused, Finished { 0: Result<(), Failure> } }
    Operator {
        Add, Subtract, Multiply, Divide, Power, Equal, NotEqual, Less, Greater, LessOrEqual,
        GreaterOrEqual,
    }
    Slot {
        Variable { 0: String }, Callable { 0: String }, Text { 0: String },
        BuiltinFunction { 0: String }, BuiltinVariable { 0: String }, Cache { 0: String },
        Function { 0: SiteId }, Hidden,
    }
    Hint { Help { 0: String }, Misspelt { word: String, candidates: Vec<String> } }
    Reason {
        Error { message: String, hint: Option<Hint> }, Unavailable { 0: String },
        Compile { diagnostics: String, is_limit: bool }, Limit { 0: String }, Output { 0: String },
        Shutdown, Reboot, Until, Destroyed { 0: String }, Interrupted,
    }
    Enumerable {
        List { 0: List }, Queue { 0: Gc<Queue> }, Stack { 0: Gc<Stack> }, Set { 0: Gc<UniqueSet> },
        Range { 0: Gc<kerbo_runtime::structures::collections::range::Range> },
    }
    kerbo_runtime::structures::serial::Content {
        Fields { 0: Vec<(&'static str, Field)> }, Items { 0: Vec<Value> },
        Entries { 0: Vec<(Value, Value)> },
    }
    Field { Number { 0: f64 }, Boolean { 0: bool }, Text { 0: String }, Nested { 0: Record } }
    GivenAs { Scalar, Stamp, Span }
    Tag { Immediate, Text, List, Lexicon, Vector, Delegate, Object }
}

members! {
    Cache { SLOTS: u32, held_by: fn(&Self, Value) -> Option<Value> }
    Context {
        machine: unsafe fn(&'a Self) -> &'a mut Machine,
        slot: fn(&'a Self, SlotId) -> &'a Cell<Value>,
        cache: unsafe fn(&'a Self, SlotId) -> &'a Cache,
        builtin: unsafe fn(&Self, SlotId) -> (&'static Builtin, Value),
        install: unsafe fn(&Self, SlotId, Code, *const ()), code: unsafe fn(&Self, SlotId) -> Code,
        engine_data: fn(&Self, SlotId) -> *const (),
        record_call: fn(&Self, kerbo_runtime::abi::Place),
        caller_of: fn(&Self, u64) -> kerbo_runtime::abi::Place,
    }
    MathHelper { named: fn(&str) -> Option<Self>, apply: fn(Self, &[f64]) -> Option<f64> }
    kerbo_runtime::abi::Place {
        new: fn(SiteId, u64) -> Self, bits: fn(Self) -> u64, site: fn(Self) -> SiteId,
        depth: fn(Self) -> u16,
    }
    Computer { finish: fn(&mut Self) -> kerbo_runtime::stop::Result<()> }
    Boot { is_as_installed: fn(&Self) -> bool }
    KeptSettings { get: fn(&Self, &str) -> Option<f64> }
    Files {
        new: fn(Rc<Volume>, Rc<Volume>) -> Self, archive: fn(&'a Self) -> &'a Rc<Volume>,
        disk: fn(&'a Self) -> &'a Rc<Volume>, volumes: fn(&'a Self) -> &'a [Rc<Volume>],
        attach: fn(&mut Self, Rc<Volume>), current: fn(&'a Self) -> &'a Location,
        switch_to: fn(&mut Self, &Rc<Volume>),
        volume: fn(&Self, &VolumeId) -> kerbo_runtime::stop::Result<Rc<Volume>>,
        number_of: fn(&Self, &Rc<Volume>) -> i32,
        path_of: fn(&Self, &Location) -> kerbo_runtime::computer::files::Path,
        parse: fn(&Self, &str) -> kerbo_runtime::stop::Result<kerbo_runtime::computer::files::Path>,
        locate: fn(&Self, &kerbo_runtime::computer::files::Path) ->
            kerbo_runtime::stop::Result<Location>,
    }
    Item {
        root: fn(&Rc<Volume>) -> Self, is_file: fn(&Self) -> bool,
        size: fn(&Self) -> kerbo_runtime::stop::Result<u64>,
        children: fn(&Self) -> kerbo_runtime::stop::Result<Vec<Self>>,
        listing: fn(&Self) -> kerbo_runtime::stop::Result<Vec<Self>>,
        read_exactly: fn(&Self, &Heap) -> kerbo_runtime::stop::Result<Vec<u8>>,
        read: fn(&Self, &Heap) -> kerbo_runtime::stop::Result<Vec<u8>>,
        append: fn(&Self, &[u8]) -> kerbo_runtime::stop::Result<bool>,
    }
    Location {
        root: fn(&Rc<Volume>) -> Self, join: fn(&Self, &str) -> kerbo_runtime::stop::Result<Self>,
        name: fn(&'a Self) -> &'a str, with_name: fn(&Self, String) -> Self,
        contains: fn(&Self, &Self) -> bool,
        open: fn(&Self) -> kerbo_runtime::stop::Result<Option<Item>>,
        open_trying: fn(&Self, [&str; 2]) -> kerbo_runtime::stop::Result<Option<Item>>,
        open_exactly: fn(&Self) -> kerbo_runtime::stop::Result<Option<Item>>,
        spelt: fn(&Self) -> kerbo_runtime::stop::Result<Self>,
        create_file: fn(&Self) -> kerbo_runtime::stop::Result<Item>,
        start_file: fn(&Self) -> kerbo_runtime::stop::Result<Item>,
        create_directory: fn(&Self) -> kerbo_runtime::stop::Result<Item>,
        write: fn(&Self, &[u8]) -> kerbo_runtime::stop::Result<Item>,
        has_room_for: fn(&Self, &[u8]) -> kerbo_runtime::stop::Result<bool>,
        save: fn(&Self, &[u8]) -> kerbo_runtime::stop::Result<Item>,
        delete: fn(&Self) -> kerbo_runtime::stop::Result<bool>, full: fn(&Self, usize) -> Stop,
        missing: fn(&Self, &str, &kerbo_runtime::computer::files::Path) -> Stop,
    }
    kerbo_runtime::computer::files::Path {
        root_of: fn(VolumeId) -> Self,
        resolve: fn(&Self, &str) -> kerbo_runtime::stop::Result<Self>,
        combine: fn(&Self, &str) -> kerbo_runtime::stop::Result<Self>, root: fn(&Self) -> Self,
        parent: fn(&Self) -> kerbo_runtime::stop::Result<Self>, name: fn(&'a Self) -> &'a str,
        with_name: fn(&Self, &str) -> kerbo_runtime::stop::Result<Self>,
        with_extension: fn(&Self, &str) -> kerbo_runtime::stop::Result<Self>,
        is_parent_of: fn(&Self, &Self) -> bool, SAVED_AS: &'a str,
    }
    Volume {
        archive: fn(Option<PathBuf>, bool, BTreeMap<String, String>) -> Rc<Self>,
        disk: fn(u64) -> Rc<Self>, is_archive: fn(&Self) -> bool,
        capacity: fn(&Self) -> Option<u64>, set_capacity: fn(&Self, u64),
        folder: fn(&'a Self) -> Option<&'a PathBuf>, name: fn(&Self) -> String,
        is_named: fn(&Self, &str) -> bool,
        rename: fn(&Self, String) -> kerbo_runtime::stop::Result<()>,
        free_space: fn(&Self) -> Option<u64>,
    }
    VolumeId { parse: fn(&str) -> Self }
    FileContent {
        SAVED_AS: &'a str, new: fn(&mut Machine, &[u8], &str) -> kerbo_runtime::stop::Result<Self>,
        from_saved: fn(&mut Machine, &str) -> kerbo_runtime::stop::Result<Self>,
        bytes: fn(&Self) -> Vec<u8>,
    }
    Keyboard {
        new: fn(Option<Box<dyn Read + Send>>, Option<fn() -> bool>) -> Self,
        expect: fn(&mut Self, &str), press_expected: fn(&mut Self),
        has_key: fn(&mut Self, u64) -> kerbo_runtime::stop::Result<bool>,
        take_key: fn(&mut Self) -> kerbo_runtime::stop::Result<u16>, is_empty: fn(&Self) -> bool,
        clear: fn(&mut Self), release: fn(&mut Self),
    }
    Size { OF_THE_GAME: Self, clamped: fn(Self) -> Self }
    Terminal {
        size: fn(&Self) -> Size, resize: fn(&mut Self, Size),
        print: fn(&mut Self, &str) -> kerbo_runtime::stop::Result<()>,
        print_at: fn(&mut Self, &str, usize, usize) -> kerbo_runtime::stop::Result<()>,
        clear: fn(&mut Self) -> kerbo_runtime::stop::Result<()>,
        show_banner: fn(&mut Self, &str) -> kerbo_runtime::stop::Result<()>,
        note: fn(&mut Self, &str) -> kerbo_runtime::stop::Result<()>,
        merge_messages_into_output: fn(&mut Self),
        tell: fn(&mut Self, &str) -> kerbo_runtime::stop::Result<()>,
        flush: fn(&mut Self) -> kerbo_runtime::stop::Result<()>,
        finish: fn(&mut Self) -> kerbo_runtime::stop::Result<()>,
    }
    Flight { has_begun: fn(&Self) -> bool }
    FlightOptions { in_world: fn(World) -> Self }
    Scene<'a> {
        ship: fn(&'a Self) -> &'a Vessel, processor: fn(&Self) -> PartId,
        game: fn(&'a Self) -> RefMut<'a, Game>,
        vessel: fn(&'a Self, VesselId) -> kerbo_runtime::stop::Result<&'a Vessel>,
        mounted: fn(&'a Self, PartId) -> kerbo_runtime::stop::Result<(&'a Vessel, &'a Part)>,
        part: fn(&'a Self, PartId) -> kerbo_runtime::stop::Result<&'a Part>,
        raw: fn(&Self, Vec3) -> Vec3, inertial: fn(&Self, Vec3) -> Vec3,
        raw_rotation: fn(&Self, Quat) -> Quat, direction: fn(&Self, Quat) -> Direction,
        look: fn(&Self, Vec3, Vec3) -> Direction, position_near: fn(&Self, BodyId, Vec3) -> Vec3,
        offset_from: fn(&Self, BodyId, Vec3) -> Vec3, position_on: fn(&Self, &Vessel, Vec3) -> Vec3,
        position_of: fn(&Self, kerbo_physics::vessel::Target) -> kerbo_runtime::stop::Result<Vec3>,
        heading_to: fn(&Self, Vec3) -> f64, bearing_to: fn(&Self, Vec3) -> f64,
        whereabouts: fn(&Self, Orbitable) -> kerbo_runtime::stop::Result<Whereabouts>,
    }
    Simulation { new: fn(World) -> Rc<Self> }
    Kept { trace: fn(&Self, &mut Tracer) }
    RawControl { of: fn(&Scene<'_>, VesselId) -> kerbo_runtime::stop::Result<Self> }
    Module {
        named: fn(&'a Part, &'a str) -> _,
        first_named: fn(&Part, &str) -> kerbo_runtime::stop::Result<Self>,
        at: fn(&Part, i32) -> kerbo_runtime::stop::Result<Self>,
        of_class: fn(Self, &'static Class) -> Self,
    }
    PartValue { of: fn(&Part) -> Self }
    Scope {
        called: fn(Self, &mut Machine, By, &str) -> kerbo_runtime::stop::Result<Vec<PartValue>>,
        matching: fn(Self, &mut Machine, By, &str) -> kerbo_runtime::stop::Result<Vec<PartValue>>,
        tagged: fn(Self, &mut Machine) -> kerbo_runtime::stop::Result<Vec<PartValue>>,
        modules: fn(Self, &mut Machine, &str) -> kerbo_runtime::stop::Result<Vec<Module>>,
    }
    Inbox { of_vessel: fn(&mut Machine, VesselId) -> kerbo_runtime::stop::Result<Self> }
    kerbo_runtime::flight::record::Sample {
        COLUMNS: &'a [&'a str], of: fn(&Scene<'_>) -> Self, cells: fn(&Self) -> Vec<String>,
    }
    GeoCoordinates {
        SAVED_AS: &'a str, new: fn(BodyId, f64, f64) -> Self, under: fn(&Vessel) -> Self,
        terrain_height: fn(Self, &Scene<'_>) -> f64,
        position: fn(Self, &Scene<'_>, Option<f64>) -> Vec3,
    }
    kerbo_runtime::flight::space::node::Node {
        burn_vector: fn(&Self, &Scene<'_>) -> kerbo_runtime::stop::Result<Vec3>,
    }
    OrbitValue { of: fn(Orbitable) -> kerbo_runtime::stop::Result<Self> }
    Velocities { of_the_sun: fn(&Scene<'_>, f64) -> Self }
    Whereabouts { velocities: fn(&Self, &Scene<'_>) -> Velocities }
    Bounds { of_vessel: fn(&Vessel) -> Self, of_part: fn(&Vessel, &Part) -> Self }
    kerbo_runtime::flight::vessel::elements::Element {
        all: fn(&Vessel) -> Vec<Self>,
        with_part: fn(&Scene<'_>, PartId) -> kerbo_runtime::stop::Result<Self>,
    }
    Sensor {
        of: fn(&str) -> Option<Self>, code: fn(Self) -> &'static str,
        display: fn(Self, &Vessel) -> String,
    }
    Delegate {
        unbound: fn(Self) -> Self, function: fn(Self) -> SlotId, environment: fn(Self) -> Value,
    }
    Frame {
        from_value: unsafe fn(Value) -> Self, parent: fn(Self) -> Value,
        variables: fn(&'a Self) -> &'a [Cell<Value>],
    }
    Heap {
        builtin_delegate: fn(&mut Self, &'static Builtin) -> Delegate,
        bound_delegate: fn(&mut Self, Delegate, &[Value]) -> Delegate,
        do_nothing_delegate: fn(&mut Self) -> Delegate,
        reserve: fn(&Self, usize) -> kerbo_runtime::stop::Result<()>,
        count_outside: fn(&mut Self, usize),
        delegate: unsafe fn(&mut Self, SlotId, Value) -> Delegate,
        frame: fn(&mut Self, Value, u32) -> Value, lexicon: fn(&mut Self, usize) -> Lexicon,
        list_with_capacity: fn(&mut Self, usize) -> List, list: fn(&mut Self, Vec<Value>) -> List,
        object: fn(&mut Self, Counter) -> Gc<Counter>, text: fn(&mut Self, &str) -> Text,
        text_of_units: fn(&mut Self, &[u16]) -> Text, character: fn(&mut Self, u16) -> Text,
        append: fn(&mut Self, Text, &[u16]) -> kerbo_runtime::stop::Result<Text>,
        concatenate: fn(&mut Self, &[u16], &[u16]) -> kerbo_runtime::stop::Result<Text>,
        reserve_text: fn(&Self, usize) -> kerbo_runtime::stop::Result<()>,
        vector: fn(&mut Self, Vec3) -> Vector,
    }
    Lexicon {
        len: fn(Self) -> usize, is_empty: fn(Self) -> bool, matching: fn(Self) -> Matching,
        reset: fn(Self, Matching), iter: fn(&'a Self) -> _,
        entry_at: fn(Self, usize) -> Option<(Value, Value)>, set_at: fn(Self, usize, Value),
        find: fn(Self, Value) -> Option<usize>, get: fn(Self, Value) -> Option<Value>,
        set: fn(Self, &mut Heap, Value, Value) -> bool,
        insert_new: fn(Self, &mut Heap, Value, Value), remove: fn(Self, Value) -> bool,
    }
    List {
        len: fn(Self) -> usize, is_empty: fn(Self) -> bool, version: fn(Self) -> u32,
        get: fn(Self, usize) -> Option<Value>, set: fn(Self, usize, Value) -> bool,
        iter: fn(&'a Self) -> _, items_address: fn(Self) -> *const Value,
        to_vec: fn(Self) -> Vec<Value>, push: fn(Self, &mut Heap, Value),
        insert: fn(Self, &mut Heap, usize, Value) -> bool, remove: fn(Self, usize) -> Option<Value>,
        truncate: fn(Self, usize),
    }
    Text {
        MAX_LENGTH: usize, units: fn(&'a Self) -> &'a [u16], len: fn(Self) -> usize,
        is_empty: fn(Self) -> bool, folded_hash: fn(Self) -> u32,
        equals_folded: fn(Self, Self) -> bool, compare_folded: fn(Self, Self) -> Ordering,
    }
    Tracer {
        value: fn(&mut Self, Value), values: fn(&mut Self, Vec<Value>),
        outside_bytes: fn(&mut Self, usize),
    }
    Vector { get: fn(Self) -> Vec3, set: fn(Self, Vec3) }
    Gesture {
        wanted: fn(&Self) -> String,
        perform: fn(&Self, &mut Machine) -> kerbo_runtime::stop::Result<bool>,
    }
    kerbo_runtime::library::Arguments<'a> {
        new: fn(&'a Builtin, &'a [Value]) -> Self,
        check_count: fn(Self, &[Arity]) -> kerbo_runtime::stop::Result<()>,
        object: fn(Self, Value) -> kerbo_runtime::stop::Result<f64>,
    }
    Builtin {
        name: fn(&Self) -> &'static str, is_hidden: fn(&Self) -> bool, is_method: fn(&Self) -> bool,
        calls_its_object: fn(&Self) -> bool, argument_range: fn(&Self) -> (usize, Option<usize>),
        accepts: fn(&Self, usize) -> bool,
        call: fn(&Self, &mut Machine, Value, &[Value]) -> kerbo_runtime::stop::Result<Value>,
        assign: fn(&Self, &mut Machine, Value, Value) -> kerbo_runtime::stop::Result<()>,
        describe_arguments: fn(&Self) -> String,
    }
    Class {
        lineage: fn(&'static Self) -> _, is_named: fn(&Self, Text) -> bool,
        suffix: fn(&'static Self, &str) -> Option<&'static Builtin>,
        has_suffix: fn(&'static Self, &str) -> bool,
        suffix_names: fn(&'static Self) -> Vec<&'static str>, with_article: fn(&Self) -> String,
    }
    Type {
        SCALAR: Self, BOOLEAN: Self, STRING: Self, LIST: Self, LEXICON: Self, VECTOR: Self,
        DELEGATE: Self, class: fn(Self) -> Option<&'static Class>,
    }
    kerbo_runtime::library::api::Entry { names: fn(Self) -> _ }
    Clock {
        opcodes: fn(&Self) -> i64, tick: fn(&Self) -> u64, time: fn(&Self) -> f64,
        elapsed: fn(&Self) -> f64, ticks_until: fn(&Self, f64) -> u64,
        tick_seconds: fn(&Self) -> f64, set_pace: fn(&mut Self, f64, f64),
        instructions_per_tick: fn(&Self) -> i64, set_instructions_per_tick: fn(&mut Self, i64),
        opcodes_left: fn(&Self) -> i64,
    }
    Control { ALL: [Self; 4], name: fn(Self) -> &'static str, named: fn(&str) -> Option<Self> }
    Costs { merge: fn(&mut Self, Self), mean: fn(Self) -> f64 }
    Machine {
        call: fn(&mut Self, Delegate, &[Value]) -> Value,
        install_boot_file: fn(&mut Self, &Script) -> kerbo_runtime::stop::Result<String>,
        reboot: fn(&mut Self) -> kerbo_runtime::stop::Result<Option<Delegate>>,
        transcribe: fn(&mut Self, &str),
        with_processor: fn(&mut Self, PartId, fn(&mut
            kerbo_runtime::flight::game::processors::Processor) -> u8) ->
            kerbo_runtime::stop::Result<u8>,
        disk_of: fn(&mut Self, PartId) -> kerbo_runtime::stop::Result<Rc<Volume>>,
        mount_disks: fn(&mut Self) -> kerbo_runtime::stop::Result<bool>,
        set_power: fn(&mut Self, PartId, Power) -> kerbo_runtime::stop::Result<()>,
        take_power_changes: fn(&mut Self) -> kerbo_runtime::stop::Result<BTreeMap<PartId, Power>>,
        supply_boot_file: fn(&mut Self, PartId, &str) -> kerbo_runtime::stop::Result<()>,
        accompany: fn(&mut Self, &mut Machine, PartId) -> kerbo_runtime::stop::Result<()>,
        scene: fn(&'a mut Self) -> kerbo_runtime::stop::Result<Scene<'a>>,
        change_world: fn(&mut Self, fn(&mut World, VesselId) -> u8) ->
            kerbo_runtime::stop::Result<u8>,
        change_vessel: fn(&mut Self, VesselId, fn(&mut Vessel) -> u8) ->
            kerbo_runtime::stop::Result<u8>,
        change_ship: fn(&mut Self, fn(&mut Vessel) -> u8) -> kerbo_runtime::stop::Result<u8>,
        is_control_locked: fn(&Self, Control) -> bool,
        link: fn(&mut Self) -> kerbo_runtime::stop::Result<()>,
        global_names: fn(&Self) -> Vec<String>,
        reach_safepoint: fn(&mut Self, kerbo_runtime::abi::Place) ->
            kerbo_runtime::stop::Result<()>,
        sleep: fn(&mut Self, f64) -> kerbo_runtime::stop::Result<()>,
        finish_program: fn(&mut Self) -> kerbo_runtime::stop::Result<()>,
        idle: fn(&mut Self) -> kerbo_runtime::stop::Result<()>,
        drop_priority: fn(&mut Self) -> kerbo_runtime::stop::Result<()>,
        call_unclocked: fn(&mut Self, Delegate) -> Value,
        load: fn(&mut Self, String, &Script) -> kerbo_runtime::stop::Result<Delegate>,
        check: fn(&Self, &Script) -> kerbo_runtime::stop::Result<()>, forget_files: fn(&mut Self),
        pause: fn(&mut Self), abort: fn(&mut Self, kerbo_runtime::abi::Place, Stop) -> !,
        arm_trigger: fn(&mut Self, Delegate),
        queue_callback: fn(&mut Self, Delegate, &[Value], Priority),
        arm_routine: fn(&mut Self, fn(&mut Machine, Value) -> kerbo_runtime::stop::Result<bool>,
            Value, Priority),
        run_at_next_safepoint: fn(&mut Self, fn(&mut Machine, Value) ->
            kerbo_runtime::stop::Result<bool>, Value),
        drop_triggers: fn(&mut Self), recover: fn(&mut Self), watch: fn(&mut Self, Rc<dyn Watcher>),
        alert_watchers: fn(&mut Self), new: fn(Program, Rc<dyn Loader>, Options) -> Box<Self>,
        context: fn(&'a Self) -> &'a Context,
        call_builtin: fn(&mut Self, fn() -> kerbo_runtime::abi::Place, &Builtin, Value, &[Value]) ->
            kerbo_runtime::stop::Result<Value>,
        checked: fn(&Self, Value, fn() -> String) -> kerbo_runtime::stop::Result<Value>,
        text_of: fn(&mut Self, Value) -> kerbo_runtime::stop::Result<Text>,
        describe: fn(&mut Self, Value) -> kerbo_runtime::stop::Result<String>,
    }
    Meter { triggers_per_tick: fn(&Self) -> Costs }
    RegisterStack { push: fn(&mut Self, usize) -> Option<*mut Value> }
    Script { new: fn(String, String) -> Self }
    Task {
        new: fn(Box<Machine>, fn(&mut Machine) -> kerbo_runtime::stop::Result<()>) ->
            std::io::Result<Self>,
        machine: fn(&'a mut Self) -> &'a mut Machine, resume: fn(&mut Self) -> Progress,
        run: fn(&mut Self) -> Result<(), Failure>, into_machine: fn(Self) -> Box<Machine>,
    }
    Operator {
        ALL: [Self; 11], symbol: fn(Self) -> &'static str, is_comparison: fn(Self) -> bool,
        accepts: fn(Self, Option<Ordering>) -> bool,
    }
    Program {
        slot: fn(&mut Self, Slot) -> SlotId, slot_count: fn(&Self) -> u32,
        slots: fn(&'a Self) -> &'a [(SlotId, Slot)], globals: fn(&'a Self) -> _,
        describe_slot: fn(&'a Self, SlotId) -> &'a Slot,
        site_of_function: fn(&Self, SlotId) -> Option<Site>,
        title_of_function: fn(&'a Self, SlotId) -> &'a str, add_site: fn(&mut Self, Site) -> SiteId,
        site: fn(&Self, SiteId) -> Site, inline_chain: fn(&'a Self, SiteId) -> _,
        add_routine: fn(&mut Self, Routine) -> RoutineId,
        routine: fn(&'a Self, RoutineId) -> &'a Routine,
        add_file: fn(&mut Self, SourceFile) -> FileId, file: fn(&'a Self, FileId) -> &'a SourceFile,
        files: fn(&'a Self) -> &'a [SourceFile], rename_file: fn(&mut Self, FileId, String),
    }
    Slot { name: fn(&'a Self) -> &'a str }
    SlotId { second: fn(Self) -> Self }
    Stop {
        error: fn(String) -> Self, unavailable: fn(String) -> Self, help: fn(Self, String) -> Self,
        misspelt: fn(Self, &str, Vec<String>) -> Self, reason: fn(&'a Self) -> &'a Reason,
    }
    Enumerable {
        len: fn(Self) -> usize, is_empty: fn(Self) -> bool, items: fn(Self) -> Items,
        to_list: fn(Self, &mut Machine) -> kerbo_runtime::stop::Result<List>,
    }
    Queue { SAVED_AS: &'a str, new: fn(&mut Heap, Vec<Value>) -> Self }
    kerbo_runtime::structures::collections::range::Range {
        SAVED_AS: &'a str, new: fn(f64, f64, f64) -> kerbo_runtime::stop::Result<Self>,
    }
    UniqueSet { SAVED_AS: &'a str, new: fn(&mut Heap, Vec<Value>) -> Self, iter: fn(&'a Self) -> _ }
    Stack { SAVED_AS: &'a str, new: fn(&mut Heap, Vec<Value>) -> Self }
    Colour {
        RGBA_SAVED_AS: &'a str, HSVA_SAVED_AS: &'a str, rgba: fn([f64; 4]) -> Self,
        hsva: fn([f64; 4]) -> Self, components: fn(&Self) -> [f64; 4], html: fn(&Self) -> String,
    }
    Direction {
        SAVED_AS: &'a str, from_euler: fn(Vec3) -> Self, along: fn(Vec3) -> Self,
        angles: fn(&Self) -> Vec3,
    }
    PidLoop {
        SAVED_AS: &'a str, new: fn([f64; 3], f64, f64) -> Self, reset: fn(&Self),
        update: fn(&Self, f64, f64) -> f64,
    }
    Fields<'a> { text: fn(&'a Self, &str) -> kerbo_runtime::stop::Result<&'a str> }
    Record {
        of_fields: fn(&'static str, Vec<(&'static str, Field)>) -> Self,
        of_numbers: fn(&'static str, Vec<(&'static str, f64)>) -> Self,
        of_items: fn(&'static str, &'static str, std::vec::IntoIter<Value>) -> Self,
        titled: fn(Self, &'static str) -> Self, of_number: fn(f64) -> Self,
        of: fn(Value) -> Option<Self>,
    }
    Patterns { matches: fn(&mut Self, &str, &str) -> kerbo_runtime::stop::Result<bool> }
    Time<true> {
        SAVED_AS: &'static str, FIELD: &'static str, new: fn(f64) -> Self,
        seconds: fn(&Self) -> f64,
    }
    Tag { SHIFT: u32, bits: fn(Self) -> u64 }
    Value {
        as_delegate: fn(Self) -> Option<Delegate>, as_lexicon: fn(Self) -> Option<Lexicon>,
        as_list: fn(Self) -> Option<List>, as_structure: fn(&'a Self) -> Option<&'a dyn Structure>,
        downcast: fn(Self) -> Option<Gc<Counter>>, as_text: fn(Self) -> Option<Text>,
        as_vector: fn(Self) -> Option<Vector>, class: fn(Self) -> &'static Class, ZERO: Self,
        FALSE: Self, TRUE: Self, ABSENT: Self, UNLOCKED: Self, ADDRESS_MASK: u64,
        number: fn(f64) -> Self, boolean: fn(bool) -> Self, if_finite: fn(f64) -> Option<Self>,
        counter: fn(u32) -> Self, as_counter: fn(Self) -> u32, bits: fn(Self) -> u64,
        is_number: fn(Self) -> bool, is_present: fn(Self) -> bool, has_tag: fn(Self, Tag) -> bool,
        as_number: fn(Self) -> Option<f64>, as_float: fn(Self) -> f64,
        as_boolean: fn(Self) -> Option<bool>,
    }
}

traits! {
    Cache { Send }
    Helper { Clone, Copy, Debug, Eq, PartialEq, Send, Sync }
    MathHelper { Clone, Copy, Debug, Eq, Hash, PartialEq, Send, Sync }
    kerbo_runtime::abi::Place { Clone, Copy, Debug, Default, Send, Sync }
    Returned { Send, Sync }
    ComputerOptions { Default }
    Boot { Default, Send, Sync }
    Config { Send, Structure, Sync }
    KeptSettings { Default, Send, Sync }
    Item { Clone, Deref, Structure }
    Location { Clone, Display }
    kerbo_runtime::computer::files::Path {
        Clone, Debug, Display, Eq, Hash, PartialEq, Send, Structure, Sync,
    }
    VolumeId { Clone, Debug, Display, Eq, Hash, PartialEq, Send, Sync }
    FileContent { Structure }
    VolumeValue { Structure }
    Listing { Send, Sync }
    Keyboard { Send }
    Size { Clone, Copy, Debug, Eq, PartialEq, Send, Sync }
    Transcript { Default, Send, Sync }
    Version { Send, Structure, Sync }
    Flight { Default }
    FlightOptions { Default }
    Scene<'a> { Deref }
    Kept { Default }
    RawControl { Send, Structure, Sync }
    kerbo_runtime::flight::controls::steering_manager::SteeringManager { Send, Structure, Sync }
    TimeWarp { Send, Structure, Sync }
    Game { Default }
    Kerbal { Clone, Copy, FromValue, Hash, PartialEq, Send, Structure, Sync }
    Career { Send, Structure, Sync }
    Kuniverse { Send, Structure, Sync }
    Power { Clone, Copy, Eq, PartialEq, Send, Sync }
    Processors { Default }
    kerbo_runtime::flight::game::ranges::Range { Clone, Copy, FromValue, Send, Structure, Sync }
    Ranges { Clone, Copy, FromValue, Send, Structure, Sync }
    Waypoint { Clone, Send, Structure, Sync }
    Module { Clone, Copy, FromValue, Hash, PartialEq, Send, Structure, Sync }
    PartValue { Clone, Copy, Hash, PartialEq, Send, Structure, Sync }
    Propellant { Send, Structure, Sync }
    By { Clone, Copy, Eq, PartialEq, Send, Sync }
    Scope { Clone, Copy, Send, Sync }
    Address { Clone, Copy, Eq, Hash, Ord, PartialEq, PartialOrd, Send, Sync }
    Mailboxes { Default }
    Connection { Clone, Copy, FromValue, Send, Structure, Sync }
    Inbox { Clone, Copy, FromValue, Send, Structure, Sync }
    Message { Clone, Structure }
    kerbo_runtime::flight::record::Sample { Clone, Debug, Send, Serialize, Sync }
    kerbo_runtime::flight::space::body::Atmosphere { Clone, Copy, FromValue, Send, Structure, Sync }
    GeoCoordinates { Clone, Copy, FromValue, Send, Structure, Sync }
    kerbo_runtime::flight::space::node::Node { Send, Structure }
    Eta { Clone, Copy, FromValue, Send, Structure, Sync }
    OrbitValue { Clone, Copy, Send, Structure, Sync }
    Marker { Clone, Copy, Send, Sync }
    Orbitable { Clone, Copy, Eq, FromValue, PartialEq, Send, Sync }
    Velocities { Clone, Copy, FromValue, Send, Structure, Sync }
    Whereabouts { Send, Sync }
    Bounds { Send, Structure }
    kerbo_runtime::flight::vessel::elements::Element { Send, Structure }
    Altitude { Send, Structure, Sync }
    Sensor { Clone, Copy, Eq, PartialEq, Send, Sync }
    Sensors { Clone, Copy, FromValue, Send, Structure, Sync }
    AggregateResource { Structure }
    TankValue { Clone, Copy, FromValue, Send, Structure, Sync }
    DeltaV { Clone, Copy, FromValue, Send, Structure, Sync }
    Stage { Send, Structure, Sync }
    Pumps { Default, Watcher }
    Transfer { Structure }
    Delegate { Clone, Copy, FromValue, IntoValue }
    Frame { Clone, Copy }
    Gc<Counter> { Clone, Copy, Deref, FromValue, IntoValue }
    HeapOptions { Clone, Copy, Debug, Default, Send, Sync }
    Lexicon { Clone, Copy, FromValue, IntoValue }
    List { Clone, Copy, FromValue, IntoValue }
    Matching { Clone, Copy, Debug, Eq, PartialEq, Send, Sync }
    Text { Clone, Copy, Display, FromValue, IntoValue }
    Tracer { Send, Sync }
    Vector { Clone, Copy, FromValue, IntoValue }
    kerbo_runtime::heap::layout::Kind { Clone, Copy, Debug, Eq, PartialEq, Send, Sync }
    Gesture { Clone, Debug, PartialEq, Send, Sync }
    kerbo_runtime::interface::Interface { Default }
    kerbo_runtime::library::Arguments<'a> { Clone, Copy, Send, Sync }
    Arity { Clone, Copy, Debug, Eq, PartialEq, Send, Sync }
    Builtin { Clone, Copy, Debug, Send, Sync }
    Class { Debug, PartialEq, Send, Sync }
    Effect { Clone, Copy, Debug, Eq, PartialEq, Send, Sync }
    Form { Clone, Copy, Debug, Eq, PartialEq, Send, Sync }
    Parameter { Clone, Copy, Debug, Send, Sync }
    kerbo_runtime::library::Status { Clone, Copy, Debug, Eq, PartialEq, Send, Sync }
    Type { Clone, Copy, Debug, Send, Sync }
    kerbo_runtime::library::api::Entry { Clone, Copy, Debug, Send, Sync }
    kerbo_runtime::library::api::Kind { Clone, Copy, Debug, Eq, PartialEq, Send, Sync }
    Control { Clone, Copy, Debug, Eq, PartialEq, Send, Sync }
    Costs { Clone, Copy, Default, Send, Sync }
    Failure { Clone, Debug, From<Stop>, Send, Sync }
    Meter { Default, Send, Sync }
    Options { Default }
    Priority { Clone, Copy, Debug, Default, Eq, Ord, PartialEq, PartialOrd, Send, Sync }
    Progress { Send, Sync }
    RegisterStack { Default, Send }
    Script { Clone, Debug, Send, Sync }
    Settings { Clone, Copy, Debug, Default, Send, Sync }
    Operator { Clone, Copy, Debug, Eq, Hash, PartialEq, Send, Sync }
    FileId { Clone, Copy, Debug, Deserialize<'a>, Eq, Hash, PartialEq, Send, Serialize, Sync }
    Program { Clone, Debug, Default, Deserialize<'a>, Send, Serialize, Sync }
    Routine { Clone, Debug, Deserialize<'a>, Send, Serialize, Sync }
    RoutineId { Clone, Copy, Debug, Deserialize<'a>, Eq, Hash, PartialEq, Send, Serialize, Sync }
    Site { Clone, Copy, Debug, Deserialize<'a>, Eq, PartialEq, Send, Serialize, Sync }
    SiteId {
        Clone, Copy, Debug, Default, Deserialize<'a>, Eq, Hash, PartialEq, Send, Serialize, Sync,
    }
    Slot { Clone, Debug, Deserialize<'a>, Display, Eq, Hash, PartialEq, Send, Serialize, Sync }
    SlotId {
        Clone, Copy, Debug, Deserialize<'a>, Eq, Hash, Ord, PartialEq, PartialOrd, Send, Serialize,
        Sync,
    }
    SourceFile { Clone, Debug, Deserialize<'a>, Send, Serialize, Sync }
    Hint { Clone, Debug, PartialEq, Send, Sync }
    Reason { Clone, Debug, PartialEq, Send, Sync }
    Stop { Clone, Debug, From<Reason>, PartialEq, Send, Sync }
    Enumerable { Clone, Copy, FromValue }
    Items { Iterator, Walk }
    Queue { Structure }
    kerbo_runtime::structures::collections::range::Range { Send, Structure, Sync }
    UniqueSet { Structure }
    Stack { Structure }
    Colour { Clone, Send, Structure }
    Direction { Clone, Copy, From<Quat>, Send, Structure, Sync }
    kerbo_runtime::structures::iterator::Iterator { Structure }
    Constants { Send, Structure, Sync }
    PidLoop { Default, Send, Structure }
    kerbo_runtime::structures::pid::Sample { Clone, Copy, Default, Send, Sync }
    kerbo_runtime::structures::serial::Content { Send, Sync }
    Field { Send, Sync }
    Fields<'a> { Send, Sync }
    Record { Send, Sync }
    Patterns { Default, Send, Sync }
    GivenAs { Clone, Copy, Eq, PartialEq, Send, Sync }
    Seconds { Clone, Copy, FromValue, Send, Sync }
    Time<true> { Send, Structure }
    Tag { Clone, Copy, Debug, Eq, Hash, PartialEq, Send, Sync }
    Value {
        Clone, Copy, Debug, Eq, From<Delegate>, From<Enumerable>, From<Lexicon>, From<List>,
        From<Text>, From<Vector>, FromValue, Hash, IntoValue, PartialEq, Send, Sync,
    }
}
