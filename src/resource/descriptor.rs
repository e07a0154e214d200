//! The shape of a texture.

use crate::base::error::{Checked, ErrorKind, check_index, check_limit, check_range, ensure};
use crate::base::limits::{MAX_LEVEL_TEXELS, MAX_TEXTURE_SIZE, MAX_VOLUME_SIZE};
use crate::sdk::d3d9::*;
use crate::types::{Encoding, Format};

/// How a texture is addressed. A 1D texture is a 2D one with a side of 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TextureKind {
    /// By x and y.
    #[default]
    D2,
    /// By a direction of any length.
    Cube,
    /// By x, y and z.
    Volume,
}

/// A face of a cube texture. Other textures have only the default one.
#[doc(alias = "D3DCUBEMAP_FACES")]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[repr(u32)]
pub enum CubeFace {
    /// +X.
    #[default]
    PositiveX = D3DCUBEMAP_FACE_POSITIVE_X,
    /// -X.
    NegativeX = D3DCUBEMAP_FACE_NEGATIVE_X,
    /// +Y.
    PositiveY = D3DCUBEMAP_FACE_POSITIVE_Y,
    /// -Y.
    NegativeY = D3DCUBEMAP_FACE_NEGATIVE_Y,
    /// +Z.
    PositiveZ = D3DCUBEMAP_FACE_POSITIVE_Z,
    /// -Z.
    NegativeZ = D3DCUBEMAP_FACE_NEGATIVE_Z,
}

impl CubeFace {
    /// The faces in the order of their numbers.
    pub const ALL: [Self; 6] = [
        Self::PositiveX,
        Self::NegativeX,
        Self::PositiveY,
        Self::NegativeY,
        Self::PositiveZ,
        Self::NegativeZ,
    ];

    /// The face with this Direct3D number, if there is one.
    pub fn from_number(number: u32) -> Option<Self> {
        Self::checked(number).ok()
    }

    /// The Direct3D number.
    pub const fn number(self) -> u32 {
        self as u32
    }

    pub(crate) fn checked(number: u32) -> Checked<Self> {
        Ok(Self::ALL[check_index("the face", number, Self::ALL.len())?])
    }
}

/// What [`Context::create_texture`](crate::Context::create_texture) makes.
///
/// ```
/// # use fixfn::{Format, TextureDescriptor};
/// let mirror = TextureDescriptor::cube(128, Format::X8R8G8B8).render_target().auto_mipmaps();
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct TextureDescriptor {
    /// How it is addressed.
    pub kind: TextureKind,
    /// The width of level 0.
    pub width: u32,
    /// The height of level 0.
    pub height: u32,
    /// The depth of level 0: 1 for all but a volume.
    pub depth: u32,
    /// The mip levels; 0 asks for all of them.
    pub levels: u32,
    /// The format of its texels.
    pub format: Format,
    /// Whether it can be drawn to.
    pub render_target: bool,
    /// Whether the smaller levels follow level 0.
    pub auto_mipmaps: bool,
    /// Whether the host supplies its texels on the GPU.
    pub external: bool,
    /// The samples in a pixel: 1, or 4 for a multisampled target.
    pub samples: u32,
}

impl TextureDescriptor {
    /// A 2D texture with one level.
    pub const fn new(width: u32, height: u32, format: Format) -> Self {
        Self {
            kind: TextureKind::D2,
            width,
            height,
            depth: 1,
            levels: 1,
            format,
            render_target: false,
            auto_mipmaps: false,
            external: false,
            samples: 1,
        }
    }

    /// A cube texture with one level.
    pub const fn cube(edge: u32, format: Format) -> Self {
        Self { kind: TextureKind::Cube, ..Self::new(edge, edge, format) }
    }

    /// A volume texture with one level.
    pub const fn volume(width: u32, height: u32, depth: u32, format: Format) -> Self {
        Self { kind: TextureKind::Volume, depth, ..Self::new(width, height, format) }
    }

    /// Gives it this many mip levels, or with 0 all of them.
    #[must_use]
    pub const fn levels(self, levels: u32) -> Self {
        Self { levels, ..self }
    }

    /// Lets it be drawn to. Until a [`DepthSurface`](crate::DepthSurface) is first bound, each level
    /// has a depth and stencil buffer of its own, which its faces share.
    #[doc(alias = "D3DUSAGE_RENDERTARGET")]
    #[must_use]
    pub const fn render_target(self) -> Self {
        Self { render_target: true, ..self }
    }

    /// Makes it a render target with 1 or 4 samples in a pixel. With 4 it cannot be bound to a
    /// stage; [`Context::stretch_rect`](crate::Context::stretch_rect) resolves it.
    #[doc(alias = "D3DMULTISAMPLE_TYPE")]
    #[must_use]
    pub const fn samples(self, samples: u32) -> Self {
        Self { samples, render_target: true, ..self }
    }

