//! Clears.

use super::Context;
use crate::base::error::{Result, call, ensure};
use crate::frame::{Action, Clear, Step};
use crate::state::RenderState;
use crate::types::{ClearFlags, Color, Rect, srgb_encode};

/// # Clears
impl Context {
    /// Fills the viewport, cropped to the scissor rectangle if that is enabled. Write masks are
    /// ignored, and [`RenderState::SRGB_WRITE_ENABLE`] is honoured.
    ///
    /// # Errors
    /// If depth or stencil is named and the target has none.
    #[doc(alias = "Clear")]
    pub fn clear(
        &mut self,
        flags: ClearFlags,
        color: Color,
        depth: f32,
        stencil: u32,
    ) -> Result<()> {
        self.clear_rects(&[self.state.target_info().rect()], flags, color, depth, stencil)
    }

    /// As [`Context::clear`], but only inside these rectangles.
    pub fn clear_rects(
        &mut self,
        rects: &[Rect],
        flags: ClearFlags,
        color: Color,
        depth: f32,
        stencil: u32,
    ) -> Result<()> {
        let (target, mut flags) = (self.state.target_info(), flags & ClearFlags::all());
        call("Clear", || {
            let needs_depth = flags.intersects(ClearFlags::ZBUFFER | ClearFlags::STENCIL);
            let is_bound = target.has_depth || self.depth_surface().is_some();
            ensure(is_bound || !needs_depth, "the target has no depth or stencil buffer")?;
            self.journal.check_room(rects.len() as u64 * size_of::<Step>() as u64)
        })?;
        self.refresh_textures();
        flags.set(ClearFlags::ZBUFFER, flags.contains(ClearFlags::ZBUFFER) && target.has_depth);
        flags.set(
            ClearFlags::STENCIL,
            flags.contains(ClearFlags::STENCIL) && self.state.has_stencil(),
        );
        let mut color = color.to_vec4();
        if self.state.get(RenderState::SRGB_WRITE_ENABLE) {
            color = srgb_encode(color);
        }
        let color = Color::from_vec4(if target.has_alpha { color } else { color.with_w(1.0) });
        let depth = if depth.is_nan() { 0.0 } else { depth.clamp(0.0, 1.0) };
        let crop = self.state.crop();
        for rect in rects.iter().map(|rect| rect.intersect(crop)) {
            if !rect.is_empty() && !flags.is_empty() {
                let clear = Clear { rect, flags, color, depth, stencil: stencil as u8 };
                self.journal.push_step(&self.state, Action::Clear(clear));
            }
        }
        Ok(())
    }
}
