//! Making a scene's calls, through the public API.

use std::ops::Range;

use foldhash::HashMap;

use super::call::{Call, NewTexture, Slot};
use super::surfaces::Surfaces;
use super::{Header, Scene, SceneError};
use crate::base::error::{Result, call};
use crate::context::StateBlock;
use crate::dialect::{RawDevice, Table};
use crate::frame::Frame;
use crate::resource::{CubeFace, IndexBuffer, Texture, TextureKind, TextureRegion, VertexBuffer};
use crate::types::{Indices, VertexDeclaration};

/// Plays a scene in two parts, as a benchmark does: what comes before `Frame`, and what follows.
///
/// Without a `Frame` line, the whole scene is the frame. Resources are made only once.
pub struct ScenePlayer<'a> {
    scene: &'a Scene,
    device: RawDevice,
    // The parser has checked that each slot is filled before it is read.
    textures: HashMap<Slot, Texture>,
    vertex_buffers: HashMap<Slot, VertexBuffer>,
    index_buffers: HashMap<Slot, IndexBuffer>,
    state_blocks: HashMap<Slot, StateBlock>,
    surfaces: Surfaces,
    declarations: HashMap<Slot, VertexDeclaration>,
    /// The calls before this one have been made at least once.
    played: usize,
}

impl Scene {
    /// A player with a new device.
    pub fn player(&self) -> Result<ScenePlayer<'_>, SceneError> {
        let Header { dialect, width, height, options, .. } = self.header;
        Ok(ScenePlayer {
            scene: self,
            device: RawDevice::with_options(dialect, width, height, options)
                .map_err(|error| SceneError::unplaced(&error).caused_by(error.kind().clone()))?,
            textures: HashMap::default(),
            vertex_buffers: HashMap::default(),
            index_buffers: HashMap::default(),
            state_blocks: HashMap::default(),
            surfaces: Surfaces::default(),
            declarations: HashMap::default(),
            played: 0,
        })
    }
}

