//! Writing, filling and copying surfaces.
//!
//! What only a program has written is copied here, as bytes. Whatever involves drawn pixels, a
//! stretch or another format becomes a step of the frame.

use bytemuck::NoUninit;

use super::Context;
use super::textures::bytes_of;
use crate::base::error::{Checked, ErrorKind, Result, call, ensure};
use crate::frame::{SurfaceRect, TRANSFER_BYTES, Transfer};
use crate::resource::{
    Area, Bytes, CubeFace, Surface, Texture, TextureDescriptor, TextureKind, TextureRegion,
    TextureSurface, encode,
};
use crate::state::TargetInfo;
use crate::types::{Color, Encoding, Filter, Format, Rect};

/// # Copies
///
/// They happen in order with the draws, and no state acts on them. A rectangle must lie inside its
/// surface and not be empty; `None` is the whole surface.
impl Context {
    /// Writes texels in the surface's format, which for the main target is `A8R8G8B8`. `row_pitch` is
    /// the bytes from one row to the next.
    ///
    /// # Errors
    /// If the rectangle cuts through a DXT block, or the data is too short.
    #[doc(alias = "LockRect")]
    pub fn write_surface<T: NoUninit>(
        &mut self,
        surface: &Surface,
        rect: Option<Rect>,
        texels: &[T],
        row_pitch: u32,
    ) -> Result<()> {
        call("WriteRect", || self.write_rect(surface, rect, bytes_of(texels), Some(row_pitch)))
    }

    /// Without a pitch, the data is exactly the rectangle.
    pub(crate) fn write_rect(
        &mut self,
        surface: &Surface,
        rect: Option<Rect>,
        data: &[u8],
        pitch: Option<u32>,
    ) -> Checked {
        let to = self.surface_rect(surface, rect)?;
        let region = pitch.map_or(region_of(&to), |pitch| region_of(&to).row_pitch(pitch));
        let (area, bytes) = region.pack(&self.shape_of(&to), data)?;
        self.put(to, area, bytes.into())
    }

    /// Fills a rectangle with a colour.
    ///
    /// # Errors
    /// If the format is compressed or has a palette.
    #[doc(alias = "ColorFill")]
    pub fn color_fill(
        &mut self,
        surface: &Surface,
        rect: Option<Rect>,
        color: Color,
    ) -> Result<()> {
        call("ColorFill", || {
            let to = self.surface_rect(surface, rect)?;
            let shape = self.shape_of(&to);
            if is_drawn(&to) {
                let color =
                    if shape.format.has_alpha() { color } else { Color(color.0 | Color::BLACK.0) };
                return self.push_transfer(to, |to| Transfer::Fill { to, color });
            }
            let unfit =
                || ErrorKind::invalid(format!("{} cannot be filled with a colour", shape.format));
            let (texel, area) = (
                encode(shape.format, &[color.to_rgba()]).ok_or_else(unfit)?,
                region_of(&to).area(&shape)?,
            );
            self.put(to, area, texel.repeat(area.bytes(&shape) / texel.len()).into())
        })
    }

    /// Copies a rectangle to another, of any size and format, and resolves multisampling. A filter
    /// other than linear is the point filter.
    ///
    /// # Errors
    /// If the two overlap. Unless they have one size and format, also if the destination's format
    /// cannot be drawn to, or the source has a palette.
    #[doc(alias = "StretchRect")]
    pub fn stretch_rect(
        &mut self,
        from: &Surface,
        from_rect: Option<Rect>,
        to: &Surface,
        to_rect: Option<Rect>,
        filter: Filter,
    ) -> Result<()> {
        call("StretchRect", || {
            self.copy(
                self.surface_rect(from, from_rect)?,
                self.surface_rect(to, to_rect)?,
                filter == Filter::Linear,
            )
        })
    }

    /// Copies a rectangle as it is, so that its top left lands at `[x, y]`.
    ///
    /// # Errors
    /// If the two overlap or cut through DXT blocks, or are textures of different formats.
    #[doc(alias = "UpdateSurface", alias = "CopyRects", alias = "GetRenderTargetData")]
    pub fn copy_rect(
        &mut self,
        from: &Surface,
        from_rect: Option<Rect>,
        to: &Surface,
        [x, y]: [i32; 2],
    ) -> Result<()> {
        call("UpdateSurface", || {
            let (from, to) = self.checked_copy(from, from_rect, to, [x, y])?;
            self.copy(from, to, false)
        })
    }

