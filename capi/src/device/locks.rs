//! Locks on surfaces and volumes, and the way from their memory to the library and back.

use fixfn::{Format, TextureRegion};

use super::Engine;
use crate::platform::DeviceContext;
use crate::refusal::{OrInvalid, Refusal, Result, ensure};
use crate::resources::*;
use crate::sdk::*;

/// Texels somewhere in a run of bytes.
#[derive(Clone, Copy)]
pub(super) struct Texels<'a> {
    pub bytes: &'a [u8],
    pub layout: &'a Layout,
    pub region: Region,
}

impl Engine {
    /// `LockRect` and `LockBox`. The pitches are in the surface's layout.
    pub fn lock(
        &mut self,
        surface: &Surface,
        region: Option<Region>,
        flags: u32,
    ) -> Result<*mut u8> {
        let (description, layout) = (surface.description(), surface.layout());
        let reason = "in D3DPOOL_DEFAULT, only dynamic, plain and lockable surfaces can be locked";
        ensure(description.is_lockable, reason)?;
        ensure(!surface.is_locked(), "the surface is locked already")?;
        ensure(surface.texture.device_context.borrow().is_none(), "GDI is drawing to the texture")?;
        let region = region.unwrap_or(layout.whole());
        // Programs lock rectangles that are empty or stick out, wherever Windows let them.
        let is_inside = layout.whole().contains(region);
        let is_allowed = match (description.kind, self.version) {
            (Kind::Volume, _) => layout.fits(region),
            _ if description.pool == D3DPOOL_DEFAULT && layout.block.size != [1, 1] => {
                layout.fits(region)
            }
            (Kind::Texture, _) | (_, Version::D3d9) => true,
            _ => is_inside,
        };
        ensure(is_allowed, "the region is empty, lies outside or cuts through a block")?;

        if surface.is_drawn() {
            self.refresh_memory(surface)?;
        }
        let pointer =
            surface.texture.memory.borrow_mut().pointer(layout.offset_of(region.start))?;
        let has_one_copy = description.pool == D3DPOOL_DEFAULT;
        let unseen = D3DLOCK_READONLY | if has_one_copy { 0 } else { D3DLOCK_NO_DIRTY_UPDATE };
        let is_whole =
            !is_inside || flags & D3DLOCK_DISCARD != 0 && description.has(D3DUSAGE_DYNAMIC);
        let written =
            (flags & unseen == 0).then_some(if is_whole { layout.whole() } else { region });
        surface.part().lock.set(Some(Lock { written }));
        Ok(pointer)
    }

    /// `UnlockRect` and `UnlockBox`, on the surface itself or through its texture.
    pub fn unlock(&mut self, surface: &Surface, is_through_texture: bool) -> Result {
        let description = surface.description();
        let Some(lock) = surface.part().lock.take() else {
            let is_forgiven = match description.kind {
                Kind::Texture => description.is_lockable,
                Kind::Cube => is_through_texture && self.version == Version::D3d9,
                Kind::Surface | Kind::Volume => false,
            };
            let has_context = surface.texture.device_context.borrow().is_some();
            return ensure(is_forgiven || has_context, "the surface is not locked");
        };
        self.note_change(surface, lock.written)
    }

    /// `AddDirtyRect` and `AddDirtyBox`, with the top level of a face.
    pub fn add_dirty(&mut self, top: &Surface, region: Option<Region>) -> Result {
        let region = region.unwrap_or(top.layout().whole());
        ensure(top.layout().whole().contains(region), "the region is empty or lies outside")?;
        self.note_change(top, Some(region).filter(|_| top.description().pool != D3DPOOL_DEFAULT))
    }

    /// `GetDC`.
    pub fn device_context(&mut self, surface: &Surface) -> Result<usize> {
        let Description { format, .. } = *surface.description();
        let is_of_gdi = (D3DFMT_R8G8B8..=D3DFMT_A1R5G5B5).contains(&format);
        ensure(is_of_gdi, format_args!("GDI cannot draw to format {format}"))?;
        let is_locked = surface.texture.surfaces().any(|part| part.is_locked());
        ensure(!is_locked, "a surface of the texture is locked")?;
        let memory = self.lock(surface, None, D3DLOCK_READONLY)?;
        surface.part().lock.take();
        let Layout { size: [width, height, _], row_pitch, .. } = *surface.layout();
        let context = DeviceContext::new(memory, format, [width, height], row_pitch);
        let context = context.or_invalid("the system has no GDI that draws to memory")?;
        let handle = context.handle();
        surface.texture.device_context.replace(Some((surface.index, context)));
        Ok(handle)
    }

