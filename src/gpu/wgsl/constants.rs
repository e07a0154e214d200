//! The constants that shaders read. One table gives each its name, its WGSL type and its value, so
//! the structures and the bytes cannot drift apart.

use bytemuck::{Pod, Zeroable};
use glam::{Mat3A, Mat4, UVec2, UVec3, UVec4, Vec2, Vec3, Vec4};

use super::dispatch::combiner_modes;
use super::text::snake_case;
use crate::base::limits::ACTIVE_LIGHTS;
use crate::normalize::*;
use crate::resource::TextureKind;
use crate::state::{RenderState, SamplerState, StageState, State};
use crate::types::{Filter, FogMode, MaterialSource};

/// Everything that the constants of one draw are made from.
pub(crate) struct ConstantSource<'a> {
    pub state: &'a State,
    pub key: &'a DrawKey,
    pub reversed_z: bool,
    /// Where [`blend_matrices`] of this state start in the buffer of that name.
    pub first_blend_matrix: u32,
}

impl<'a> ConstantSource<'a> {
    pub fn new(state: &'a State, key: &'a DrawKey, reversed_z: bool) -> Self {
        Self { state, key, reversed_z, first_blend_matrix: 0 }
    }
}

/// A type with the same bytes in WGSL.
trait Value: Pod {
    const WGSL: &str;
    const ALIGN: usize = 16;
}

macro_rules! values {
    ($($rust:ty = $wgsl:literal $(align $align:literal)?;)*) => {
        $(impl Value for $rust {
            const WGSL: &str = $wgsl;
            $(const ALIGN: usize = $align;)?
        })*
    };
}

values! {
    u32 = "u32" align 4;
    f32 = "f32" align 4;
    Vec2 = "vec2f" align 8;
    UVec2 = "vec2u" align 8;
    Vec3 = "vec3f";
    Vec4 = "vec4f";
    UVec4 = "vec4u";
    [Vec4; 3] = "mat3x3f";
    Mat4 = "mat4x4f";
    CameraLight = "Light";
    [CameraLight; ACTIVE_LIGHTS] = "array<Light, 8>";
    SamplingConstants = "Sampling";
    KeyBounds = "ColorKey";
}

/// `Sampling` in `sampling.wgsl`.
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
struct SamplingConstants {
    border: Vec4,
    size: Vec3,
    bias: f32,
    address: UVec3,
    anisotropy: f32,
    levels: Vec2,
    mag_is_linear: u32,
    min_is_linear: u32,
    mip_is_linear: u32,
    padding: [u32; 3],
}

/// A member of one of a shader's structures of constants.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Field {
    constant: Constant,
    /// The stage, light or group of planes, for a constant that has several.
    index: Option<u8>,
}

macro_rules! constants {
    (|$source:ident, $state:ident, $vertex:ident, $fragment:ident, $index:ident| $($name:ident: $type:ty = $value:expr;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub(super) enum Constant {
            $($name),*
        }

        impl Field {
            pub(super) fn wgsl_type(self) -> &'static str {
                match self.constant {
                    $(Constant::$name => <$type>::WGSL),*
                }
            }

            /// Its alignment and its size.
            fn extent(self) -> (usize, usize) {
                match self.constant {
                    $(Constant::$name => (<$type>::ALIGN, size_of::<$type>())),*
                }
            }

            #[inline]
            fn write(self, $source: &ConstantSource, out: &mut [u8]) {
                let ($state, $vertex, $fragment) = ($source.state, &$source.key.vertex, &$source.key.fragment);
                let $index = usize::from(self.index.unwrap_or(0));
                match self.constant {
                    $(Constant::$name => {
                        let value: $type = $value;
                        out[..size_of::<$type>()].copy_from_slice(bytemuck::bytes_of(&value));
                    })*
                }
            }
        }
    };
}

