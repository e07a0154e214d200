//! What the open pass has used of each texture. A write elsewhere can go before the pass, so a glyph
//! cache does not end it at each glyph.

use foldhash::HashMap;
use glam::{UVec2, Vec2};

use crate::frame::Geometry;
use crate::gpu::resources::DeviceTexture;
use crate::normalize::{Bump, CoordinateSource, DrawKey, Sampler, Shape};
use crate::resource::{Area, Id, TextureKind};
use crate::state::State;
use crate::types::{Attribute, DeclType, Layout, Placement, Rect};

/// Past these, searching costs more than another pass.
const MOST_RECTS: usize = 256;
const MOST_VERTICES: u32 = 1024;

/// `None` is the whole texture.
#[derive(Default)]
pub(super) struct Footprints(HashMap<Id, Option<Vec<Rect>>>);

/// A stage whose texture is written later, and whose vertices say where it is sampled.
pub(super) struct Tracked {
    texture: Id,
    size: Vec2,
    coordinates: Placement,
}

impl Tracked {
    /// Only inside a filled triangle, and with one sample, do pixels lie between their vertices.
    pub fn new(
        state: &State,
        key: &DrawKey,
        layout: &Layout,
        stage: usize,
        texture: &DeviceTexture,
    ) -> Option<Self> {
        let snapshot = state.textures[stage].as_ref().filter(|it| it.is_outdated())?;
        let (descriptor, given) = (texture.descriptor, key.vertex.coordinates[stage]);
        let CoordinateSource::Set(set) = given.source else { return None };
        let coordinates = layout.placements[Attribute::set(set).index()]?;
        let is_plain = (descriptor.kind, descriptor.levels) == (TextureKind::D2, 1)
            && key.vertex.shape == Shape::Triangles
            && coordinates.kind == DeclType::Float2
            && (given.count, given.divisor) == (0, None)
            && given.wrap.is_empty()
            && key.fragment.cascade.stages[stage].bump == Bump::None
            && Sampler::new(state, stage, snapshot).anisotropy == 1;
        let size = UVec2::new(descriptor.width, descriptor.height).as_vec2();
        is_plain.then_some(Self { texture: texture.id, size, coordinates })
    }

    fn reach(&self, geometry: Geometry) -> Option<Rect> {
        let (Placement { slot, offset, .. }, vertices) = (self.coordinates, geometry.draw.vertices);
        let texels = (vertices <= MOST_VERTICES).then_some(0..vertices)?.map(|vertex| {
            let bytes = &geometry.vertex(slot.into(), vertex)[offset.into()..][..8];
            self.size * bytemuck::pod_read_unaligned::<Vec2>(bytes)
        });
        let (mut low, mut high) = (self.size, Vec2::ZERO);
        for texel in texels {
            texel.is_finite().then(|| (low, high) = (low.min(texel), high.max(texel)))?;
        }
        // A filter reaches half a texel further. Past an edge, any address mode keeps to the row.
        let (low, high) = ((low - 1.0).floor(), (high + 1.0).ceil());
        let leaves = low.cmplt(Vec2::ZERO) | high.cmpgt(self.size);
        let [low, high] = [(Vec2::ZERO, low), (self.size, high)]
            .map(|(edge, inner)| Vec2::select(leaves, edge, inner).as_ivec2());
        Some(Rect::new(low.x, low.y, high.x, high.y))
    }
}

impl Footprints {
    pub fn clear(&mut self) {
        self.0.clear();
    }

    pub fn add_whole(&mut self, texture: Id) {
        self.0.insert(texture, None);
    }

    #[inline(never)]
    pub fn add_draws(&mut self, tracked: &Tracked, draws: Geometry) {
        let footprint = self.0.entry(tracked.texture).or_insert(Some(Vec::new()));
        for geometry in draws.run() {
            let Some(rects) = footprint else { return };
            match tracked.reach(geometry).filter(|_| rects.len() < MOST_RECTS) {
                Some(rect) => rects.push(rect),
                None => *footprint = None,
            }
        }
    }

    pub fn meets(&self, texture: Id, area: &Area) -> bool {
        let meets = |rect: &Rect| !rect.intersect(area.rect()).is_empty();
        self.0
            .get(&texture)
            .is_some_and(|it| it.as_ref().is_none_or(|rects| rects.iter().any(meets)))
    }
}
