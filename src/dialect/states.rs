//! Raw setters and getters of states.

use glam::{Mat4, Vec4};

use super::Dialect::{D3d7, D3d8, D3d9, Mobile};
use super::routes::Route;
use super::spare::NO_EFFECT;
use super::{Place, RawDevice, Table};
use crate::base::error::{Checked, Result, call, check_index};
use crate::base::limits::CLIP_PLANES;
use crate::sdk::d3d8::D3DRS_ZBIAS;
use crate::state::{Change, RenderState};
use crate::types::{Light, LightType, Material, Matrix, Rect};

impl Place {
    /// The assignment of a value to this slot. Render states take no stage.
    #[inline]
    pub(super) fn change(self, stage: u8, value: u32) -> Change {
        match self {
            Self(Table::Render, state) => Change::Render { state, value },
            Self(Table::Stage, state) => Change::Stage { stage, state, value },
            Self(Table::Sampler, state) => Change::Sampler { stage, state, value },
        }
    }
}

/// # States
///
/// Float states travel as their bits: see [`f32::to_bits`].
impl RawDevice {
    #[inline]
    pub(super) fn store(&mut self, place: Place, stage: u8, value: u32) {
        self.context.set(place.change(stage, value));
    }

    pub(super) fn stored(&self, Place(table, slot): Place, stage: u8) -> u32 {
        let (state, stage) = (&self.context.state, usize::from(stage));
        let slots: &[u32] = match table {
            Table::Render => &state.render,
            Table::Stage => &state.stages[stage],
            Table::Sampler => &state.samplers[stage],
        };
        slots[usize::from(slot)]
    }

    #[inline(always)]
    fn set_state(&mut self, table: Table, stage: u32, number: u32, value: u32) -> Checked {
        let dialect = self.dialect;
        let (Ok(stage), Some(route)) =
            (dialect.check_stage(stage), self.routes.find(table, number))
        else {
            return self.set_spare_state(table, stage, number, value);
        };
        self.check_value(table, route, value)?;
        if matches!(dialect, D3d7 | D3d8) && (table, number) == (Table::Render, D3DRS_ZBIAS) {
            // Larger is nearer, in steps of a 16-bit depth buffer.
            self.context.set_render_state(RenderState::DEPTH_BIAS, 0.0 - value as f32 / 65535.0);
        }
        if dialect == D3d7 {
            return self.set_direct3d7_state(route.place, stage, value);
        }
        self.store(route.place, stage, value);
        Ok(())
    }

    /// The desktop's runtimes never looked at a value.
    #[inline]
    pub(super) fn check_value(&mut self, table: Table, route: &Route, value: u32) -> Checked {
        let dialect = self.dialect;
        match route.lacking_name(value) {
            Some(name) if dialect == Mobile => return Err(dialect.lacks(name)),
            Some(name) => self.context.let_pass(
                table.setter(),
                value,
                || dialect.lacks(name),
                "it acts as in Direct3D 9",
            ),
            None => {}
        }
        Ok(())
    }

    fn state(&self, table: Table, stage: u32, number: u32) -> Checked<u32> {
        let (Ok(stage), Some(&Route { place, .. })) =
            (self.dialect.check_stage(stage), self.routes.find(table, number))
        else {
            return self.spare_state(table, stage, number);
        };
        if self.dialect == D3d7 {
            self.direct3d7_state(place, stage)
        } else {
            Ok(self.stored(place, stage))
        }
    }

    /// Sets a render state.
    #[doc(alias = "SetRenderState")]
    pub fn set_render_state(&mut self, state: u32, value: u32) -> Result<()> {
        call("SetRenderState", || self.set_state(Table::Render, 0, state, value))
    }

    /// A render state, as it was set.
    #[doc(alias = "GetRenderState")]
    pub fn render_state(&self, state: u32) -> Result<u32> {
        call("GetRenderState", || self.state(Table::Render, 0, state))
    }

    /// Sets a texture stage state. Before Direct3D 9, the sampler states are among these.
    #[doc(alias = "SetTextureStageState")]
    pub fn set_texture_stage_state(&mut self, stage: u32, state: u32, value: u32) -> Result<()> {
        call("SetTextureStageState", || self.set_state(Table::Stage, stage, state, value))
    }

    /// A texture stage state, as it was set.
    #[doc(alias = "GetTextureStageState")]
    pub fn texture_stage_state(&self, stage: u32, state: u32) -> Result<u32> {
        call("GetTextureStageState", || self.state(Table::Stage, stage, state))
    }

    /// Sets a sampler state, in Direct3D 9.
    #[doc(alias = "SetSamplerState")]
    pub fn set_sampler_state(&mut self, stage: u32, state: u32, value: u32) -> Result<()> {
        call("SetSamplerState", || self.set_state(Table::Sampler, stage, state, value))
    }

