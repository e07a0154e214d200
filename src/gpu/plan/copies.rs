//! Clears, fills, copies and mip levels. All of them are drawn, so they suit any target.

use std::sync::Arc;

use glam::{Vec2, Vec2Swizzles, Vec4};

use wgpu::TextureUsages as Usages;

use super::attachment::{Attachment, Stretch};
use super::bound::DynamicState;
use super::passes::{Depth, Needs, OpenPass};
use super::prepared::Command;
use super::work::{Pass, Work};
use super::{Caches, Planner};
use crate::base::error::{Checked, ErrorKind, ensure};
use crate::frame::{Clear, Transfer};
use crate::gpu::device::{ColorSpace, SamplerKey, TargetFormat, convert};
use crate::gpu::pipelines::{Job, depth_source_group, source_group};
use crate::gpu::resources::{DeviceTexture, Purpose, binds, check_filterable};
use crate::resource::{Area, CubeFace, Decoding, DepthSurface, TextureKind, TextureSurface};
use crate::state::{DepthBuffer, Dirty, State};
use crate::types::{ClearFlags, Rect, srgb_decode};

impl Planner<'_> {
    /// A clear of the whole target that opens one of our own passes is a load operation.
    pub(super) fn clear(
        &mut self,
        surface: Option<&TextureSurface>,
        state: &State,
        clear: &Clear,
    ) -> Checked {
        let (has, is_whole) =
            (|flag| clear.flags.contains(flag), clear.rect == state.surface_info(surface).rect());
        let depth = clear.flags.intersects(ClearFlags::ZBUFFER | ClearFlags::STENCIL);
        self.enter(surface, state, Needs { depth, covers: is_whole && has(ClearFlags::TARGET) })?;
        let color = match self.format.color_space {
            ColorSpace::Gamma => clear.color.to_vec4(),
            ColorSpace::Linear => srgb_decode(clear.color.to_vec4()),
        };
        let depth = if self.format.reversed_z { 1.0 - clear.depth } else { clear.depth };
        match &mut self.open {
            Some(OpenPass { stand_in: None, pass: Pass { loads, .. }, .. })
                if is_whole && self.commands.len() == self.pass_start =>
            {
                loads.color =
                    has(ClearFlags::TARGET).then_some(convert::color(color)).or(loads.color);
                loads.depth = has(ClearFlags::ZBUFFER).then_some(depth).or(loads.depth);
                loads.stencil =
                    has(ClearFlags::STENCIL).then_some(clear.stencil.into()).or(loads.stencil);
            }
            _ => {
                // The viewport crops too, because some drivers' scissor leaks when multisampling.
                let (scissor, viewport) = (clear.rect, (clear.rect, [depth; 2]));
                let dynamic = DynamicState {
                    scissor,
                    viewport,
                    stencil_reference: clear.stencil,
                    blend_constant: color,
                };
                self.cover(Job::Clear(clear.flags), dynamic, 0);
            }
        }
        Ok(())
    }

    fn cover(&mut self, job: Job, dynamic: DynamicState, instance: u32) {
        self.count(None);
        let Caches { gpu, screen, stats, .. } = &mut self.caches;
        let pipeline = screen.get(gpu, job, &self.format, stats);
        self.set_pipeline(&pipeline);
        self.set_dynamic_state(dynamic);
        self.commands.push(Command::Draw {
            base_vertex: None,
            range: 0..3,
            instances: instance..instance + 1,
        });
        // The next draw must set its own pipeline and dynamic state again.
        self.dirty |= Dirty::KEY;
    }

    pub(super) fn transfer(&mut self, state: &State, transfer: &Transfer) -> Checked {
        match transfer {
            Transfer::Write(snapshot) => {
                self.caches.resources.textures.repeat_last_write(snapshot);
                self.texture(snapshot, &Decoding::plain(snapshot)).map(drop)
            }
            Transfer::Fill { to, color } => {
                self.clear(to.surface.as_ref(), state, &Clear::of_color(to.rect, *color))
            }
            Transfer::CopyDepth { from, to } if from.samples() > 1 => self.resolve_depth(from, to),
            Transfer::CopyDepth { from, to } => self.copy_depth(from, to),
            Transfer::Stretch { from, to, is_linear } => {
                let source = self.attachment(from.surface.as_ref())?;
                let source = self.readable(&source, from.rect, from.handle() == to.handle())?;
                let covers = to.rect == state.surface_info(to.surface.as_ref()).rect();
                self.enter(to.surface.as_ref(), state, Needs { depth: false, covers })?;
                let keeps_alpha = !state.surface_info(to.surface.as_ref()).has_alpha;
                self.stretch(
                    &source,
                    Stretch {
                        from: from.rect,
                        is_linear: *is_linear,
                        keeps_alpha,
                        ..Stretch::whole(&source, to.rect)
                    },
                );
                Ok(())
            }
        }
    }

    fn copy_depth(&mut self, from: &DepthSurface, to: &DepthSurface) -> Checked {
        self.end_pass()?;
        let from = self.copyable_depth(from, Usages::COPY_SRC)?;
        let to = self.copyable_depth(to, Usages::COPY_DST)?;
        self.work.push(Work::Copy { from, to });
        Ok(())
    }

    fn copyable_depth(
        &mut self,
        surface: &DepthSurface,
        usage: Usages,
    ) -> Checked<(wgpu::Texture, Area)> {
        let Depth { view, size: [width, height], format } =
            self.depth(DepthBuffer::of(surface))?.ok_or(ErrorKind::NeedsOwnPasses)?;
        let texture = view.texture();
        let is_like_ours = (texture.format(), texture.sample_count(), format.reversed_z)
            == (TargetFormat::OWN_DEPTH, 1, false);
        let is_whole = texture.size() == wgpu::Extent3d { width, height, depth_or_array_layers: 1 };
        let needs = "a back end other than GL, and a plain Depth24PlusStencil8 texture";
        ensure(
            is_like_ours && is_whole && texture.usage().contains(usage),
            format_args!("copying depth needs {needs} with {usage:?}"),
        )?;
        let area =
            Area { face: CubeFace::default(), level: 0, origin: [0; 3], size: [width, height, 1] };
        Ok((texture.clone(), area))
    }

    fn resolve_depth(&mut self, from: &DepthSurface, to: &DepthSurface) -> Checked {
        let [from, to] = [from, to]
            .map(|surface| self.depth(DepthBuffer::of(surface))?.ok_or(ErrorKind::NeedsOwnPasses));
        let (from, to) = (from?, to?);
        let source = from.view.texture();
        ensure(
            source.usage().contains(Usages::TEXTURE_BINDING)
                && (source.sample_count(), source.depth_or_array_layers()) == (4, 1)
                && from.format.reversed_z == to.format.reversed_z,
            "resolving depth needs a back end other than GL, and a plain multisampled texture with \
             TEXTURE_BINDING whose depths run the same way",
        )?;
        let format = TargetFormat::OWN.depth_stencil(None).sample_count(to.format.sample_count);
        let unused = self.scratch_attachment(Purpose::StandIn, to.size, format)?;
        let rect = unused.rect();
        self.begin_pass(unused, Some(to), true)?;
        self.commands.push(Command::Source(depth_source_group(self.caches.gpu, source)));
        let dynamic = DynamicState {
            scissor: rect,
            viewport: (rect, [0.0, 1.0]),
            stencil_reference: 0,
            blend_constant: Vec4::ZERO,
        };
        self.cover(Job::ResolveDepth, dynamic, 0);
        self.end_pass()
    }

    /// A surface that a pass can sample, and that holds a rectangle of this one where this does.
    pub(super) fn readable(
        &mut self,
        source: &Attachment,
        rect: Rect,
        is_also_drawn: bool,
    ) -> Checked<Attachment> {
        let (texture, gpu) = (source.view.texture(), self.caches.gpu);
        let can_sample = match &source.own {
            Some((own, _)) => own.descriptor.samples == 1 && own.descriptor.kind == TextureKind::D2,
            None => {
                check_filterable(gpu, texture)?;
                texture.usage().contains(Usages::TEXTURE_BINDING)
                    && binds(&gpu.device, TextureKind::D2, &source.view)
            }
        };
        let is_direct = can_sample && !is_also_drawn;
        if !is_direct || self.open.as_ref().is_some_and(|open| open.target.view == source.view) {
            self.end_pass()?;
        }
        if is_direct {
            return Ok(source.clone());
        }

        let copy =
            self.scratch_attachment(Purpose::Source, source.size, source.format.sample_count(1))?;
        // A linear filter reads one texel beyond the rectangle.
        let rect = rect.grown(1).intersect(source.rect());
        let (origin, size) =
            ([rect.left as u32, rect.top as u32, 0], [rect.width(), rect.height(), 1]);
        let area = Area { face: CubeFace::default(), level: 0, origin, size };
        let is_plain = texture.mip_level_count() == 1 && texture.depth_or_array_layers() == 1;
        if source.format.sample_count > 1 {
            let pass = Pass {
                resolve: Some(copy.view.clone()),
                ..Pass::new(&source.view, source.size, source.format)
            };
            self.work.push(Work::Pass(pass));
        } else if can_sample {
            self.stretch_alone(
                source,
                copy.clone(),
                Stretch { from: rect, ..Stretch::whole(source, rect) },
            )?;
        } else {
            ensure(
                texture.usage().contains(Usages::COPY_SRC) && (is_plain || source.own.is_some()),
                "the frame copies from the main target, but the colour view lacks the usage TEXTURE_BINDING or COPY_SRC",
            )?;
            let from =
                source.own.as_ref().map_or(area, |(_, whole)| Area { origin, size, ..*whole });
            self.work.push(Work::Copy {
                from: (texture.clone(), from),
                to: (copy.view.texture().clone(), area),
            });
        }
        Ok(copy)
    }

    /// `source` is [readable](Self::readable).
    pub(super) fn stretch(&mut self, source: &Attachment, stretch: Stretch) {
        let Stretch { from, to, crop, is_linear, keeps_alpha } = stretch;
        let Caches { gpu, resources, stats, .. } = &mut self.caches;
        let sampler = resources.bindings.sampler(gpu, SamplerKey::clamping(is_linear), stats);
        self.commands.push(Command::Source(source_group(gpu, &source.view, &sampler, None)));
        self.bound.uniforms = None;
        source.own.iter().for_each(|(texture, _)| self.in_pass.add_whole(texture.id));

        // A point on the edge between two texels takes the later one, whatever the rounding.
        let sides = |[width, height]: [u32; 2]| Vec2::new(width as f32, height as f32).xyxy();
        let nudge = if is_linear { Vec4::ZERO } else { 0.25 / sides([to.width(), to.height()]) };
        let edges = glam::IVec4::new(from.left, from.top, from.right, from.bottom).as_vec4();
        let instance = self.scratch.constants.write_rect((edges + nudge) / sides(source.size));
        let dynamic = DynamicState {
            scissor: crop,
            viewport: (to, [0.0, 1.0]),
            stencil_reference: 0,
            blend_constant: Vec4::ZERO,
        };
        self.cover(
            Job::Stretch { from: source.format.color_space, keeps_alpha },
            dynamic,
            instance,
        );
    }

    /// A copy in a pass of its own.
    pub(super) fn stretch_alone(
        &mut self,
        source: &Attachment,
        target: Attachment,
        stretch: Stretch,
    ) -> Checked {
        let (source, covers) =
            (self.readable(source, stretch.from, false)?, stretch.crop == target.rect());
        self.begin_pass(target, None, covers)?;
        self.stretch(&source, stretch);
        self.end_pass()
    }

    /// Brings automatic mip levels up to date with an area of level 0.
    pub(super) fn filter_down(&mut self, texture: &Arc<DeviceTexture>, area: &Area) -> Checked {
        let mut changed = area.rect();
        for level in (1..texture.descriptor.levels).filter(|_| texture.descriptor.auto_mipmaps) {
            let [larger, smaller] =
                [level - 1, level].map(|level| Attachment::of(texture.clone(), area.face, level));
            let Rect { left, top, right, bottom } = changed;
            changed = Rect::new(left / 2, top / 2, right / 2, bottom / 2)
                .grown(1)
                .intersect(smaller.rect());
            let stretch = Stretch {
                crop: changed,
                is_linear: true,
                ..Stretch::whole(&larger, smaller.rect())
            };
            self.stretch_alone(&larger, smaller, stretch)?;
        }
        Ok(())
    }
}