    /// `ReleaseDC`.
    pub fn release_device_context(&mut self, surface: &Surface, handle: usize) -> Result {
        let is_its_own = (surface.texture.device_context.borrow_mut())
            .take_if(|(index, context)| *index == surface.index && context.handle() == handle)
            .is_some();
        ensure(is_its_own, "that is not the surface's device context")?;
        self.note_change(surface, Some(surface.layout().whole()))
    }

    /// The default pool sends a change at once, and the others when a draw needs it.
    pub(super) fn note_change(&mut self, surface: &Surface, region: Option<Region>) -> Result {
        let pool = surface.description().pool;
        if let Some(region) = region {
            surface.mark_dirty(region);
        }
        if pool == D3DPOOL_SYSTEMMEM {
            // A draw reads such a texture in place, so dirtiness does not matter.
            surface.texture.is_unsent.set(true);
        }
        self.is_stale |= pool != D3DPOOL_DEFAULT;
        if pool == D3DPOOL_DEFAULT { self.send_texture(&surface.texture) } else { Ok(()) }
    }

    /// Brings the stored copy up to date.
    pub fn send_texture(&mut self, texture: &std::rc::Rc<Texture>) -> Result {
        let mut memory = texture.memory.borrow_mut();
        if !memory.was_used() || texture.stored_color().is_none() || !texture.is_unsent.take() {
            return Ok(());
        }
        let bytes = &*memory.bytes()?;
        for surface in texture.surfaces() {
            let layout = surface.layout();
            // The dirty regions of system memory are for `UpdateTexture`.
            let is_system = texture.description.pool == D3DPOOL_SYSTEMMEM;
            for region in if is_system { vec![layout.whole()] } else { surface.take_dirty() } {
                self.store(&surface, region, Texels { bytes, layout, region })?;
            }
        }
        Ok(())
    }

    /// Writes to the stored copy alone.
    fn store(&mut self, to: &Surface, region: Region, from: Texels) -> Result {
        let texture =
            to.texture.stored_color().or_invalid("the surface has no colours to write")?;
        let ([x, y, z], [width, height, depth]) =
            (region.start.map(|edge| edge as u32), region.size());
        let place = (TextureRegion::level(to.part().level).face(to.part().face))
            .rect(x, y, width, height)
            .slices(z, depth)
            .row_pitch(from.layout.row_pitch as u32)
            .slice_pitch(from.layout.slice_pitch as u32);
        let bytes = &from.bytes[from.layout.offset_of(from.region.start) as usize..];
        let size = Layout::new(region.size(), from.layout.block, 0, 1).bytes();
        self.step(size, |raw| raw.write_texture(&texture, place, bytes))
    }

    /// Writes texels of the surface's own format to a region that fits it, whatever its pool.
    pub(super) fn write(&mut self, to: &Surface, region: Region, from: Texels) -> Result {
        if !to.description().keeps_memory() {
            return self.store(to, region, from);
        }
        if to.is_drawn() {
            self.refresh_memory(to)?;
        }
        copy_rows(to, region, from)?;
        self.note_change(to, Some(region))
    }

    /// The packed texels of a surface, unless its memory has them.
    pub(super) fn fetch(&mut self, surface: &Surface) -> Result<Option<Vec<u8>>> {
        let texels = if surface.is_drawn() {
            let format = Format::from_number(surface.description().format);
            let picture = self.read(surface)?;
            format.and_then(|format| picture.to_texels(format))
        } else if surface.description().keeps_memory() {
            return Ok(None);
        } else {
            let stored = surface.texture.stored_color();
            stored.and_then(|stored| stored.to_bytes(surface.part().face, surface.part().level))
        };
        texels.map(Some).ok_or_else(|| Refusal::invalid("the surface cannot be read"))
    }

    pub(super) fn refresh_memory(&mut self, surface: &Surface) -> Result {
        if let Some(bytes) = &self.fetch(surface)? {
            let (layout, region) = (&surface.layout().packed(), surface.layout().whole());
            copy_rows(surface, region, Texels { bytes, layout, region })?;
            if surface.description().keeps_memory() {
                surface.part().is_drawn.set(false);
            }
        }
        Ok(())
    }

    /// `SetLOD`, which only managed textures heed. It gives the earlier value.
    pub fn set_lod(&mut self, texture: &Texture, lod: u32) -> Result<u32> {
        let Description { pool, levels, .. } = texture.description;
        let before = texture.lod();
        if let Some(stored) = texture.stored_color().filter(|_| pool == D3DPOOL_MANAGED) {
            self.raw.set_texture_lod(&stored, lod.min(levels - 1))?;
        }
        Ok(before)
    }
}

fn copy_rows(to: &Surface, region: Region, from: Texels) -> Result {
    let mut memory = to.texture.memory.borrow_mut();
    let bytes = memory.bytes()?;
    for (row, source) in to.layout().rows(region).zip(from.layout.rows(from.region)) {
        bytes[row].copy_from_slice(&from.bytes[source]);
    }
    Ok(())
}
