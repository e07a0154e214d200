//! States and textures that Direct3D took, and that never reach the fixed-function pipeline.

use foldhash::HashMap;

use super::{Dialect, RawDevice, Table};
use crate::base::error::{Checked, ErrorKind};
use crate::resource::Texture;
use crate::sdk::d3d9::D3DSAMP_DMAPOFFSET;
use crate::state::SAMPLER_STATES;

pub(super) const NO_EFFECT: &str = "it has no effect on the picture";

/// What reads back all the same. State blocks do not hold it.
#[derive(Default)]
pub(super) struct Spare {
    states: HashMap<(Table, u32, u32), u32>,
    pub textures: HashMap<u32, Texture>,
}

impl Dialect {
    /// Whether a sampler is one of those that only shaders and displacement maps read.
    pub(super) fn has_shader_sampler(self, sampler: u32) -> bool {
        matches!(self, Self::D3d9 | Self::Extended) && matches!(sampler, 8..16 | 256..=260)
    }

    /// Refuses a stage or a state that this dialect lacks, unless its Direct3D took any.
    fn tolerate(self, table: Table, cause: impl FnOnce() -> ErrorKind) -> Checked {
        match (self, table) {
            (Self::Mobile, _) | (Self::D3d7, Table::Render) => Err(cause()),
            (Self::D3d7 | Self::D3d8, Table::Sampler) => Err(cause()),
            _ => Ok(()),
        }
    }

    fn why_no_state(self, table: Table, stage: u32, number: u32) -> ErrorKind {
        self.check_stage(stage).err().unwrap_or_else(|| self.lacks_state(table, number))
    }
}

impl RawDevice {
    #[cold]
    pub(super) fn set_spare_state(
        &mut self,
        table: Table,
        stage: u32,
        number: u32,
        value: u32,
    ) -> Checked {
        let dialect = self.dialect;
        let cause = || dialect.why_no_state(table, stage, number);
        dialect.tolerate(table, cause)?;
        let culprit = if dialect.check_stage(stage).is_ok() { number } else { !stage };
        self.context.let_pass(table.setter(), culprit, cause, NO_EFFECT);
        let reads_back = match table {
            Table::Render => number < 256,
            Table::Stage => false,
            Table::Sampler => dialect.has_shader_sampler(stage) && number <= D3DSAMP_DMAPOFFSET,
        };
        if reads_back && !self.context.is_recording() {
            self.spare.states.insert((table, stage, number), value);
        }
        Ok(())
    }

    pub(super) fn spare_state(&self, table: Table, stage: u32, number: u32) -> Checked<u32> {
        self.dialect.tolerate(table, || self.dialect.why_no_state(table, stage, number))?;
        let info = SAMPLER_STATES.iter().find(|it| table == Table::Sampler && it.number == number);
        let set = self.spare.states.get(&(table, stage, number)).copied();
        Ok(set.or(info.map(|info| info.default)).unwrap_or(0))
    }

    #[cold]
    pub(super) fn set_spare_texture(
        &mut self,
        stage: u32,
        texture: Option<&Texture>,
        cause: ErrorKind,
    ) -> Checked {
        self.dialect.tolerate(Table::Stage, || cause.clone())?;
        texture.map_or(Ok(()), |texture| self.context.check_owns(texture))?;
        self.context.let_pass("SetTexture", stage, || cause, NO_EFFECT);
        if self.dialect.has_shader_sampler(stage) && !self.context.is_recording() {
            match texture {
                Some(texture) => self.spare.textures.insert(stage, texture.clone()),
                None => self.spare.textures.remove(&stage),
            };
        }
        Ok(())
    }
}
