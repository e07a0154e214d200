//! Copies and fills, and the pools that each may read and write.

use std::rc::Rc;

use fixfn::{Color, Format, Image};

use super::Engine;
use super::locks::Texels;
use crate::adapter::formats;
use crate::refusal::{OrInvalid, Result, ensure};
use crate::resources::*;
use crate::sdk::*;

fn check_pools(from: &Description, from_pool: u32, to: &Description, to_pool: u32) -> Result {
    const NAMES: [&str; 3] = ["D3DPOOL_DEFAULT", "D3DPOOL_MANAGED", "D3DPOOL_SYSTEMMEM"];
    let [source, destination] = [from_pool, to_pool].map(|pool| NAMES[pool as usize]);
    let fits = from.pool == from_pool && to.pool == to_pool;
    ensure(
        fits,
        format_args!("the source must be in {source}, and the destination in {destination}"),
    )
}

fn check_one_sample(surface: &Surface) -> Result {
    ensure(surface.description().multisample == D3DMULTISAMPLE_NONE, "a surface is multisampled")
}

impl Engine {
    /// One rectangle of Direct3D 8's `CopyRects`, which copies between any pools.
    pub fn copy_rect(
        &mut self,
        from: &Surface,
        region: Option<Region>,
        to: &Surface,
        [x, y]: [i32; 2],
    ) -> Result {
        let (source, destination) = (from.description(), to.description());
        ensure(source.format == destination.format, "the surfaces have different formats")?;
        ensure(!source.has(D3DUSAGE_DEPTHSTENCIL), "depth cannot be copied")?;
        ensure(!from.is_locked() && !to.is_locked(), "a surface is locked")?;
        let region = from.checked(region)?;
        let place = to.checked(Some(region.moved_to([x.into(), y.into(), 0])))?;
        if from.is_drawn() && destination.pool == D3DPOOL_DEFAULT {
            let (source, destination) = (from.stored()?, to.stored()?);
            self.step(0, |raw| raw.copy_rect(&source, Some(region.rect()), &destination, [x, y]))?;
            to.part().is_drawn.set(true);
            return Ok(());
        }
        self.copy_texels(from, region, to, place)
    }

    /// Copies between regions of one size that fit, in formats of one block size.
    fn copy_texels(
        &mut self,
        from: &Surface,
        region: Region,
        to: &Surface,
        place: Region,
    ) -> Result {
        if let Some(bytes) = &self.fetch(from)? {
            return self.write(
                to,
                place,
                Texels { bytes, layout: &from.layout().packed(), region },
            );
        }
        let (layout, mut memory) = (from.layout(), from.texture.memory.borrow_mut());
        if !Rc::ptr_eq(&from.texture, &to.texture) {
            return self.write(to, place, Texels { bytes: memory.bytes()?, layout, region });
        }
        let bytes = &memory.bytes()?[layout.offset..][..layout.bytes()].to_vec();
        drop(memory);
        self.write(to, place, Texels { bytes, layout: &Layout { offset: 0, ..*layout }, region })
    }

    /// `UpdateSurface`.
    pub fn update_surface(
        &mut self,
        from: &Surface,
        region: Option<Region>,
        to: &Surface,
        corner: [i32; 2],
    ) -> Result {
        check_pools(from.description(), D3DPOOL_SYSTEMMEM, to.description(), D3DPOOL_DEFAULT)?;
        check_one_sample(to)?;
        self.copy_rect(from, region, to, corner)
    }

    /// `GetRenderTargetData`.
    pub fn read_target(&mut self, from: &Surface, to: &Surface) -> Result {
        check_pools(from.description(), D3DPOOL_DEFAULT, to.description(), D3DPOOL_SYSTEMMEM)?;
        check_one_sample(from)?;
        ensure(from.layout().size == to.layout().size, "the surfaces have different sizes")?;
        self.copy_rect(from, None, to, [0, 0])
    }

    /// `UpdateTexture`: the source's dirty regions, from its first level that is no larger.
    ///
    /// Windows did not compare formats or sizes, so this copies what it can of those that differ.
    pub fn update_texture(&mut self, from: &Rc<Texture>, to: &Rc<Texture>) -> Result {
        let (source, destination) = (&from.description, &to.description);
        check_pools(source, D3DPOOL_SYSTEMMEM, destination, D3DPOOL_DEFAULT)?;
        ensure(source.kind == destination.kind, "the textures are of different kinds")?;
        let longest = |size: [u32; 3]| size.into_iter().max();
        let is_larger = |part: &Surface| longest(part.layout().size) > longest(destination.size);
        let skipped =
            from.surfaces().take(source.levels as usize - 1).take_while(is_larger).count();
        for level in from.surfaces() {
            let (face, dirty) = (level.part().face.number(), level.take_dirty());
            let Some(number) = level.part().level.checked_sub(skipped as u32) else { continue };
            let Ok(target) = to.surface(face, number) else { continue };
            for region in dirty {
                let region = region.intersection(target.layout().whole());
                let fits = level.layout().fits(region) && target.layout().fits(region);
                if fits && level.layout().block == target.layout().block {
                    self.copy_texels(&level, region, &target, region)?;
                }
            }
        }
        Ok(())
    }