    /// Gives it all mip levels, which are filtered down whenever level 0 is written or drawn to.
    #[doc(alias = "D3DUSAGE_AUTOGENMIPMAP", alias = "GenerateMipSubLevels")]
    #[must_use]
    pub const fn auto_mipmaps(self) -> Self {
        Self { auto_mipmaps: true, levels: 0, ..self }
    }

    /// Makes it a stand-in for a view of the host's: see [`Renderer::attach`](crate::Renderer::attach).
    /// Its format, which must have alpha, is that of any copy written for the CPU reference.
    #[must_use]
    pub const fn external(self) -> Self {
        Self { external: true, ..self }
    }

    /// The width, height and depth of a level.
    pub fn level_size(&self, level: u32) -> [u32; 3] {
        [self.width, self.height, self.depth]
            .map(|side| side.checked_shr(level).unwrap_or(0).max(1))
    }

    pub(crate) fn faces(&self) -> &'static [CubeFace] {
        &CubeFace::ALL[..if self.kind == TextureKind::Cube { 6 } else { 1 }]
    }

    pub(crate) fn check_is_target(&self) -> Checked {
        ensure(self.render_target, "the texture was not made as a render target")
    }

    pub(crate) fn check_can_be_sampled(&self) -> Checked {
        ensure(
            self.samples == 1,
            "a multisampled target cannot be sampled; resolve it with StretchRect",
        )
    }

    pub(crate) fn check_face(&self, face: CubeFace) -> Checked {
        check_index("the face", face as u32, self.faces().len()).map(drop)
    }

    pub(crate) fn surface_count(&self) -> usize {
        self.faces().len() * self.levels as usize
    }

    /// Face by face, then level by level.
    pub(crate) fn surface_index(&self, face: CubeFace, level: u32) -> usize {
        (face.number() * self.levels + level) as usize
    }

    /// The levels that can be written or drawn to.
    pub(crate) fn own_levels(&self) -> u32 {
        if self.auto_mipmaps { 1 } else { self.levels }
    }

    /// The bytes in a row, the rows in a slice and the slices, for a box of texels.
    pub(crate) fn packing(&self, [width, height, depth]: [u32; 3]) -> [usize; 3] {
        let blocks = |side: u32| side.div_ceil(self.format.block_size());
        [blocks(width) * self.format.block_bytes(), blocks(height), depth]
            .map(|count| count as usize)
    }

    pub(crate) fn level_bytes(&self, level: u32) -> usize {
        self.packing(self.level_size(level)).iter().product()
    }

    fn level_texels(&self, level: u32) -> u64 {
        self.level_size(level).map(u64::from).iter().product::<u64>() * self.faces().len() as u64
    }

    /// What a back end may need for it: decoded texels, and a target's depth and stencil.
    pub(crate) fn decoded_bytes(&self) -> u64 {
        let texel_bytes = if self.format.needs_floats() { 16 } else { 4 };
        let depth_stencil =
            if self.render_target { u64::from(self.width * self.height) * 4 } else { 0 };
        let color: u64 = (0..self.levels).map(|level| self.level_texels(level) * texel_bytes).sum();
        (color + depth_stencil) * u64::from(self.samples)
    }

    /// The same, with the number of levels worked out.
    pub(crate) fn checked(self) -> Checked<Self> {
        let is_volume = self.kind == TextureKind::Volume;
        let longest = if is_volume { MAX_VOLUME_SIZE } else { MAX_TEXTURE_SIZE };
        check_range("the width", self.width, 1, longest)?;
        check_range("the height", self.height, 1, longest)?;
        check_range("the depth", self.depth, 1, if is_volume { longest } else { 1 })?;
        ensure(
            self.kind != TextureKind::Cube || self.width == self.height,
            "a cube's faces must be square",
        )?;
        check_limit("the number of texels", self.level_texels(0), MAX_LEVEL_TEXELS)?;
        let all_levels = self.width.max(self.height).max(self.depth).ilog2() + 1;
        check_range("the number of levels", self.levels, 0, all_levels)?;
        check_samples(self.samples)?;
        ensure(
            self.samples == 1
                || self.render_target && self.kind == TextureKind::D2 && self.levels == 1,
            "only a 2D render target with one level can be multisampled",
        )?;
        if self.render_target {
            ensure(
                !is_volume && !self.external,
                "a volume or an external texture cannot be a render target",
            )?;
            if !self.format.is_renderable() {
                return Err(ErrorKind::invalid(format!(
                    "{} cannot be drawn to; use an RGB format of at most 8 bits a channel",
                    self.format
                )));
            }
        }
        let has_palette = self.format.encoding().1 == Encoding::Palette;
        ensure(!(self.external && has_palette), "an external texture cannot have a palette")?;
        ensure(
            !self.external || self.format.has_alpha(),
            "an external texture gives the alpha of its view, so its format must have alpha",
        )?;
        Ok(Self { levels: if self.levels == 0 { all_levels } else { self.levels }, ..self })
    }
}

pub(crate) fn check_samples(samples: u32) -> Checked {
    ensure(
        matches!(samples, 1 | 4),
        format_args!("the sample count is {samples}, but must be 1 or 4"),
    )
}
