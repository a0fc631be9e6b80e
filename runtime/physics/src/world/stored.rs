//! A world that was under way before the run began: in the game's save, or in a checkpoint.

use std::collections::{BTreeMap, HashSet};

use super::{LAST_STEP, World};
use crate::assembly::{Assembly, StoredFiles};
use crate::config::{ConfigNode, Fields, LoadError};
use crate::design::{MOST_PARTS, MOST_STAGES, SUPPLIED_DISK, too_many_parts};
use crate::parts::Origin;
use crate::solar_system::{BodyId, Terrain};
use crate::vessel::{Progress, Vessel, VesselId};

/// Ids beyond this could overflow when more vessels are made.
const LAST_ID: u32 = u32::MAX / 2;

impl World {
    /// The id that the first part of the next vessel will have.
    pub(crate) fn next_part_id(&self) -> u32 {
        self.parts_made
    }

    /// Adds a vessel of a save, whose parts are numbered from [`World::next_part_id`].
    pub(crate) fn resume(
        &mut self,
        name: String,
        parts: Assembly,
        body: BodyId,
        progress: Progress,
    ) -> &mut Vessel {
        let mut vessel = self.enlist(name, parts, body);
        vessel.resume(progress, &self.terrain);
        self.vessels.push_mut(vessel)
    }

    /// Makes a vessel of a stored world the active one, and gives it a processor if it has none.
    /// The ground is then made to meet each vessel that stands on it.
    #[doc(hidden)]
    pub fn begin_with(&mut self, id: VesselId) {
        let Some(index) = self.index_of(id) else {
            return;
        };
        self.switch_to(id);
        let vessel = &mut self.vessels[index];
        if vessel.parts().iter().all(|part| part.disk.is_none()) {
            vessel.edit_parts(|parts| parts[0].disk = Some(SUPPLIED_DISK));
        }
        let landmarks = self
            .vessels
            .iter()
            .filter(|vessel| vessel.category != "Debris");
        for vessel in [&self.vessels[index]].into_iter().chain(landmarks) {
            vessel.fit_ground(&mut self.terrain);
        }
        for vessel in &mut self.vessels {
            vessel.renew_coast(&self.terrain);
        }
    }

    /// Appends the world's values and blocks. Wrecks are left out.
    pub(crate) fn write(&self, text: &mut String) -> Result<(), LoadError> {
        let mut world = self.clone();
        world.exchange(&mut Fields::Writing(text))?;
        let mut carried = BTreeMap::new();
        for vessel in world
            .vessels
            .iter_mut()
            .filter(|vessel| !vessel.is_destroyed())
        {
            text.push_str("VESSEL {\n");
            let fields = &mut Fields::Writing(text);
            fields.value("id", &mut vessel.id.0)?;
            fields.value("body", &mut vessel.body())?;
            vessel.exchange(fields, &self.terrain)?;
            let parts = vessel.parts();
            parts.write(text)?;
            text.push_str("}\n");
            let files = (0..parts.len()).map(|index| &parts.details(index).file);
            carried.extend(
                files
                    .filter(|file| file.origin == Origin::Added)
                    .map(|file| (&file.kind.name, &*file.text)),
            );
        }
        text.extend(carried.into_values());
        Ok(())
    }

    /// Returns the world that [`World::write`] wrote, and its active vessel if that survived.
    pub(crate) fn read(
        block: &ConfigNode,
        terrain: Terrain,
    ) -> Result<(Self, Option<VesselId>), LoadError> {
        let mut world = Self::empty(0.0, terrain);
        block.required("step")?;
        let active = world.exchange(&mut Fields::Reading(block))?;
        let counts = [world.vessels_made, world.parts_made];
        if world.clock.step >= LAST_STEP || counts.iter().any(|&count| count > LAST_ID) {
            return Err(LoadError::new(
                block.line,
                "this world's step or counts are not sound",
            ));
        }
        world.first_step = world.clock.step;
        let mut files = StoredFiles::default();
        for part in block.blocks("PART") {
            files.add(part)?;
        }
        let mut part_ids = HashSet::new();
        for stored in block.blocks("VESSEL") {
            let vessel = world.read_vessel(stored, &mut files)?;
            let is_in_order = world.vessels.last().is_none_or(|last| last.id < vessel.id);
            let mut ids = vessel.parts().iter().map(|part| part.id);
            let has_own_parts = ids.all(|id| id.0 < world.parts_made && part_ids.insert(id));
            if !is_in_order || !has_own_parts || vessel.id.0 >= world.vessels_made {
                return Err(LoadError::new(
                    stored.line,
                    "the ids of this vessel or its parts are not sound",
                ));
            }
            world.vessels.push(vessel);
        }
        let index = world.index_of(active);
        world.active = index.unwrap_or_default();
        Ok((world, index.map(|_| active)))
    }

    fn read_vessel(
        &self,
        block: &ConfigNode,
        files: &mut StoredFiles,
    ) -> Result<Vessel, LoadError> {
        if let Some(excess) = block.blocks("PART").nth(MOST_PARTS) {
            return Err(too_many_parts(excess.line));
        }
        let fields = &mut Fields::Reading(block);
        let mut id = VesselId(0);
        let mut body = BodyId::KERBIN;
        fields.value("id", &mut id.0)?;
        fields.value("body", &mut body)?;
        let parts = Assembly::read(block, files, MOST_STAGES)?;
        let mut vessel = Vessel::new(id, String::new(), parts, self.clock, body);
        vessel.exchange(fields, &self.terrain)?;
        if vessel.stage_number() > MOST_STAGES + 1 {
            return Err(block.required("stage")?.unsound());
        }
        Ok(vessel)
    }

    /// Returns the id of the active vessel.
    fn exchange(&mut self, fields: &mut Fields) -> Result<VesselId, LoadError> {
        let mut active = self
            .vessels
            .get(self.active)
            .map_or(VesselId(0), |vessel| vessel.id);
        fields.within("time_of_step_zero", &mut self.clock.origin, -1e15, 1e15)?;
        fields.value("step", &mut self.clock.step)?;
        fields.value("active_vessel", &mut active.0)?;
        fields.value("axes_offset", &mut self.axes_offset)?;
        fields.value("vessels_made", &mut self.vessels_made)?;
        fields.value("parts_made", &mut self.parts_made)?;
        fields.value("kerbals_hired", &mut self.kerbals_hired)?;
        fields.value("ports_disengaged", &mut self.has_disengaged_ports)?;
        self.terrain.exchange(fields)?;
        Ok(active)
    }
}
