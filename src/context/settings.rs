//! Setters and getters of plain state.

use glam::{Mat4, Vec4};

use super::Context;
use crate::base::error::{Checked, Result, call, check_index, check_limit};
use crate::base::limits::{CLIP_PLANES, MAX_LIGHTS, STAGES};
use crate::state::{Change, RenderState, SamplerState, StageState};
use crate::types::*;

#[inline]
pub(crate) fn check_stage(stage: u32) -> Checked<usize> {
    check_index("stage", stage, STAGES)
}

#[inline]
fn check_transform(transform: Transform) -> Checked<Slot> {
    if let Slot::Texture(stage) = transform.0 {
        check_stage(stage)?;
    }
    Ok(transform.0)
}

/// # States
impl Context {
    /// Sets a render state.
    #[doc(alias = "SetRenderState")]
    #[inline]
    pub fn set_render_state<T: StateValue>(&mut self, state: RenderState<T>, value: T) {
        self.set(Change::Render { state: state.slot(), value: value.to_raw() });
    }

    /// What a render state acts as.
    #[doc(alias = "GetRenderState")]
    pub fn render_state<T: StateValue>(&self, state: RenderState<T>) -> T {
        self.state.get(state)
    }

    /// Sets a state of a texture stage.
    ///
    /// # Errors
    /// If the stage is above 7, as for every call that takes one.
    #[doc(alias = "SetTextureStageState")]
    #[inline]
    pub fn set_stage_state<T: StateValue>(
        &mut self,
        stage: u32,
        state: StageState<T>,
        value: T,
    ) -> Result<()> {
        let stage = call("SetTextureStageState", || check_stage(stage))? as u8;
        self.set(Change::Stage { stage, state: state.slot(), value: value.to_raw() });
        Ok(())
    }

    /// What a state of a texture stage acts as.
    #[doc(alias = "GetTextureStageState")]
    pub fn stage_state<T: StateValue>(&self, stage: u32, state: StageState<T>) -> Result<T> {
        call("GetTextureStageState", || Ok(self.state.stage(check_stage(stage)?, state)))
    }

    /// Sets a state of a stage's sampler.
    #[doc(alias = "SetSamplerState")]
    #[inline]
    pub fn set_sampler_state<T: StateValue>(
        &mut self,
        stage: u32,
        state: SamplerState<T>,
        value: T,
    ) -> Result<()> {
        let stage = call("SetSamplerState", || check_stage(stage))? as u8;
        self.set(Change::Sampler { stage, state: state.slot(), value: value.to_raw() });
        Ok(())
    }

    /// What a state of a stage's sampler acts as.
    #[doc(alias = "GetSamplerState")]
    pub fn sampler_state<T: StateValue>(&self, stage: u32, state: SamplerState<T>) -> Result<T> {
        call("GetSamplerState", || Ok(self.state.sampler(check_stage(stage)?, state)))
    }

    /// Sets a matrix, given as a [`glam::Mat4`] or as the rows of a `D3DMATRIX`.
    #[doc(alias = "SetTransform")]
    #[inline]
    pub fn set_transform(&mut self, transform: Transform, matrix: impl Into<Matrix>) -> Result<()> {
        let slot = call("SetTransform", || check_transform(transform))?;
        self.set(Change::Transform(slot, matrix.into().0));
        Ok(())
    }

    /// A matrix. [`Mat4::to_cols_array_2d`] gives the rows of its `D3DMATRIX`.
    #[doc(alias = "GetTransform")]
    pub fn transform(&self, transform: Transform) -> Result<Mat4> {
        call("GetTransform", || Ok(self.state.transform(check_transform(transform)?)))
    }

    /// Sets the material.
    #[doc(alias = "SetMaterial")]
    pub fn set_material(&mut self, material: &Material) {
        self.set(Change::Material(*material));
    }

    /// The material.
    #[doc(alias = "GetMaterial")]
    pub fn material(&self) -> Material {
        self.state.material
    }

    /// Describes the light at any index. It does not enable it.
    ///
    /// # Errors
    /// If that makes more than [`MAX_LIGHTS`].
    #[doc(alias = "SetLight")]
    pub fn set_light(&mut self, index: u32, light: &Light) -> Result<()> {
        call("SetLight", || self.check_light_room([index]))?;
        self.set(Change::Light(index, *light));
        Ok(())
    }