    /// `StretchRect`.
    pub fn stretch_rect(
        &mut self,
        (from, region): (&Surface, Option<Region>),
        (to, place): (&Surface, Option<Region>),
        filter: u32,
        is_in_scene: bool,
    ) -> Result {
        let (source, destination) = (from.description(), to.description());
        check_pools(source, D3DPOOL_DEFAULT, destination, D3DPOOL_DEFAULT)?;
        ensure(filter <= D3DTEXF_LINEAR, "the filter must be NONE, POINT or LINEAR")?;
        ensure(from != to, "the source is the destination")?;
        let (region, place) = (from.checked(region)?, to.checked(place)?);
        let is_one_to_one = source.format == destination.format && region.size() == place.size();
        if let Some((depth, other)) = from.texture.stored_depth().zip(to.texture.stored_depth()) {
            let is_whole = region == from.layout().whole() && place == to.layout().whole();
            let reason = "depth is copied only whole, to its own size and format, outside a scene";
            ensure(is_whole && is_one_to_one && !is_in_scene, reason)?;
            // GL refuses a whole frame that has this step, so it gets a frame to itself.
            self.flush()?;
            self.step(0, |raw| raw.copy_depth_surface(&depth, &other))?;
            return self.flush();
        }
        let are_plain = source.is_plain_surface() && destination.is_plain_surface();
        let reason = "the destination must be a render target, or both must be plain surfaces";
        ensure(are_plain || destination.has(D3DUSAGE_RENDERTARGET), reason)?;
        ensure(!are_plain || region.size() == place.size(), "plain surfaces cannot be stretched")?;
        if are_plain && is_one_to_one && !from.is_drawn() {
            return self.copy_texels(from, region, to, place);
        }
        let converts = formats::converts(self.version, source.format, destination.format);
        ensure(converts, "the source's format cannot be converted to the destination's")?;
        let (source, destination) = (from.stored()?, to.stored()?);
        let (region, place) = (Some(region.rect()), Some(place.rect()));
        self.step(0, |raw| raw.stretch_rect(&source, region, &destination, place, filter))?;
        to.part().is_drawn.set(true);
        Ok(())
    }

    /// `ColorFill`.
    pub fn color_fill(&mut self, surface: &Surface, region: Option<Region>, color: u32) -> Result {
        let (description, region) = (surface.description(), surface.checked(region)?);
        if description.has(D3DUSAGE_RENDERTARGET) {
            let stored = surface.stored()?;
            return self.step(0, |raw| raw.color_fill(&stored, Some(region.rect()), color));
        }
        let is_fillable = description.is_plain_surface() && description.pool == D3DPOOL_DEFAULT;
        ensure(is_fillable, "only targets, and plain surfaces in D3DPOOL_DEFAULT, can be filled")?;
        let block =
            solid_block(description.format, color).or_invalid("the format cannot be filled")?;
        let row = Layout::new(region.size(), surface.layout().block, 0, 1);
        let bytes = &block.repeat(row.row_pitch / block.len());
        let layout = &Layout { row_pitch: 0, ..row };
        self.write(surface, region, Texels { bytes, layout, region: row.whole() })
    }

    /// Writes as much of a picture as lies on an `A8R8G8B8` surface.
    pub(super) fn write_picture(
        &mut self,
        to: &Surface,
        corner: [i32; 2],
        picture: &Image,
    ) -> Result {
        let mut bytes = picture.to_texels(Format::A8R8G8B8).unwrap_or_default();
        bytes.chunks_exact_mut(4).for_each(|texel| texel[3] = 0xff);
        let layout = &Layout::new([picture.width(), picture.height(), 1], to.layout().block, 0, 1);
        let [x, y] = corner.map(i64::from);
        let place = layout.whole().moved_to([x, y, 0]).intersection(to.layout().whole());
        let region = place.moved_to([place.start[0] - x, place.start[1] - y, 0]);
        if place.is_empty() {
            Ok(())
        } else {
            self.write(to, place, Texels { bytes: &bytes, layout, region })
        }
    }
}

/// One texel or block of a colour.
fn solid_block(format: u32, color: u32) -> Option<Vec<u8>> {
    let rgba @ [.., alpha] = Color(color).to_rgba();
    let pixel = Image::from_rgba(1, 1, &rgba).ok()?;
    let alphas = match Format::from_number(format)? {
        Format::P8 => return Some(vec![rgba[2]]),
        Format::A8P8 => return Some(vec![rgba[2], alpha]),
        Format::Dxt1 => vec![],
        Format::Dxt2 | Format::Dxt3 => vec![(alpha >> 4) * 0x11; 8],
        Format::Dxt4 | Format::Dxt5 => vec![alpha, alpha, 0, 0, 0, 0, 0, 0],
        plain => return pixel.to_texels(plain),
    };
    Some([alphas, pixel.to_texels(Format::R5G6B5)?.repeat(2), vec![0; 4]].concat())
}