constants! {
    |source, state, vertex, fragment, index|

    WorldView: Mat4 = world_view(state);
    NormalMatrix: [Vec4; 3] = columns(normal_matrix(world_view(state)));
    BlendRange: UVec2 = UVec2::new(source.first_blend_matrix, state.worlds.len() as u32);
    TextureMatrix: Mat4 = state.texture_matrices[index];
    MaterialDiffuse: Vec4 = state.material.diffuse.into();
    MaterialAmbient: Vec4 = state.material.ambient.into();
    MaterialSpecular: Vec4 = state.material.specular.into();
    MaterialEmissive: Vec4 = state.material.emissive.into();
    MaterialPower: f32 = state.material.power;
    TextureFactor: Vec4 = state.get(RenderState::TEXTURE_FACTOR).to_vec4();

    Projection: Mat4 = state.projection;
    Viewport: Vec4 = viewport_mapping(state);
    TargetMapping: Vec4 = target_mapping(source);
    DepthRange: Vec2 = depth_range(state, vertex.pretransformed);
    VertexBias: f32 = if fragment.biases_depth { relative_bias(state, vertex.pretransformed) } else { 0.0 };
    TweenFactor: f32 = state.get(RenderState::TWEEN_FACTOR);
    Ambient: Vec4 = state.get(RenderState::AMBIENT).to_vec4();
    Light: CameraLight = camera_light(state, index).unwrap_or_default();
    VertexFog: Vec3 = fog_parameters(state, false);
    ClipPlanes: Mat4 = Mat4::from_cols_slice(bytemuck::cast_slice(&camera_clip_planes(state)[4 * index..])).transpose();
    PointSizes: Vec3 = point_sizes(state);
    PointScale: Vec4 = point_scale(state);

    StageColor: Vec4 = state.stage(index, StageState::CONSTANT).to_vec4();
    Sampling: SamplingConstants = sampling_constants(state, index);
    LodBias: f32 = lod_bias(state, index);
    BumpMatrix: Vec4 = bump_matrix(state, index);
    BumpLuminance: Vec2 = bump_luminance(state, index);
    ColorKey: KeyBounds = key_bounds(state, index);
    FogColor: Vec4 = state.get(RenderState::FOG_COLOR).to_vec4();
    TableFog: Vec3 = fog_parameters(state, true);
    AlphaReference: f32 = alpha_reference(state);
    DepthBias: Vec2 = depth_bias(state, vertex.shape);
    WrittenDepths: Vec3 = written_depths(source);

    // The key itself, for the general pipeline.
    SkipsDepthClip: u32 = vertex.skips_depth_clip.into();
    ClampsDepth: u32 = vertex.clamps_depth.into();
    Tweens: u32 = (vertex.blending == Blending::Tween).into();
    BlendedMatrices: u32 = match vertex.blending {
        Blending::Matrices { weights, .. } => u32::from(weights) + 1,
        _ => 0,
    };
    IsIndexed: u32 = matches!(vertex.blending, Blending::Matrices { indexed: true, .. }).into();
    NormalizesNormals: u32 = vertex.normalizes_normals.into();
    LocalViewer: u32 = vertex.local_viewer.into();
    IsLit: u32 = vertex.lighting.is_some().into();
    LightCount: u32 = vertex.lighting.map_or(0, |lighting| lighting.light_types().count() as u32);
    Lights: [CameraLight; ACTIVE_LIGHTS] =
        std::array::from_fn(|index| vertex.lighting.and_then(|_| camera_light(state, index)).unwrap_or_default());
    MaterialSources: UVec4 = vertex.lighting.map_or(UVec4::ZERO, |lighting| lighting.sources.map(MaterialSource::number).into());
    LightsSpecular: u32 = vertex.lighting.is_some_and(|lighting| lighting.specular).into();
    PassesSpecular: u32 = vertex.passes_specular.into();
    VertexFogMode: u32 = match vertex.fog {
        VertexFog::ByDepth(mode) | VertexFog::ByRange(mode) => mode.number(),
        _ => FogMode::None.number(),
    };
    FogsByRange: u32 = matches!(vertex.fog, VertexFog::ByRange(_)).into();
    FogsBySpecular: u32 = (vertex.fog == VertexFog::SpecularAlpha).into();
    CoordinateModes: UVec4 = coordinate_modes(vertex.coordinates[index]);
    Wrap: u32 = vertex.coordinates[index].wrap.bits().into();
    IsSprite: u32 = vertex.coordinates.iter().any(|stage| stage.source == CoordinateSource::Sprite).into();
    IsAffine: u32 = fragment.affine.into();
    IsFlat: u32 = vertex.flat.into();
    LastPixel: u32 = vertex.last_pixel.into();
    ScalesPoints: u32 = vertex.scales_points.into();

    ColorModes: UVec4 = combiner_modes(fragment.cascade.stages[index].color);
    AlphaModes: UVec4 = combiner_modes(fragment.cascade.stages[index].alpha);
    WritesTemp: u32 = fragment.cascade.stages[index].writes_temp.into();
    Samples: u32 = fragment.cascade.samples(index).into();
    IsBumped: u32 = (fragment.cascade.stages[index].bump != Bump::None).into();
    IsDimmed: u32 = (fragment.cascade.stages[index].bump == Bump::OffsetAndLuminance).into();
    IsProjected: u32 = texture_has(fragment, index, |texture| texture.projected);
    DecodesSrgb: u32 = texture_has(fragment, index, |texture| texture.decodes_srgb);
    AddsSpecular: u32 = fragment.adds_specular.into();
    TableFogMode: u32 = match fragment.fog {
        PixelFog::ByDepth(mode) | PixelFog::ByW(mode) => mode.number(),
        _ => FogMode::None.number(),
    };
    FogsByW: u32 = matches!(fragment.fog, PixelFog::ByW(_)).into();
    AlphaTest: u32 = fragment.alpha_test.number();
    EncodesSrgb: u32 = fragment.encodes_srgb.into();
}

