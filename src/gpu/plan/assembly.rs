//! Vertices for the shaders that fetch whole primitives: lines, points, and flat or wrapped triangles.
//!
//! They are appended from frame to frame, so that a mesh in unchanged buffers stays on the device.

use std::ops::Range;

use foldhash::HashMap;

use crate::base::error::{Checked, check_limit};
use crate::frame::{Geometry, Source};
use crate::gpu::wgsl::VertexInterface;
use crate::resource::Id;
use crate::types::Placement;

/// The bytes that may lie unused beside meshes that are in use, beyond as many again.
const SLACK: usize = 1 << 20;

/// One of the things that decide a mesh's assembled bytes.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Trait {
    Number(u32),
    Version(Id, u64),
    Attribute(Placement),
}

struct Kept {
    primitives: Range<u32>,
    bytes: usize,
    last_frame: u64,
}

#[derive(Default)]
pub(super) struct Assembly {
    /// The attributes that the shaders read...
    pub words: Vec<u8>,
    /// ...and where each primitive's vertices start among them.
    pub primitives: Vec<[u32; 3]>,
    /// Stays the same while both only grow.
    pub name: Option<Id>,
    kept: HashMap<Vec<Trait>, Kept>,
    traits: Vec<Trait>,
    /// The bytes of the kept meshes that this frame has drawn, and a fading maximum of that.
    used: usize,
    wanted: usize,
    /// What earlier frames left is in the way of this one.
    is_crowded: bool,
    inherited: usize,
    frame: u64,
    largest: u64,
}

impl Assembly {
    pub fn begin_frame(&mut self, largest: u64) {
        self.wanted = std::mem::take(&mut self.used).max(self.wanted / 8 * 7);
        let slack = if self.wanted > 0 { self.wanted + SLACK } else { 0 };
        if self.name.is_none() || self.bytes() > self.wanted + slack {
            self.words.shrink_to_fit();
            self.primitives.shrink_to_fit();
            self.words.clear();
            self.primitives.clear();
            self.kept.clear();
            self.name = Some(Id::unique());
        }
        (self.inherited, self.frame, self.largest) = (self.bytes(), self.frame + 1, largest);
    }

    /// Drops what earlier frames left, if that is why the frame failed, and says whether it was.
    pub fn make_room(&mut self) -> bool {
        self.name.take_if(|_| std::mem::take(&mut self.is_crowded)).is_some()
    }

    fn bytes(&self) -> usize {
        self.words.len() + size_of_val(&*self.primitives)
    }

    /// Gives the vertices to draw.
    pub fn add(&mut self, geometry: Geometry, interface: &VertexInterface) -> Checked<Range<u32>> {
        let placements = || {
            interface
                .attributes()
                .filter_map(|(attribute, _)| geometry.layout.placements[attribute.index()])
        };
        let is_static = self.describe(geometry, placements()).is_some();
        let primitives = match is_static.then(|| self.kept.get_mut(&self.traits)).flatten() {
            Some(kept) => {
                if std::mem::replace(&mut kept.last_frame, self.frame) != self.frame {
                    self.used += kept.bytes;
                }
                kept.primitives.clone()
            }
            None => {
                let before = self.bytes();
                let primitives = self.append(geometry, placements)?;
                if is_static {
                    let bytes = self.bytes() - before;
                    let kept =
                        Kept { primitives: primitives.clone(), bytes, last_frame: self.frame };
                    self.kept.insert(self.traits.clone(), kept);
                    self.used += bytes;
                }
                primitives
            }
        };
        Ok(primitives.start * interface.corners()..primitives.end * interface.corners())
    }

    /// Lists the mesh's traits, unless some of its bytes are the frame's own.
    fn describe(
        &mut self,
        geometry: Geometry,
        placements: impl Iterator<Item = Placement>,
    ) -> Option<()> {
        let version = |source| match source {
            Source::Inline => None,
            Source::Snapshot(index) => {
                let snapshot = &geometry.log.snapshots[index as usize];
                Some(Trait::Version(snapshot.buffer, snapshot.version))
            }
        };
        let (draw, traits) = (geometry.draw, &mut self.traits);
        traits.clear();
        for span in geometry.spans() {
            traits.extend([
                version(span.source)?,
                Trait::Number(span.offset),
                Trait::Number(span.stride),
            ]);
        }
        if let Some(indices) = draw.indices {
            traits.push(version(indices.source)?);
            traits.extend([indices.offset, indices.format.size()].map(Trait::Number));
        }
        traits.extend([draw.kind.number(), draw.primitives].map(Trait::Number));
        traits.extend(placements.map(Trait::Attribute));
        Some(())
    }

    fn append<P: Iterator<Item = Placement>>(
        &mut self,
        geometry: Geometry,
        placements: impl Fn() -> P,
    ) -> Checked<Range<u32>> {
        let draw = geometry.draw;
        let vertex_size: u32 = placements().map(|placement| placement.kind.size()).sum();
        let added = u64::from(draw.vertices.min(3 * draw.primitives)) * u64::from(vertex_size);
        let first = self.primitives.len() as u64;
        let end = first + u64::from(draw.primitives);
        let longer = (self.words.len() as u64 + added).max(end * size_of::<[u32; 3]>() as u64);
        let what = "the frame's lines, points, and flat or wrapped triangles on this device";
        check_limit(what, longer, self.largest)
            .inspect_err(|_| self.is_crowded = self.inherited > 0)?;

        let mut copy_vertex = |vertex: u32| {
            let start = self.words.len() as u32 / 4;
            for placement in placements() {
                let bytes =
                    &geometry.vertex(placement.slot.into(), vertex)[placement.offset.into()..];
                self.words.extend_from_slice(&bytes[..placement.kind.size() as usize]);
            }
            start
        };
        // A few primitives may pick their vertices from a long run.
        if draw.vertices > 3 * draw.primitives {
            self.primitives.extend(geometry.primitives().map(|[a, b, c]| {
                // Shaders tell the end of a line strip by its repeated vertex.
                let (first, second) = (copy_vertex(a), copy_vertex(b));
                [first, second, if c == b { second } else { copy_vertex(c) }]
            }));
        } else {
            let start = copy_vertex(0);
            (1..draw.vertices).for_each(|vertex| _ = copy_vertex(vertex));
            let start_of = |vertex| start + vertex * vertex_size / 4;
            self.primitives.extend(geometry.primitives().map(|corners| corners.map(start_of)));
        }
        Ok(first as u32..end as u32)
    }
}
