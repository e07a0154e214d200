//! A key in a form that outlives the release: Direct3D state that leads to it.
//!
//! Keys themselves are free to change, and could be damaged into ones that no state gives. State is
//! neither: whatever its numbers, normalising makes a valid key of it.

use glam::Mat4;

use crate::base::error::{Checked, ErrorKind, check_index, check_limit, check_range, ensure};
use crate::base::limits::{ACTIVE_LIGHTS, MAX_VERTEX_SIZE, STAGES};
use crate::normalize::{has_affine_projection, relative_bias};
use crate::resource::{ColorKey, Owner, Texture, TextureDescriptor, TextureKind};
use crate::state::{Change, RenderState, State, TargetInfo};
use crate::types::*;

/// The kinds of line in a key list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Tag {
    /// Primitive type, quirks, whether the target has alpha and depth, its samples if it is a texture, and whether
    /// the projection is affine.
    Draw,
    /// Stream, offset, type, usage, usage index.
    Element,
    Stride,
    Render,
    Stage,
    Sampler,
    /// Stage, kind, and whether: it has mip levels, only the GPU has its texels, it has a colour key.
    Texture,
    /// Its type.
    Light,
}

impl Tag {
    /// Each with its word, and how many numbers follow that.
    pub const SYNTAX: [(Self, &str, usize); 8] = [
        (Self::Draw, "draw", 6),
        (Self::Element, "element", 5),
        (Self::Stride, "stride", 1),
        (Self::Render, "render", 2),
        (Self::Stage, "stage", 3),
        (Self::Sampler, "sampler", 3),
        (Self::Texture, "texture", 5),
        (Self::Light, "light", 1),
    ];
}

const TEXTURE_KINDS: [TextureKind; 3] = [TextureKind::D2, TextureKind::Cube, TextureKind::Volume];

/// Its first line is the only [`Tag::Draw`].
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct SavedKey(pub Vec<(Tag, [u32; 6])>);

/// A draw that needs the key.
pub(crate) struct Restored {
    pub state: State,
    pub declaration: VertexDeclaration,
    pub kind: PrimitiveType,
    pub strides: Vec<u32>,
    /// The samples of the target, if that is a texture.
    pub texture_samples: Option<u32>,
}

fn blank_state(has_alpha: bool, has_depth: bool, quirks: Quirks) -> State {
    State::new(TargetInfo { width: 1, height: 1, samples: 1, has_alpha, has_depth }, quirks)
}

fn differing<'a>(slots: &'a [u32], defaults: &'a [u32]) -> impl Iterator<Item = (u32, u32)> + 'a {
    (0..)
        .zip(slots.iter().zip(defaults))
        .filter(|(_, (value, default))| value != default)
        .map(|(number, (&value, _))| (number, value))
}

impl SavedKey {
    pub fn push(&mut self, tag: Tag, numbers: &[u32]) {
        self.0.push((tag, std::array::from_fn(|index| numbers.get(index).copied().unwrap_or(0))));
    }

    pub fn new(state: &State, layout: &Layout, kind: PrimitiveType, strides: &[u32]) -> Self {
        let (mut saved, target) = (Self::default(), state.target_info());
        let [alpha, depth, affine] =
            [target.has_alpha, target.has_depth, has_affine_projection(state)].map(u32::from);
        let texture_samples = if state.target.is_some() { target.samples } else { 0 };
        saved.push(
            Tag::Draw,
            &[kind.number(), state.quirks.bits(), alpha, depth, texture_samples, affine],
        );
        for element in &layout.elements {
            saved.push(
                Tag::Element,
                &[
                    element.stream,
                    element.offset,
                    element.kind.number(),
                    element.usage.number(),
                    element.usage_index,
                ],
            );
        }
        strides.iter().for_each(|&stride| saved.push(Tag::Stride, &[stride]));

        let blank = blank_state(target.has_alpha, target.has_depth, state.quirks);
        let mut render = state.render;
        render[usize::from(RenderState::STENCIL_ENABLE.slot())] *= u32::from(state.has_stencil());
        // The key asks how large a bias is against the viewport's range, which is not saved.
        let bias = relative_bias(state, layout.pretransformed);
        render[usize::from(RenderState::DEPTH_BIAS.slot())] = bias.to_bits();
        differing(&render, &blank.render)
            .for_each(|(number, value)| saved.push(Tag::Render, &[number, value]));
        for (stage, index) in (0..).zip(0..STAGES) {
            for (tag, slots, defaults) in [
                (Tag::Stage, &state.stages[index][..], &blank.stages[index][..]),
                (Tag::Sampler, &state.samplers[index][..], &blank.samplers[index][..]),
            ] {
                differing(slots, defaults)
                    .for_each(|(number, value)| saved.push(tag, &[stage, number, value]));
            }
            if let Some(bound) = &state.textures[index] {
                let texture = bound.descriptor();
                let kind =
                    TEXTURE_KINDS.iter().take_while(|&&kind| kind != texture.kind).count() as u32;
                let [mips, gpu_only, keyed] = [
                    texture.levels > 1,
                    bound.contents.is_drawn || texture.external,
                    bound.contents.color_key.is_some(),
                ]
                .map(u32::from);
                saved.push(Tag::Texture, &[stage, kind, mips, gpu_only, keyed]);
            }
        }
        state.active_lights().for_each(|light| saved.push(Tag::Light, &[light.kind.number()]));
        saved
    }