    pub(crate) fn checked_copy(
        &self,
        from: &Surface,
        rect: Option<Rect>,
        to: &Surface,
        [x, y]: [i32; 2],
    ) -> Checked<(SurfaceRect, SurfaceRect)> {
        if let Some((from, to)) = from.texture().zip(to.texture()) {
            check_same_format(from, to)?;
        }
        let from = self.surface_rect(from, rect)?;
        let (right, bottom) = (
            x.saturating_add_unsigned(from.rect.width()),
            y.saturating_add_unsigned(from.rect.height()),
        );
        let to = self.surface_rect(to, Some(Rect::new(x, y, right, bottom)))?;
        for place in [&from, &to] {
            region_of(place).area(&self.shape_of(place))?;
        }
        if is_drawn(&from) {
            check_converts(self.shape_of(&from).format, self.shape_of(&to).format)?;
        }
        check_apart(&from, &to).map(|()| (from, to))
    }

    /// Copies every face, and each level of `to` from the level of `from` that has its size.
    ///
    /// # Errors
    /// If they are one texture or differ in kind or format, or no level has the size of `to`.
    #[doc(alias = "UpdateTexture")]
    pub fn update_texture(&mut self, from: &Texture, to: &Texture) -> Result<()> {
        call("UpdateTexture", || {
            [from, to].iter().try_for_each(|texture| texture.check_owner(&self.owner))?;
            let (source, snapshot, destination) =
                (from.descriptor(), from.snapshot(), to.descriptor());
            ensure(from != to, "the source is the destination")?;
            ensure(source.kind == destination.kind, "the textures are of different kinds")?;
            ensure(
                !source.external && !destination.external,
                "an external texture cannot be copied",
            )?;
            check_same_format(from, to)?;
            let first = (0..source.own_levels())
                .find(|&level| source.level_size(level) == destination.level_size(0));
            let first = first.ok_or_else(|| {
                ErrorKind::invalid("no level of the source has the size of the destination")
            })?;
            let levels = 0..destination.own_levels().min(source.own_levels() - first);
            let areas = || {
                destination.faces().iter().flat_map(|&face| {
                    levels.clone().map(move |level| Area::whole(destination, face, level))
                })
            };
            self.journal.check_room((areas().count() * TRANSFER_BYTES) as u64)?;
            self.journal.check_copy(areas().map(|area| area.bytes(destination)).sum())?;
            areas().try_for_each(|area| {
                if snapshot.contents.is_drawn || destination.samples > 1 {
                    let from =
                        self.surface_rect(&from.surface(area.face, first + area.level), None)?;
                    self.copy(
                        from,
                        self.surface_rect(&to.surface(area.face, area.level), None)?,
                        false,
                    )
                } else {
                    self.write_area(
                        to,
                        area,
                        snapshot.read(&Area { level: first + area.level, ..area }),
                    )
                }
            })
        })
    }

    fn surface_rect(&self, surface: &Surface, rect: Option<Rect>) -> Checked<SurfaceRect> {
        let surface = self.own_surface(surface)?;
        let whole = self.state.surface_info(surface.as_ref()).rect();
        let rect @ Rect { left, top, right, bottom } = rect.unwrap_or(whole);
        let name = format_args!("the rectangle from {left},{top} to {right},{bottom}");
        ensure(!rect.is_empty(), format_args!("{name} is empty"))?;
        ensure(
            rect.intersect(whole) == rect,
            format_args!("{name} does not lie inside the {}x{} surface", whole.right, whole.bottom),
        )?;
        Ok(SurfaceRect { surface, rect })
    }

    fn shape_of(&self, place: &SurfaceRect) -> TextureDescriptor {
        let TargetInfo { width, height, has_alpha, .. } = self.state.main_target;
        let main = TextureDescriptor::new(
            width,
            height,
            if has_alpha { Format::A8R8G8B8 } else { Format::X8R8G8B8 },
        );
        place.surface.as_ref().map_or(main, |surface| *surface.snapshot.descriptor())
    }

    fn copy(&mut self, mut from: SurfaceRect, to: SurfaceRect, is_linear: bool) -> Checked {
        check_apart(&from, &to)?;
        let (source, destination) = (self.shape_of(&from), self.shape_of(&to));
        let is_same_size =
            (from.rect.width(), from.rect.height()) == (to.rect.width(), to.rect.height());
        let written = from.surface.as_ref().filter(|_| !is_drawn(&from));
        if let Some(surface) =
            written.filter(|_| is_same_size && source.format == destination.format)
        {
            let (bytes, area) = (
                surface.snapshot.read(&region_of(&from).area(&source)?),
                region_of(&to).area(&destination)?,
            );
            return self.put(to, area, bytes);
        }
        check_converts(source.format, destination.format)?;
        // A back end draws only from 2D textures, or from ones that it can copy.
        if let Some(surface) = written.filter(|_| source.kind == TextureKind::Cube) {
            let area = surface.area();
            from.surface =
                Some(self.temporary(source.format, area, surface.snapshot.read(&area))?);
        }
        self.push_transfer(to, |to| Transfer::Stretch {
            from,
            to,
            is_linear: is_linear && !is_same_size,
        })
    }

