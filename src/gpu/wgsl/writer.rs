//! What the vertex and fragment writers share: noting the constants that they read, and choices
//! that are made either now or when the shader runs.

use std::ops::{Deref, DerefMut};

use super::binding;
use super::constants::{Block, Field};
use super::text::{Text, emit};
use crate::types::DeclType;

/// One entry point with its declarations, and the constants that it reads.
pub(crate) struct Code {
    pub(super) text: String,
    /// What a run of draws shares.
    pub uniforms: Block,
    /// What each draw has its own copy of.
    pub object: Block,
    pub object_attributes: Vec<ObjectAttribute>,
    pub reads_blend_matrices: bool,
}

/// One column of a constant, as an attribute of the instance.
#[derive(Clone, Copy)]
pub(crate) struct ObjectAttribute {
    pub location: usize,
    pub offset: usize,
    pub kind: DeclType,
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
    hides_modes: bool,
    body: Text,
    fields: Vec<Field>,
    pub object_attributes: Vec<ObjectAttribute>,
    /// Whether some of the object comes from storage.
    pub reads_objects: bool,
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
    pub fn new(side: Side, hides_modes: bool) -> Self {
        Self {
            side,
            hides_modes,
            body: Text::default(),
            fields: Vec::new(),
            object_attributes: Vec::new(),
            reads_objects: false,
            reads_blend_matrices: false,
        }
    }

    /// The expression for a constant, which will now be uploaded.
    pub fn read(&mut self, constant: impl Into<Field>) -> String {
        let field = constant.into();
        if !self.fields.contains(&field) {
            self.fields.push(field);
        }
        let holder = if field.is_per_object() { "object" } else { self.uniforms().1 };
        let value = format!("{holder}.{}", field.name());
        if self.hides_modes && field.is_mode() {
            format!("({value} | {}({}()))", field.wgsl_type(), self.opaque_zero().0)
        } else {
            value
        }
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

    /// The constants that have been read, of each draw's own or of the shared ones.
    pub fn block(&self, per_object: bool) -> Block {
        Block::new(self.fields.iter().copied().filter(|field| field.is_per_object() == per_object))
    }

    pub fn structure(&mut self, name: &str, block: &Block) {
        emit!(self, "struct {name} {{");
        for (field, _) in block.members() {
            emit!(self, "{}: {},", field.name(), field.wgsl_type());
        }
        self.close();
    }

    /// Mesa's software Vulkan compiles a shader again for every draw whose uniforms decide one of
    /// its branches. So there, modes are mixed with a zero that no compiler can foresee.
    /// This gives the name of its function, and a number that is never 0.
    fn opaque_zero(&self) -> (&'static str, &'static str) {
        match self.side {
            Side::Vertex => ("vertex_zero", "arrayLength(&blend_matrices)"),
            Side::Fragment => ("fragment_zero", "textureDimensions(texture0).x"),
        }
    }

    fn declare_opaque_zero(&mut self) {
        let (name, never_zero) = self.opaque_zero();
        self.reads_blend_matrices |= self.side == Side::Vertex;
        emit!(self, "fn {name}() -> u32 {{");
        emit!(self, "return u32({never_zero} == 0u);");
        self.close();
    }

    /// Puts the declarations of everything that was read before the code.
    pub fn finish(mut self) -> Code {
        let (uniforms, object) = (self.block(false), self.block(true));
        let body = std::mem::take(&mut self.body);
        if uniforms.size() > 0 {
            let (name, variable, slot) = self.uniforms();
            self.structure(name, &uniforms);
            emit!(self, "@group(0) @binding({slot}) var<uniform> {variable}: {name};");
            self.gap();
        }
        if self.hides_modes && self.fields.iter().any(|field| field.is_mode()) {
            self.declare_opaque_zero();
        }
        if self.reads_blend_matrices {
            let slot = binding::BLEND_MATRICES;
            emit!(self, "@group(0) @binding({slot}) var<storage> blend_matrices: array<mat4x4f>;");
            self.gap();
        }
        Code {
            text: self.body.code + &body.code,
            uniforms,
            object,
            object_attributes: self.object_attributes,
            reads_blend_matrices: self.reads_blend_matrices,
        }
    }
}
