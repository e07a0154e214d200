//! The arguments of the calls about targets, copies and queries.

use super::calls::rect;
use super::{Parser, Syntax};
use crate::scene::call::ResourceKind::{DepthSurface, Query, Texture};
use crate::scene::call::SurfaceCall::{self, *};
use crate::scene::call::{Call, DepthName, ResourceKind, Slot, SurfaceName};
use crate::scene::cursor::{Parsed, fault};
use crate::types::Rect;

pub(super) const CALLS: &[Syntax] = &[
    ("CreateMultisampleTarget", |p| {
        p.new_surface(Texture).and_then(|(slot, numbers)| made(CreateTarget(slot, numbers)))
    }),
    ("CreateDepthStencilSurface", |p| {
        p.new_surface(DepthSurface).and_then(|(slot, numbers)| made(CreateDepth(slot, numbers)))
    }),
    ("SetRenderTarget", |p| {
        let mut surface = p.surface()?;
        p.faces_and_levels([&mut surface])?;
        made(SetTarget(surface))
    }),
    ("SetDepthStencilSurface", |p| made(SetDepth(p.or_null(Parser::depth)?))),
    ("CopyDepthStencilSurface", |p| made(CopyDepth(p.depth()?, p.depth()?))),
    ("WriteRect", |p| {
        let (surface, [face, level]) =
            (p.surface()?, p.reader.integers(["the face", "the level"])?);
        made(Write(SurfaceName { face, level, ..surface }, p.rect()?, p.reader.data("the texels")?))
    }),
    ("ColorFill", |p| {
        let (mut surface, rect, color) = (p.surface()?, p.rect()?, p.reader.integer("the colour")?);
        p.faces_and_levels([&mut surface])?;
        made(Fill(surface, rect, color))
    }),
    ("StretchRect", |p| {
        let (mut from, mut to) = ((p.surface()?, p.rect()?), (p.surface()?, p.rect()?));
        let filter = p.reader.integer("the filter")?;
        p.faces_and_levels([&mut from.0, &mut to.0])?;
        made(Stretch([from, to], filter))
    }),
    ("UpdateSurface", |p| {
        let (from, rect, to) = (p.surface()?, p.rect()?, p.surface()?);
        let corner = p.reader.integers(["x", "y"])?.map(u32::cast_signed);
        p.copy("UpdateSurface", [from, to], vec![(rect, corner)])
    }),
    ("GetRenderTargetData", |p| {
        let surfaces = [p.surface()?, p.surface()?];
        p.copy("GetRenderTargetData", surfaces, Vec::new())
    }),
    ("CopyRects", |p| {
        let (surfaces, groups) = (
            [p.surface()?, p.surface()?],
            p.reader.integer_groups("the list of rectangles and corners")?,
        );
        let copy = |[left, top, right, bottom, x, y]: [u32; 6]| {
            (rect([left, top, right, bottom]), [x, y].map(u32::cast_signed))
        };
        p.copy("CopyRects", surfaces, groups.into_iter().map(copy).collect())
    }),
    ("UpdateTexture", |p| made(UpdateTexture(p.slot(Texture)?, p.slot(Texture)?))),
    ("BeginQuery", |p| p.new_name().and_then(|name| made(BeginQuery(p.define(name, Query))))),
    ("EndQuery", |p| made(EndQuery(p.slot(Query)?))),
    ("SetGammaRamp", |p| made(SetGammaRamp(p.or_null(Parser::gamma_ramp)?))),
];

fn made(call: SurfaceCall) -> Parsed<Call> {
    Ok(Call::Surface(Box::new(call)))
}

impl Parser<'_> {
    fn new_surface(&mut self, kind: ResourceKind) -> Parsed<(Slot, [u32; 4])> {
        let (name, [width, height, format]) =
            (self.new_name()?, self.reader.integers(["the width", "the height", "the format"])?);
        let samples = self.reader.optional_integer("the samples")?.unwrap_or(0);
        Ok((self.define(name, kind), [width, height, format, samples]))
    }

    fn surface(&mut self) -> Parsed<SurfaceName> {
        let texture =
            if self.take_word(&["MAIN"]) { None } else { self.or_null(|p| p.slot(Texture))? };
        Ok(SurfaceName { texture, face: 0, level: 0 })
    }

    fn depth(&mut self) -> Parsed<DepthName> {
        if self.take_word(&["MAIN"]) { Ok(None) } else { self.slot(DepthSurface).map(Some) }
    }

    /// They may end a call, and are otherwise 0.
    fn faces_and_levels<const N: usize>(&mut self, surfaces: [&mut SurfaceName; N]) -> Parsed<()> {
        for surface in surfaces {
            surface.face = self.reader.optional_integer("the face")?.unwrap_or(0);
            surface.level = self.reader.optional_integer("the level")?.unwrap_or(0);
        }
        Ok(())
    }

    fn copy(
        &mut self,
        name: &'static str,
        mut surfaces: [SurfaceName; 2],
        rects: Vec<(Rect, [i32; 2])>,
    ) -> Parsed<Call> {
        self.faces_and_levels(surfaces.each_mut())?;
        made(Copy(name, surfaces, rects))
    }

    fn gamma_ramp(&mut self) -> Parsed<Vec<u16>> {
        let (at, numbers) = (self.reader.cursor.at, self.reader.integer_groups::<1>("the ramp")?);
        match numbers
            .into_iter()
            .map(|[number]| u16::try_from(number))
            .collect::<Result<Vec<_>, _>>()
        {
            Ok(ramp) if ramp.len() == 3 * 256 => Ok(ramp),
            _ => fault(at, "the ramp must have 768 numbers from 0 to 65535: red, green, then blue"),
        }
    }
}