    /// Gives a surface texels of its own format.
    fn put(&mut self, to: SurfaceRect, area: Area, bytes: Bytes) -> Checked {
        if let Some(surface) =
            to.surface.as_ref().filter(|it| it.snapshot.descriptor().samples == 1)
        {
            let texture = surface.snapshot.texture.clone();
            drop(to);
            return self.write_area(&texture, area, bytes);
        }
        let surface = self.temporary(self.shape_of(&to).format, area, bytes)?;
        let from = SurfaceRect { rect: surface.area().rect(), surface: Some(surface) };
        self.push_transfer(to, |to| Transfer::Stretch { from, to, is_linear: false })
    }

    /// A texture that lives as long as the frame.
    fn temporary(&mut self, format: Format, area: Area, bytes: Bytes) -> Checked<TextureSurface> {
        let texture =
            Texture::new(&self.owner, TextureDescriptor::new(area.size[0], area.size[1], format))?;
        self.journal.charge_copy(bytes.len() + TEMPORARY_BYTES)?;
        texture.write(Area::whole(texture.descriptor(), CubeFace::default(), 0), bytes);
        Ok(TextureSurface { snapshot: texture.snapshot(), face: CubeFace::default(), level: 0 })
    }

    pub(super) fn write_area(&mut self, texture: &Texture, area: Area, bytes: Bytes) -> Checked {
        if texture.descriptor().samples > 1 {
            return self.put(self.surface_rect(&texture.into(), Some(area.rect()))?, area, bytes);
        }
        let is_drawn = texture.snapshot().contents.is_drawn;
        if is_drawn {
            self.journal.check_room(TRANSFER_BYTES as u64)?;
        }
        self.journal.charge_copy(texture.kept_by_write(&area))?;
        texture.write(area, bytes);
        self.textures_are_stale = true;
        if is_drawn {
            self.journal.push_transfer(&self.state, Transfer::Write(texture.snapshot()));
        }
        Ok(())
    }

    /// From here on the destination holds drawn pixels.
    fn push_transfer(
        &mut self,
        mut to: SurfaceRect,
        transfer: impl FnOnce(SurfaceRect) -> Transfer,
    ) -> Checked {
        self.journal.check_room(TRANSFER_BYTES as u64)?;
        if let Some(TextureSurface { snapshot, face, level }) = &mut to.surface {
            snapshot.texture.mark_drawn(*face, *level);
            if !snapshot.contents.is_drawn {
                snapshot.texture.edit(|contents| contents.is_drawn = true);
                *snapshot = snapshot.texture.snapshot();
                self.textures_are_stale = true;
            }
        }
        self.journal.push_transfer(&self.state, transfer(to));
        Ok(())
    }
}

/// What a back end needs for a texture, however small.
const TEMPORARY_BYTES: usize = 16 << 10;

fn is_drawn(place: &SurfaceRect) -> bool {
    place.surface.as_ref().is_none_or(|surface| surface.snapshot.contents.is_drawn)
}

fn region_of(SurfaceRect { surface, rect }: &SurfaceRect) -> TextureRegion {
    let whole = surface
        .as_ref()
        .map_or(TextureRegion::level(0), |it| TextureRegion::level(it.level).face(it.face));
    whole.rect(rect.left as u32, rect.top as u32, rect.width(), rect.height())
}

fn check_apart(from: &SurfaceRect, to: &SurfaceRect) -> Checked {
    ensure(
        from.handle() != to.handle() || from.rect.intersect(to.rect).is_empty(),
        "the source and the destination overlap",
    )
}

fn check_converts(from: Format, to: Format) -> Checked {
    let can_draw = to.is_renderable() && from.encoding().1 != Encoding::Palette;
    ensure(can_draw, format_args!("{from} cannot be stretched or converted to {to}"))
}

fn check_same_format(from: &Texture, to: &Texture) -> Checked {
    let [from, to] = [from, to].map(|texture| texture.descriptor().format);
    ensure(
        from == to,
        format_args!("the source is {from} and the destination {to}; only StretchRect converts"),
    )
}
