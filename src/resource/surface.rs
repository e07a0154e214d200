//! Surfaces: what is drawn to, copied, filled and read.

use std::sync::Arc;

use super::descriptor::{CubeFace, TextureKind, check_samples};
use super::history::Write;
use super::region::{Area, TextureRegion};
use super::texels::{TexelData, Texels};
use super::texture::{Texture, TextureSnapshot};
use super::{Claim, Id, Owner, Watch};
use crate::base::error::{Checked, ensure};
use crate::picture::{Image, check_size};

/// The main target, or one level of one face of a 2D or cube texture.
///
/// A plain or multisampled surface of Direct3D's is a texture with one level.
#[doc(alias = "IDirect3DSurface9")]
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Surface {
    texture: Option<Texture>,
    face: CubeFace,
    level: u32,
}

impl Surface {
    /// The main target.
    #[doc(alias = "GetBackBuffer")]
    pub const MAIN: Self = Self { texture: None, face: CubeFace::PositiveX, level: 0 };

    /// Its texture, unless it is the main target.
    #[doc(alias = "GetContainer")]
    pub fn texture(&self) -> Option<&Texture> {
        self.texture.as_ref()
    }

    /// Its face.
    pub fn face(&self) -> CubeFace {
        self.face
    }

    /// Its level.
    pub fn level(&self) -> u32 {
        self.level
    }

    /// The surface as it is now; `None` is the main target.
    pub(crate) fn snapshot(&self) -> Checked<Option<TextureSurface>> {
        let Self { texture: Some(texture), face, level } = self else { return Ok(None) };
        let descriptor = texture.descriptor();
        ensure(descriptor.kind != TextureKind::Volume, "a volume texture has no surfaces")?;
        ensure(!descriptor.external, "an external texture has no surfaces")?;
        TextureRegion::level(*level).face(*face).area(descriptor)?;
        Ok(Some(TextureSurface { snapshot: texture.snapshot(), face: *face, level: *level }))
    }
}

/// Level 0 of the first face.
impl From<&Texture> for Surface {
    fn from(texture: &Texture) -> Self {
        texture.surface(CubeFace::default(), 0)
    }
}

impl Texture {
    /// One level of one face. A call that is given a surface which the texture lacks is refused.
    #[doc(alias = "GetSurfaceLevel", alias = "GetCubeMapSurface")]
    pub fn surface(&self, face: CubeFace, level: u32) -> Surface {
        Surface { texture: Some(self.clone()), face, level }
    }
}

/// A surface that its texture has, as it was at one moment.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct TextureSurface {
    pub snapshot: TextureSnapshot,
    pub face: CubeFace,
    pub level: u32,
}

impl TextureSnapshot {
    /// Those that can be written.
    pub fn surfaces(&self) -> impl Iterator<Item = TextureSurface> {
        let levels = move |&face| {
            (0..self.descriptor().own_levels()).map(move |level| TextureSurface {
                snapshot: self.clone(),
                face,
                level,
            })
        };
        self.descriptor().faces().iter().flat_map(levels)
    }
}

impl TextureSurface {
    pub fn area(&self) -> Area {
        Area::whole(self.snapshot.descriptor(), self.face, self.level)
    }

    pub fn handle(&self) -> Surface {
        self.snapshot.texture.surface(self.face, self.level)
    }

    /// What was written to it.
    pub fn written_picture(&self) -> Image {
        let (area, palette) = (self.area(), self.snapshot.palette(None));
        let format = self.snapshot.descriptor().format;
        Texels::decode(format, area.size, &self.snapshot.read(&area), palette.as_ref()).into_image()
    }

    /// A back end's picture of an earlier version, with the writes that no finished frame holds yet.
    pub fn with_unfinished_writes(&self, picture: Image, version: u64) -> Image {
        let TextureSnapshot { texture, contents } = &self.snapshot;
        let Some(writes) = contents.history.since(version) else { return self.written_picture() };
        let mut texels = Texels { size: self.area().size, data: TexelData::Bytes(picture.pixels) };
        for Write { area, bytes, frame } in writes {
            if (area.face, area.level, frame) == (self.face, self.level, texture.open_frame()) {
                texels.overwrite(
                    &area,
                    &Texels::decode(texture.descriptor().format, area.size, &bytes, None),
                );
            }
        }
        texels.into_image()
    }
}

/// A depth buffer, with or without stencil, that is bound apart from the target.
///
/// It starts with depth 1 and stencil 0. Clones are the same surface, and it is freed once no
/// handle, binding or frame refers to it.
#[derive(Clone)]
pub struct DepthSurface(Arc<Depth>);

struct Depth {
    id: Id,
    claim: Claim,
    size: [u32; 2],
    samples: u32,
    has_stencil: bool,
    is_main: bool,
}

impl DepthSurface {
    pub(crate) fn new(
        owner: &Owner,
        size: [u32; 2],
        samples: u32,
        has_stencil: bool,
    ) -> Checked<Self> {
        check_size(size[0], size[1])?;
        check_samples(samples)?;
        let claim = owner.claim(u64::from(size[0] * size[1] * samples) * 4)?;
        Ok(Self(Arc::new(Depth {
            id: Id::unique(),
            claim,
            size,
            samples,
            has_stencil,
            is_main: false,
        })))
    }

    /// The main target's own, which counts against no limit.
    pub(crate) fn main(owner: &Owner, size: [u32; 2], samples: u32) -> Self {
        let claim = Claim { owner: owner.clone(), bytes: 0 };
        Self(Arc::new(Depth {
            id: Id::unique(),
            claim,
            size,
            samples,
            has_stencil: true,
            is_main: true,
        }))
    }

    /// Its width.
    pub fn width(&self) -> u32 {
        self.0.size[0]
    }

    /// Its height.
    pub fn height(&self) -> u32 {
        self.0.size[1]
    }

    /// Its samples in a pixel.
    pub fn samples(&self) -> u32 {
        self.0.samples
    }

    /// Whether it has stencil.
    pub fn has_stencil(&self) -> bool {
        self.0.has_stencil
    }

    pub(crate) fn is_main(&self) -> bool {
        self.0.is_main
    }

    pub(crate) fn check_owner(&self, owner: &Owner) -> Checked {
        owner.check(&self.0.claim, "depth surface")
    }

    pub(crate) fn storage(&self) -> DepthStorage {
        let Depth { id, size, samples, .. } = *self.0;
        DepthStorage { name: (id, 0), watch: Watch::new(&self.0), size, samples }
    }
}

impl PartialEq for DepthSurface {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for DepthSurface {}

impl std::fmt::Debug for DepthSurface {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "DepthSurface({}x{})", self.width(), self.height())
    }
}

/// What a back end must keep for a depth surface, or for a target's private depth buffer.
pub(crate) struct DepthStorage {
    /// The surface or the texture, and the level.
    pub name: (Id, u32),
    pub watch: Watch,
    pub size: [u32; 2],
    pub samples: u32,
}

impl DepthStorage {
    pub fn private(target: &TextureSurface) -> Self {
        let (texture, [width, height, _]) = (&target.snapshot.texture, target.area().size);
        let (name, samples) = ((texture.id(), target.level), texture.descriptor().samples);
        Self { name, watch: texture.watch(), size: [width, height], samples }
    }
}