impl ScenePlayer<'_> {
    /// Makes the calls before `Frame` that have not been made yet.
    ///
    /// # Errors
    /// At the first call that is refused.
    pub fn setup(&mut self) -> Result<Frame, SceneError> {
        self.play(self.played..self.scene.header.frame_start)
    }

    /// Makes every call after `Frame` anew, and first any of the set-up that is still to be made.
    ///
    /// # Errors
    /// At the first call that is refused.
    pub fn frame(&mut self) -> Result<Frame, SceneError> {
        self.play(self.played.min(self.scene.header.frame_start)..self.scene.calls.len())
    }

    pub(super) fn play(&mut self, calls: Range<usize>) -> Result<Frame, SceneError> {
        calls.into_iter().try_for_each(|index| self.step(index))?;
        Ok(self.device.finish_frame())
    }

    pub(super) fn oddity_count(&self) -> usize {
        self.device.context().oddity_count()
    }

    #[inline]
    pub(super) fn step(&mut self, index: usize) -> Result<(), SceneError> {
        self.make(&self.scene.calls[index].1, index < self.played)
            .map_err(|error| self.scene.error_at(index, &error).caused_by(error.kind().clone()))?;
        self.played = self.played.max(index + 1);
        Ok(())
    }

    #[inline]
    fn make(&mut self, scene_call: &Call, is_repeat: bool) -> Result<()> {
        let Self {
            device,
            textures,
            vertex_buffers,
            index_buffers,
            state_blocks,
            declarations,
            surfaces,
            ..
        } = self;
        let texture = |slot: &Option<Slot>| slot.map(|slot| &textures[&slot]);
        match scene_call {
            Call::SetState { table: Table::Render, state, value, .. } => {
                device.set_render_state(*state, *value)?
            }
            Call::SetState { table: Table::Stage, stage, state, value } => {
                device.set_texture_stage_state(*stage, *state, *value)?
            }
            Call::SetState { table: Table::Sampler, stage, state, value } => {
                device.set_sampler_state(*stage, *state, *value)?
            }
            Call::SetTexture(stage, slot) => device.set_texture(*stage, texture(slot))?,
            Call::SetTransform(transform, matrix) => device.set_transform(*transform, *matrix)?,
            Call::MultiplyTransform(transform, matrix) => {
                device.multiply_transform(*transform, *matrix)?
            }
            Call::SetMaterial(material) => device.set_material(material)?,
            Call::SetLight(index, light) => device.set_light(*index, light)?,
            Call::LightEnable(index, enable) => device.light_enable(*index, *enable)?,
            Call::SetClipPlane(index, plane) => device.set_clip_plane(*index, *plane)?,
            Call::SetViewport(viewport) => device.set_viewport(*viewport),
            Call::SetScissorRect(rect) => device.set_scissor_rect(*rect)?,
            Call::Surface(call) => surfaces.make(device, textures, call, is_repeat)?,
            Call::SetFvf(fvf) => device.set_fvf(*fvf)?,
            Call::SetVertexDeclaration(elements) => {
                let declaration = device.create_vertex_declaration(elements)?;
                device.set_vertex_declaration(&declaration);
            }
            Call::CreateVertexShader(slot, tokens) => {
                _ = declarations.insert(*slot, device.create_vertex_shader(tokens)?)
            }
            Call::SetVertexShader(slot) => device.set_vertex_declaration(&declarations[slot]),
            Call::SetStreamSource { stream, buffer, offset, stride } => {
                device.set_stream_source(
                    *stream,
                    buffer.map(|slot| &vertex_buffers[&slot]),
                    *offset,
                    *stride,
                )?;
            }
            Call::SetIndices(buffer, base) => {
                device.set_indices_with_base(buffer.map(|slot| &index_buffers[&slot]), *base)?
            }
            Call::Quirks(quirks) => device.set_quirks(*quirks),
            Call::Reset => device.reset(),

            Call::Clear { flags, color, depth, stencil, rects } => {
                device.clear(rects.as_deref(), *flags, *color, *depth, *stencil)?
            }
            &Call::Draw([kind, start, count]) => device.draw_primitive(kind, start, count)?,
            &Call::DrawIndexed([kind, base, lowest, vertices, start, count]) => {
                device.draw_indexed_primitive(
                    kind,
                    base.cast_signed(),
                    lowest,
                    vertices,
                    start,
                    count,
                )?;
            }
            Call::DrawUp { kind, count, stride, vertices } => {
                device.draw_primitive_up(*kind, *count, vertices, *stride)?
            }
            Call::DrawIndexedUp { kind, count, format, stride, indices, vertices } => {
                device.draw_indexed_primitive_up(
                    *kind, 0, 0, *count, indices, *format, vertices, *stride,
                )?;
            }

            Call::CreateTexture(..)
            | Call::CreateVertexBuffer(..)
            | Call::CreateIndexBuffer(..)
                if is_repeat => {}
            Call::CreateTexture(slot, new) => {
                _ = textures.insert(*slot, create_texture(device, new)?)
            }
            Call::CreateVertexBuffer(slot, data) => {
                _ = vertex_buffers
                    .insert(*slot, device.context_mut().create_vertex_buffer_with(data)?)
            }
            Call::CreateIndexBuffer(slot, format, data) => {
                index_buffers.insert(
                    *slot,
                    device
                        .context_mut()
                        .create_index_buffer_with(Indices::from_bytes(*format, data))?,
                );
            }
            Call::WriteTexture { texture, face, level, data } => {
                let region = TextureRegion::level(*level)
                    .face(call("WriteTexture", || CubeFace::checked(*face))?);
                device.write_texture(&textures[texture], region, data)?;
            }
            Call::WriteVertexBuffer(slot, offset, data) => {
                device.write_vertex_buffer(&vertex_buffers[slot], *offset, data)?
            }
            Call::WriteIndexBuffer(slot, first, data) => {
                let buffer = &index_buffers[slot];
                device.context_mut().write_index_buffer(
                    buffer,
                    *first,
                    Indices::from_bytes(buffer.format(), data),
                )?;
            }

            Call::SetPaletteEntries(number, palette) => {
                device.set_palette_entries(*number, palette)?
            }
            Call::SetCurrentTexturePalette(Some(number)) => {
                device.set_current_texture_palette(*number)?
            }
            Call::SetCurrentTexturePalette(None) => device.clear_current_texture_palette(),
            Call::SetPalette(slot, number) => {
                let palette = call("SetPalette", || {
                    number.map(|number| device.filled_palette(number)).transpose()
                })?;
                device.set_texture_palette(&textures[slot], palette.as_ref())?;
            }
            Call::SetColorKey(slot, key) => device.set_color_key(&textures[slot], *key)?,

            Call::SetLod(slot, lod) => device.set_texture_lod(&textures[slot], *lod)?,

            Call::BeginStateBlock => device.begin_state_block()?,
            Call::EndStateBlock(slot) => _ = state_blocks.insert(*slot, device.end_state_block()?),
            Call::CreateStateBlock(slot, kind) => {
                _ = state_blocks.insert(*slot, device.context().create_state_block(*kind))
            }
            Call::CaptureStateBlock(slot) => state_blocks
                .get_mut(slot)
                .map_or(Ok(()), |block| device.context().capture_state_block(block))?,
            Call::ApplyStateBlock(slot) => device.apply_state_block(&state_blocks[slot])?,

            Call::ExpectImage { .. } | Call::ExpectPixel { .. } => {}
        }
        Ok(())
    }
}

fn create_texture(device: &mut RawDevice, new: &NewTexture) -> Result<Texture> {
    let &NewTexture { kind, size: [width, height, depth], levels, usage, format } = new;
    match kind {
        TextureKind::D2 => device.create_texture(width, height, levels, usage, format),
        TextureKind::Cube => device.create_cube_texture(width, levels, usage, format),
        TextureKind::Volume => {
            device.create_volume_texture(width, height, depth, levels, usage, format)
        }
    }
}

impl std::fmt::Debug for ScenePlayer<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("ScenePlayer").field(self.scene).finish()
    }
}