impl Constant {
    pub fn at(self, index: usize) -> Field {
        Field { constant: self, index: Some(index as u8) }
    }
}

impl From<Constant> for Field {
    fn from(constant: Constant) -> Self {
        Self { constant, index: None }
    }
}

impl Field {
    pub(super) fn name(self) -> String {
        snake_case(self.constant) + &self.index.map_or(String::new(), |index| index.to_string())
    }

    /// Whether each draw has its own copy, so that draws which differ in it can be instances.
    /// These are the constants that [`Dirty::OBJECT`](crate::state::Dirty::OBJECT) stands for.
    pub(super) fn is_per_object(self) -> bool {
        self.constant as u8 <= Constant::TextureFactor as u8
    }

    /// Whether it is a piece of the key, which only a general shader reads.
    pub(super) fn is_mode(self) -> bool {
        matches!(self.wgsl_type(), "u32" | "vec4u")
    }
}

/// One structure of constants: its members in order, with their offsets.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Block {
    members: Vec<(Field, usize)>,
    /// A multiple of its largest member's alignment, as in an array.
    size: usize,
}

impl Block {
    /// Larger members go first, which leaves no gaps that WGSL would lay out otherwise.
    pub(super) fn new(fields: impl Iterator<Item = Field>) -> Self {
        let mut fields: Vec<_> = fields.collect();
        fields.sort_by_key(|field| {
            (std::cmp::Reverse(field.extent().0), field.constant as u8, field.index)
        });
        let alignment = fields.first().map_or(1, |field| field.extent().0);
        let mut end: usize = 0;
        let place = |field: Field| {
            let (align, size) = field.extent();
            let offset = end.next_multiple_of(align);
            end = offset + size;
            (field, offset)
        };
        let members = fields.into_iter().map(place).collect();
        Self { members, size: end.next_multiple_of(alignment) }
    }

    pub(super) fn members(&self) -> &[(Field, usize)] {
        &self.members
    }

    #[inline]
    pub fn size(&self) -> usize {
        self.size
    }

    #[inline]
    pub fn append(&self, source: &ConstantSource, out: &mut Vec<u8>) {
        let start = out.len();
        out.resize(start + self.size, 0);
        for &(field, offset) in &self.members {
            field.write(source, &mut out[start + offset..]);
        }
    }
}

fn columns(matrix: Mat3A) -> [Vec4; 3] {
    [matrix.x_axis, matrix.y_axis, matrix.z_axis].map(|column| column.extend(0.0))
}

fn texture_has(key: &FragmentKey, stage: usize, property: impl Fn(TextureKey) -> bool) -> u32 {
    key.textures[stage].is_some_and(property).into()
}

fn target_mapping(source: &ConstantSource) -> Vec4 {
    let target = source.state.target_info();
    let (scale, offset) = if source.reversed_z { (-1.0, 1.0) } else { (1.0, 0.0) };
    Vec4::new(2.0 / target.width as f32, -2.0 / target.height as f32, scale, offset)
}

/// The lowest and highest depth that a draw can store, and the sign of "farther".
pub(crate) fn written_depths(source: &ConstantSource) -> Vec3 {
    let range = depth_range(source.state, source.key.vertex.pretransformed);
    if source.reversed_z {
        Vec3::new(1.0 - range.y, 1.0 - range.x, -1.0)
    } else {
        range.extend(1.0)
    }
}

fn sampling_constants(state: &State, stage: usize) -> SamplingConstants {
    let Some(bound) = &state.textures[stage] else {
        return SamplingConstants::default();
    };
    let (sampler, texture) = (Sampler::new(state, stage, bound), bound.descriptor());
    let depth = if texture.kind == TextureKind::Cube { texture.width } else { texture.depth };
    SamplingConstants {
        border: state.sampler(stage, SamplerState::BORDER_COLOR).to_vec4(),
        size: UVec3::new(texture.width, texture.height, depth).as_vec3(),
        bias: lod_bias(state, stage),
        address: sampler.address.map(|mode| mode.number()).into(),
        anisotropy: sampler.anisotropy.into(),
        levels: Vec2::new(sampler.first_level.into(), sampler.last_level.into()),
        mag_is_linear: sampler.mag_is_linear.into(),
        min_is_linear: sampler.min_is_linear.into(),
        mip_is_linear: (sampler.mip == Filter::Linear).into(),
        padding: [0; 3],
    }
}

/// The members of `CoordinateModes` in `general.wgsl`.
fn coordinate_modes(coordinates: Coordinates) -> UVec4 {
    let source = match coordinates.source {
        CoordinateSource::Set(set) => set.into(),
        CoordinateSource::Generated(mode) => mode.number(),
        CoordinateSource::Absent | CoordinateSource::Sprite => u32::MAX,
    };
    let divisor = coordinates.divisor.unwrap_or(3).into();
    UVec4::new(source, coordinates.size.into(), coordinates.count.into(), divisor)
}
