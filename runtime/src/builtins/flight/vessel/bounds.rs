//! Bounding boxes. One that a vessel or part gave moves with it, until its origin or facing is set.

use std::cell::Cell;

use kerbo_physics::{Part, PartId, Vessel};

use crate::builtins::flight::{Scene, structure};
use crate::builtins::prelude::*;
use crate::builtins::structures::direction::Direction;

functions! { pub FUNCTIONS: Local, |machine| {
    /// A box with this origin and facing, and these two corners in its own axes.
    "bounds"(origin: Vec3, facing: Gc<Direction>, lowest: Vec3, highest: Vec3) -> Bounds =>
        Bounds::new(Origin::Fixed(origin), Facing::Fixed(facing.rotation), (lowest, highest));
}}

#[derive(Clone, Copy, Trace)]
enum Origin {
    Fixed(Vec3),
    Part(PartId),
}

#[derive(Clone, Copy, Trace)]
enum Facing {
    Fixed(Quat),
    Part(PartId),
    /// That of the vessel which this part is on.
    VesselOf(PartId),
}

#[derive(Trace)]
pub struct Bounds {
    origin: Cell<Origin>,
    facing: Cell<Facing>,
    lowest: Cell<Vec3>,
    highest: Cell<Vec3>,
}

impl Bounds {
    fn new(origin: Origin, facing: Facing, (lowest, highest): (Vec3, Vec3)) -> Self {
        Self {
            origin: origin.into(),
            facing: facing.into(),
            lowest: lowest.into(),
            highest: highest.into(),
        }
    }

    pub fn of_vessel(vessel: &Vessel) -> Self {
        let (root, (lowest, highest)) = (&vessel.parts()[0], vessel.hull().corners());
        Self::new(
            Origin::Part(root.id),
            Facing::VesselOf(root.id),
            (lowest - root.position, highest - root.position),
        )
    }

    pub fn of_part(vessel: &Vessel, part: &Part) -> Self {
        let origin = part.facing().inverse() * part.position;
        let corners = vessel
            .parts()
            .index_of(part.id)
            .and_then(|index| vessel.hull().part_corners(index, part.facing()));
        let (lowest, highest) = corners.unwrap_or((origin, origin));
        Self::new(
            Origin::Part(part.id),
            Facing::Part(part.id),
            (lowest - origin, highest - origin),
        )
    }

    fn origin(&self, scene: &Scene) -> Result<Vec3> {
        match self.origin.get() {
            Origin::Fixed(origin) => Ok(origin),
            Origin::Part(id) => scene
                .mounted(id)
                .map(|(vessel, part)| scene.position_on(vessel, part.position)),
        }
    }

    fn facing(&self, scene: &Scene) -> Result<Quat> {
        match self.facing.get() {
            Facing::Fixed(facing) => Ok(facing),
            Facing::Part(id) => scene
                .mounted(id)
                .map(|(vessel, part)| scene.raw_rotation(vessel.facing() * part.facing())),
            Facing::VesselOf(id) => Ok(scene.raw_rotation(scene.mounted(id)?.0.facing())),
        }
    }

    /// A point of the box as a script's position.
    fn absolute(&self, scene: &Scene, point: Vec3) -> Result<Vec3> {
        Ok(self.origin(scene)? + self.facing(scene)? * point)
    }

    fn centre(&self) -> Vec3 {
        (self.lowest.get() + self.highest.get()) / 2.0
    }

    fn size(&self) -> Vec3 {
        self.highest.get() - self.lowest.get()
    }

    fn resize(&self, size: Vec3) {
        let centre = self.centre();
        self.lowest.set(centre - size / 2.0);
        self.highest.set(centre + size / 2.0);
    }

    fn furthest_corner(&self, scene: &Scene, ray: Vec3) -> Result<Vec3> {
        let sides =
            (self.facing(scene)?.inverse() * ray).map(|along| if along > 0.0 { 0.5 } else { -0.5 });
        self.absolute(scene, self.centre() + self.size().scale(sides))
    }

    /// The altitude of the lowest corner, and that of the ground under it.
    fn bottom(&self, scene: &Scene) -> Result<(f64, f64)> {
        let body = scene.ship().body();
        let corner = scene.offset_from(
            body,
            self.furthest_corner(scene, -scene.raw(scene.ship().up()))?,
        );
        let ground = scene
            .terrain()
            .ground(body, body.rotation(scene.time()).inverse() * corner);
        Ok((corner.length() - body.radius, ground.height))
    }
}

structure! { Bounds: BOUNDS,
    fn describe(&self, machine: &mut Machine, this: Value) -> Result<String> {
        let mut shown = Vec::new();
        for name in ["absorigin", "facing", "relmin", "relmax"] {
            let value = crate::vm::ops::get_suffix_named(machine, this, name)?;
            shown.push(format!("{} = {}", name.to_uppercase(), machine.describe(value)?));
        }
        Ok(format!("Bounds: {}", shown.join(", ")))
    }
}

class! {
    /// A box round a vessel or part.
    pub BOUNDS = "Bounds": STRUCTURE, |machine, this: Gc<Bounds>| {
        /// The position of its origin.
        "absorigin" -> Vec3 => this.origin(&machine.scene()?)?,
            set(origin: Vec3) => this.origin.set(Origin::Fixed(origin));
        /// The rotation of its axes.
        "facing" -> Direction => Direction::from(this.facing(&machine.scene()?)?),
            set(facing: Gc<Direction>) => this.facing.set(Facing::Fixed(facing.rotation));
        /// Its lowest corner, in its own axes.
        "relmin" -> Vec3 => this.lowest.get(), set(corner: Vec3) => this.lowest.set(corner);
        /// Its highest corner, in its own axes.
        "relmax" -> Vec3 => this.highest.get(), set(corner: Vec3) => this.highest.set(corner);
        /// Its centre, in its own axes.
        "relcenter"() -> Vec3 => this.centre();
        /// The position of its lowest corner.
        "absmin"() -> Vec3 => this.absolute(&machine.scene()?, this.lowest.get())?;
        /// The position of its highest corner.
        "absmax"() -> Vec3 => this.absolute(&machine.scene()?, this.highest.get())?;
        /// The position of its centre.
        "abscenter"() -> Vec3 => this.absolute(&machine.scene()?, this.centre())?;
        /// From corner to corner.
        "size" -> Vec3 => this.size(), set(size: Vec3) => this.resize(size);
        /// From its centre to a corner.
        "extents" -> Vec3 => this.size() / 2.0, set(extents: Vec3) => this.resize(extents * 2.0);
        /// The position of the corner that is furthest along a vector.
        "furthestcorner"(ray: Vec3) -> Vec3 => this.furthest_corner(&machine.scene()?, ray)?;
        /// The height of its bottom corner above sea level.
        "bottomalt"() -> f64 => this.bottom(&machine.scene()?)?.0;
        /// The height of its bottom corner above the ground.
        "bottomaltradar"() -> f64 => this.bottom(&machine.scene()?).map(|(altitude, ground)| altitude - ground)?;
    }
}