    /// The light at an index, if it was ever set or enabled.
    #[doc(alias = "GetLight")]
    pub fn light(&self, index: u32) -> Option<Light> {
        self.state.lights.get(&index).copied()
    }

    /// Turns a light on or off. Of the lights that are on, the first eight turned on shine.
    ///
    /// # Errors
    /// As [`Context::set_light`]: an index that was never set gets [`Light::default`].
    #[doc(alias = "LightEnable")]
    pub fn enable_light(&mut self, index: u32, enable: bool) -> Result<()> {
        call("LightEnable", || self.check_light_room([index]))?;
        self.set(Change::LightEnable(index, enable));
        Ok(())
    }

    /// Whether a light is on.
    #[doc(alias = "GetLightEnable")]
    pub fn is_light_enabled(&self, index: u32) -> bool {
        self.state.enabled_lights.contains(&index)
    }

    /// `indices` holds each index once.
    pub(super) fn check_light_room(&self, indices: impl IntoIterator<Item = u32>) -> Checked {
        let new =
            indices.into_iter().filter(|index| !self.state.lights.contains_key(index)).count();
        let recorded = self.recording.as_ref().map_or(0, |recording| recording.light_changes);
        check_limit(
            "the number of lights",
            (self.state.lights.len().max(recorded / 2) + new) as u64,
            MAX_LIGHTS,
        )
    }

    /// Sets a plane in world space. Where `plane · (x, y, z, 1)` is negative, nothing is drawn.
    ///
    /// # Errors
    /// If the index is above 5.
    #[doc(alias = "SetClipPlane")]
    pub fn set_clip_plane(&mut self, index: u32, plane: impl Into<Vec4>) -> Result<()> {
        let index = call("SetClipPlane", || check_index("the plane", index, CLIP_PLANES))?;
        self.set(Change::ClipPlane(index as u8, plane.into()));
        Ok(())
    }

    /// A clip plane.
    #[doc(alias = "GetClipPlane")]
    pub fn clip_plane(&self, index: u32) -> Result<Vec4> {
        call("GetClipPlane", || {
            Ok(self.state.clip_planes[check_index("the plane", index, CLIP_PLANES)?])
        })
    }

    /// Sets the viewport.
    #[doc(alias = "SetViewport")]
    pub fn set_viewport(&mut self, viewport: Viewport) {
        self.set(Change::Viewport(viewport));
    }

    /// The viewport.
    #[doc(alias = "GetViewport")]
    pub fn viewport(&self) -> Viewport {
        self.state.viewport
    }

    /// Sets the rectangle that [`RenderState::SCISSOR_TEST_ENABLE`] crops to.
    #[doc(alias = "SetScissorRect")]
    pub fn set_scissor_rect(&mut self, rect: Rect) {
        self.set(Change::Scissor(rect));
    }

    /// The scissor rectangle.
    #[doc(alias = "GetScissorRect")]
    pub fn scissor_rect(&self) -> Rect {
        self.state.scissor
    }

    /// Sets the quirks. State blocks and [`Context::reset`] leave them alone.
    pub fn set_quirks(&mut self, quirks: Quirks) {
        self.apply(Change::Quirks(quirks));
    }

    /// The quirks.
    pub fn quirks(&self) -> Quirks {
        self.state.quirks
    }

    /// Sets the vertex format by an FVF.
    ///
    /// # Errors
    /// As [`Fvf::declaration`].
    #[doc(alias = "SetFVF")]
    pub fn set_fvf(&mut self, fvf: Fvf) -> Result<()> {
        let declaration =
            call("SetFVF", || self.declarations.get(fvf.bits(), || fvf.checked_declaration()))?;
        self.set(Change::Declaration(Some(declaration)));
        Ok(())
    }

    /// The FVF, if the vertex format was set by one.
    #[doc(alias = "GetFVF")]
    pub fn fvf(&self) -> Option<Fvf> {
        self.vertex_declaration()?.fvf()
    }

    /// Sets the vertex format by a declaration.
    #[doc(alias = "SetVertexDeclaration")]
    pub fn set_vertex_declaration(&mut self, declaration: &VertexDeclaration) {
        self.set(Change::Declaration(Some(declaration.clone())));
    }

    /// The vertex format, however it was set.
    #[doc(alias = "GetVertexDeclaration")]
    pub fn vertex_declaration(&self) -> Option<&VertexDeclaration> {
        self.state.declaration.as_ref()
    }
}