    pub fn restore(&self) -> Checked<Restored> {
        let Some((&(Tag::Draw, [kind, quirks, alpha, depth, texture_samples, affine]), rest)) =
            self.0.split_first()
        else {
            return Err(ErrorKind::invalid("a key must start with a draw line"));
        };
        let mut state = blank_state(alpha != 0, depth != 0, Quirks::from_bits_truncate(quirks));
        state.projection = if affine != 0 { Mat4::IDENTITY } else { Mat4::ZERO };
        let (mut elements, mut strides) = (Vec::new(), Vec::new());
        for &(tag, [a, b, c, d, e, _]) in rest {
            let stage = || check_index("the stage", a, STAGES);
            match tag {
                Tag::Draw => return Err(ErrorKind::invalid("a key has one draw line")),
                Tag::Element => {
                    let (kind, usage) = (
                        known("element type", c, DeclType::from_number)?,
                        known("usage", d, DeclUsage::from_number)?,
                    );
                    elements.push(VertexElement::new(a, b, kind, usage, e));
                }
                Tag::Stride => strides.push(a),
                Tag::Render => *slot(&mut state.render, a)? = b,
                Tag::Stage => *slot(&mut state.stages[stage()?], b)? = c,
                Tag::Sampler => *slot(&mut state.samplers[stage()?], b)? = c,
                Tag::Texture => {
                    let kind =
                        TEXTURE_KINDS[check_index("the kind of texture", b, TEXTURE_KINDS.len())?];
                    let shape = TextureDescriptor::new(2, 2, Format::A8R8G8B8)
                        .levels(1 + u32::from(c != 0));
                    let texture = Texture::new(
                        &Owner::default(),
                        TextureDescriptor { kind, external: d != 0, ..shape },
                    )?;
                    texture.edit(|contents| {
                        contents.color_key = (e != 0).then_some(ColorKey::exactly(0));
                    });
                    state.textures[stage()?] = Some(texture.snapshot());
                }
                Tag::Light => {
                    let (index, kind) = (
                        state.lights.len() as u32,
                        known("light type", a, LightType::from_number)?,
                    );
                    check_limit(
                        "the number of lights",
                        u64::from(index) + 1,
                        ACTIVE_LIGHTS as u64,
                    )?;
                    state.apply(&Change::Light(index, Light { kind, ..Light::default() }));
                    state.apply(&Change::LightEnable(index, true));
                }
            }
        }
        let declaration = VertexDeclaration::lenient(&elements, None, None)?;
        ensure(declaration.0.has(Attribute::POSITION), "the vertex has no position")?;
        ensure(
            strides.len() == declaration.0.streams.len(),
            "a key needs one stride for each stream",
        )?;
        for (&stride, stream) in strides.iter().zip(&declaration.0.streams) {
            check_range("a stride", stride, stream.vertex_size, MAX_VERTEX_SIZE)?;
            ensure(stride.is_multiple_of(4), "a stride must be a multiple of 4")?;
        }
        let kind = known("primitive type", kind, PrimitiveType::from_number)?;
        Ok(Restored {
            state,
            declaration,
            kind,
            strides,
            texture_samples: (texture_samples != 0).then_some(if texture_samples == 4 {
                4
            } else {
                1
            }),
        })
    }
}

fn slot(slots: &mut [u32], number: u32) -> Checked<&mut u32> {
    Ok(&mut slots[check_index("the state", number, slots.len())?])
}
