//! What the vertex and fragment writers share: noting the constants that they read, and choices
//! that are made either now or when the shader runs.

use std::ops::{Deref, DerefMut};

use super::binding;
use super::constants::{Block, Field};
use super::text::{Text, emit};
use crate::normalize::VaryingSet;

/// One entry point with its declarations, and the constants that it reads.
pub(crate) struct Code {
    pub(super) text: String,
    /// What a run of draws shares.
    pub uniforms: Block,
    /// What each draw has its own copy of.
    pub object: Block,
    pub reads_blend_matrices: bool,
}

/// A yes or no: settled by the key, or read from a constant.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Flag {
    Known(bool),
    Read(Field),
}

impl Flag {
    pub const NO: Self = Self::Known(false);
    pub const YES: Self = Self::Known(true);

    pub fn new(known: Option<bool>, constant: impl Into<Field>) -> Self {
        known.map_or(Self::Read(constant.into()), Self::Known)
    }

    /// No, if the interface rules it out.
    pub fn only_if(self, is_possible: bool) -> Self {
        if is_possible { self } else { Self::NO }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Vertex,
    Fragment,
}

pub(super) struct Writer {
    side: Side,
    body: Text,
    fields: Vec<Field>,
    pub reads_blend_matrices: bool,
}

impl Deref for Writer {
    type Target = Text;

    fn deref(&self) -> &Text {
        &self.body
    }
}

impl DerefMut for Writer {
    fn deref_mut(&mut self) -> &mut Text {
        &mut self.body
    }
}

impl Writer {
    pub fn new(side: Side) -> Self {
        Self { side, body: Text::default(), fields: Vec::new(), reads_blend_matrices: false }
    }

    /// The expression for a constant, which will now be uploaded.
    pub fn read(&mut self, constant: impl Into<Field>) -> String {
        let field = constant.into();
        if !self.fields.contains(&field) {
            self.fields.push(field);
        }
        let holder = if field.is_per_object() { "objects[instance]" } else { self.uniforms().1 };
        format!("{holder}.{}", field.name())
    }

    /// A `u32` expression: the number if it is known.
    pub fn number(&mut self, known: Option<u32>, constant: impl Into<Field>) -> String {
        known.map_or_else(|| self.read(constant), |number| format!("{number}u"))
    }

    /// A `bool` expression.
    pub fn condition(&mut self, flag: Flag) -> String {
        match flag {
            Flag::Known(value) => value.to_string(),
            Flag::Read(field) => format!("{} != 0u", self.read(field)),
        }
    }

    /// Writes statements that run only if a flag holds.
    pub fn when(&mut self, flag: Flag, statements: impl FnOnce(&mut Self)) {
        match flag {
            Flag::Known(false) => {}
            Flag::Known(true) => statements(self),
            Flag::Read(_) => {
                emit!(self, "if {} {{", self.condition(flag));
                statements(self);
                emit!(self, "}}");
            }
        }
    }

    /// One of two expressions.
    pub fn either(&mut self, flag: Flag, yes: &str, no: &str) -> String {
        match flag {
            Flag::Known(value) => (if value { yes } else { no }).to_owned(),
            Flag::Read(_) => format!("select({no}, {yes}, {})", self.condition(flag)),
        }
    }

    /// The type, variable and binding of this side's uniforms.
    fn uniforms(&self) -> (&'static str, &'static str, u32) {
        match self.side {
            Side::Vertex => ("VertexUniforms", "vertex_uniforms", binding::VERTEX_UNIFORMS),
            Side::Fragment => ("FragmentUniforms", "fragment_uniforms", binding::FRAGMENT_UNIFORMS),
        }
    }

    /// Declares the structure between the two entry points.
    pub fn varyings(&mut self, set: VaryingSet) {
        let (name, invariant) =
            if self.side == Side::Vertex { ("Varyings", "@invariant ") } else { ("Pixel", "") };
        emit!(self, "struct {name} {{");
        emit!(self, "{invariant}@builtin(position) position: vec4f,");
        for (location, varying) in varying_names(set).iter().enumerate() {
            let interpolation =
                if varying == "factor" { "@interpolate(flat, either) " } else { "" };
            emit!(self, "@location({location}) {interpolation}{varying}: vec4f,");
        }
        self.close();
    }

    /// Puts the declarations of everything that was read before the code.
    pub fn finish(self) -> Code {
        let block = |per_object| {
            Block::new(
                self.fields.iter().copied().filter(|field| field.is_per_object() == per_object),
            )
        };
        let (uniforms, object) = (block(false), block(true));
        let mut head = Text::default();
        let (uniforms_type, variable, slot) = self.uniforms();
        declare(
            &mut head,
            uniforms_type,
            &uniforms,
            slot,
            &format!("var<uniform> {variable}: {uniforms_type}"),
        );
        declare(
            &mut head,
            "Object",
            &object,
            binding::OBJECTS,
            "var<storage> objects: array<Object>",
        );
        if self.reads_blend_matrices {
            emit!(
                head,
                "@group(0) @binding({}) var<storage> blend_matrices: array<mat4x4f>;",
                binding::BLEND_MATRICES
            );
            head.gap();
        }
        Code {
            text: head.code + &self.body.code,
            uniforms,
            object,
            reads_blend_matrices: self.reads_blend_matrices,
        }
    }
}

fn declare(text: &mut Text, name: &str, block: &Block, slot: u32, variable: &str) {
    if block.size() == 0 {
        return;
    }
    emit!(text, "struct {name} {{");
    for (field, _) in block.members() {
        emit!(text, "{}: {},", field.name(), field.wgsl_type());
    }
    text.close();
    emit!(text, "@group(0) @binding({slot}) {variable};");
    text.gap();
}

/// Every varying is a `vec4f`. Their locations count from 0 in this order.
pub(super) fn varying_names(set: VaryingSet) -> Vec<String> {
    let fixed = [
        (set.diffuse, "diffuse"),
        (set.specular, "specular"),
        (set.texture_factor, "factor"),
        (set.depth, "depth"),
    ];
    let fixed =
        fixed.into_iter().filter(|(is_present, _)| *is_present).map(|(_, name)| name.to_owned());
    let planes = clip_groups(set).map(|group| format!("clip_distances{group}"));
    fixed.chain(planes).chain(set.stages().map(|stage| format!("coordinates{stage}"))).collect()
}

/// Clip planes travel four to a varying.
pub(super) fn clip_groups(set: VaryingSet) -> std::ops::Range<usize> {
    0..usize::from(set.clip_planes).div_ceil(4)
}
