//! Boxes of texels: as a caller names them, and once checked.

use glam::UVec3;

use super::descriptor::{CubeFace, TextureDescriptor};
use crate::base::error::{Checked, check_end, check_index, check_length, check_range, ensure};
use crate::types::{Rect, Viewport};

/// The part of a texture that a write fills, and how its data is laid out.
///
/// ```
/// # use fixfn::TextureRegion;
/// let glyph = TextureRegion::level(0).rect(32, 16, 8, 8).row_pitch(1024);
/// ```
#[doc(alias = "LockRect", alias = "LockBox")]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct TextureRegion {
    pub(crate) face: CubeFace,
    pub(crate) level: u32,
    origin: [u32; 3],
    size: [Option<u32>; 3],
    row_pitch: Option<u32>,
    slice_pitch: Option<u32>,
}

/// A box of whole blocks inside one level of one face.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Area {
    pub face: CubeFace,
    pub level: u32,
    pub origin: [u32; 3],
    pub size: [u32; 3],
}

impl Area {
    pub fn whole(texture: &TextureDescriptor, face: CubeFace, level: u32) -> Self {
        Self { face, level, origin: [0; 3], size: texture.level_size(level) }
    }

    pub fn rect(&self) -> Rect {
        let ([left, top, _], [width, height, _]) = (self.origin, self.size);
        Viewport::new(left, top, width, height).rect()
    }

    pub fn bytes(&self, texture: &TextureDescriptor) -> usize {
        texture.packing(self.size).iter().product()
    }
}

/// Copies what two areas have in common. Each comes with its rows, tightly packed, and `packing`
/// counts texels as the items of a row, rows and slices.
pub(crate) fn copy_overlap<T: Copy>(
    packing: impl Fn([u32; 3]) -> [usize; 3],
    (from, source): (&Area, &[T]),
    (to, destination): (&Area, &mut [T]),
) {
    let (origin, end) = (
        |area: &Area| UVec3::from(area.origin),
        |area: &Area| UVec3::from(area.origin) + UVec3::from(area.size),
    );
    let (low, high) = (origin(from).max(origin(to)), end(from).min(end(to)));
    if (from.face, from.level) != (to.face, to.level) || low.cmpge(high).any() {
        return;
    }
    let row_start = |area: &Area| {
        let ([pitch, rows, _], [left, top, front]) =
            (packing(area.size), packing((low - origin(area)).into()));
        move |row: usize, slice: usize| left + (top + row + (front + slice) * rows) * pitch
    };
    let ([length, rows, slices], from, to) =
        (packing((high - low).into()), row_start(from), row_start(to));
    for (row, slice) in (0..slices).flat_map(|slice| (0..rows).map(move |row| (row, slice))) {
        destination[to(row, slice)..][..length]
            .copy_from_slice(&source[from(row, slice)..][..length]);
    }
}

impl TextureRegion {
    /// A whole level, tightly packed: for DXT in rows of blocks, for a volume in slices from z = 0.
    pub fn level(level: u32) -> Self {
        Self { level, ..Self::default() }
    }

    /// Picks a face of a cube.
    #[must_use]
    pub const fn face(self, face: CubeFace) -> Self {
        Self { face, ..self }
    }

    /// Picks a rectangle of texels. For DXT its edges lie on those of blocks, or of the level.
    #[must_use]
    pub const fn rect(self, x: u32, y: u32, width: u32, height: u32) -> Self {
        Self {
            origin: [x, y, self.origin[2]],
            size: [Some(width), Some(height), self.size[2]],
            ..self
        }
    }

    /// Picks slices of a volume.
    #[must_use]
    pub const fn slices(mut self, first: u32, count: u32) -> Self {
        (self.origin[2], self.size[2]) = (first, Some(count));
        self
    }

    /// Gives the bytes from one row of the data to the next. The data may then run on past its end.
    #[must_use]
    pub const fn row_pitch(self, bytes: u32) -> Self {
        Self { row_pitch: Some(bytes), ..self }
    }

    /// Gives the bytes from one slice of the data to the next.
    #[must_use]
    pub const fn slice_pitch(self, bytes: u32) -> Self {
        Self { slice_pitch: Some(bytes), ..self }
    }

    pub(crate) fn area(&self, texture: &TextureDescriptor) -> Checked<Area> {
        texture.check_face(self.face)?;
        check_index("the level", self.level, texture.own_levels() as usize)?;
        let level_size = texture.level_size(self.level);
        let size: [u32; 3] =
            std::array::from_fn(|axis| self.size[axis].unwrap_or(level_size[axis]));
        let edges =
            ["the region's right edge", "the region's bottom edge", "the region's back edge"];
        for (axis, edge) in edges.into_iter().enumerate() {
            let (start, block) =
                (self.origin[axis], if axis < 2 { texture.format.block_size() } else { 1 });
            ensure(size[axis] > 0, "the region is empty")?;
            check_range(edge, i64::from(start) + i64::from(size[axis]), 1, level_size[axis])?;
            let ends_well =
                size[axis].is_multiple_of(block) || start + size[axis] == level_size[axis];
            ensure(
                start.is_multiple_of(block) && ends_well,
                "the region cuts through a 4x4 block",
            )?;
        }

        Ok(Area { face: self.face, level: self.level, origin: self.origin, size })
    }

    /// Its area, and the data for that without the gaps that the pitches leave.
    pub(crate) fn pack(
        &self,
        texture: &TextureDescriptor,
        data: &[u8],
    ) -> Checked<(Area, Vec<u8>)> {
        let area = self.area(texture)?;
        let [row_bytes, rows, slices] = texture.packing(area.size);
        let row_pitch = self.row_pitch.map_or(row_bytes as u64, u64::from);
        check_range("the row pitch", row_pitch as i64, row_bytes as u32, u32::MAX)?;
        let slice_bytes = (rows as u64 - 1) * row_pitch + row_bytes as u64;
        let slice_pitch = self.slice_pitch.map_or(row_pitch * rows as u64, u64::from);
        ensure(
            slices == 1 || slice_pitch >= slice_bytes,
            "the slice pitch is shorter than a slice",
        )?;
        let needed = (slices as u64 - 1) * slice_pitch + slice_bytes;
        match self.row_pitch.or(self.slice_pitch) {
            Some(_) => check_end("texel data", needed, data.len())?,
            None => check_length("the texel data", data.len(), needed)?,
        }

        let mut packed = Vec::with_capacity(area.bytes(texture));
        for (row, slice) in (0..slices).flat_map(|slice| (0..rows).map(move |row| (row, slice))) {
            let start = row as u64 * row_pitch + slice as u64 * slice_pitch;
            packed.extend_from_slice(&data[start as usize..][..row_bytes]);
        }
        Ok((area, packed))
    }
}