    /// A sampler state, as it was set.
    #[doc(alias = "GetSamplerState")]
    pub fn sampler_state(&self, stage: u32, state: u32) -> Result<u32> {
        call("GetSamplerState", || self.state(Table::Sampler, stage, state))
    }

    /// A matrix that the dialect lacks is let pass, except in Mobile.
    #[cold]
    fn set_unknown_transform(&mut self, call_name: &'static str, number: u32) -> Result<()> {
        let cause = self.dialect.lacks(format_args!("transform {number}"));
        if self.dialect == Mobile {
            return Err(cause.in_call(call_name));
        }
        self.context.let_pass(call_name, number, || cause, NO_EFFECT);
        Ok(())
    }

    /// Sets a matrix.
    #[doc(alias = "SetTransform")]
    #[inline]
    pub fn set_transform(&mut self, transform: u32, matrix: impl Into<Matrix>) -> Result<()> {
        match self.dialect.transform(transform) {
            Some(known) => self.context.set_transform(known, matrix),
            None => self.set_unknown_transform("SetTransform", transform),
        }
    }

    /// A matrix, as the rows of a `D3DMATRIX`.
    #[doc(alias = "GetTransform")]
    pub fn transform(&self, transform: u32) -> Result<[[f32; 4]; 4]> {
        let known = self.dialect.transform(transform).ok_or_else(|| {
            self.dialect.lacks(format_args!("transform {transform}")).in_call("GetTransform")
        })?;
        Ok(self.context.transform(known)?.to_cols_array_2d())
    }

    /// Makes a matrix apply `matrix` first, and then what it did before. It acts at once, also while a
    /// state block is being recorded, and is not recorded.
    #[doc(alias = "MultiplyTransform")]
    pub fn multiply_transform(&mut self, transform: u32, matrix: impl Into<Matrix>) -> Result<()> {
        let Some(known) = self.dialect.transform(transform) else {
            return self.set_unknown_transform("MultiplyTransform", transform);
        };
        let product: Mat4 = self.context.transform(known)? * matrix.into().0;
        self.context.apply(Change::Transform(known.0, product));
        Ok(())
    }

    /// As [`Context::set_material`](crate::Context::set_material). Mobile has no emissive colour.
    #[doc(alias = "SetMaterial")]
    pub fn set_material(&mut self, material: &Material) -> Result<()> {
        if self.dialect == Mobile && material.emissive != [0.0; 4] {
            return Err(self.dialect.lacks("emissive colour").in_call("SetMaterial"));
        }
        self.context.set_material(material);
        Ok(())
    }

    /// As [`Context::set_light`](crate::Context::set_light). Mobile has no spot lights.
    #[doc(alias = "SetLight")]
    pub fn set_light(&mut self, index: u32, light: &Light) -> Result<()> {
        if self.dialect == Mobile && light.kind == LightType::Spot {
            return Err(self.dialect.lacks(light.kind).in_call("SetLight"));
        }
        self.context.set_light(index, light)
    }

    /// As [`Context::enable_light`](crate::Context::enable_light).
    #[doc(alias = "LightEnable")]
    pub fn light_enable(&mut self, index: u32, enable: bool) -> Result<()> {
        self.context.enable_light(index, enable)
    }

    /// As [`Context::set_clip_plane`](crate::Context::set_clip_plane). Mobile has none.
    /// An index past the last plane names the last.
    #[doc(alias = "SetClipPlane")]
    pub fn set_clip_plane(&mut self, index: u32, plane: impl Into<Vec4>) -> Result<()> {
        call("SetClipPlane", || self.dialect.require(&[D3d9, D3d8, D3d7], "clip planes"))?;
        if let Err(cause) = check_index("the plane", index, CLIP_PLANES) {
            self.context.let_pass("SetClipPlane", index, || cause, "the last plane is set");
        }
        self.context.set_clip_plane(index.min(CLIP_PLANES as u32 - 1), plane)
    }

    /// A clip plane. An index past the last names the last.
    #[doc(alias = "GetClipPlane")]
    pub fn clip_plane(&self, index: u32) -> Result<Vec4> {
        self.context.clip_plane(index.min(CLIP_PLANES as u32 - 1))
    }

    /// As [`Context::set_scissor_rect`](crate::Context::set_scissor_rect), in Direct3D 9.
    #[doc(alias = "SetScissorRect")]
    pub fn set_scissor_rect(&mut self, rect: Rect) -> Result<()> {
        call("SetScissorRect", || self.dialect.require(&[D3d9], "scissor rectangle"))?;
        self.context.set_scissor_rect(rect);
        Ok(())
    }
}
