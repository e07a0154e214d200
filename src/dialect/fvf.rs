//! Each dialect's vertex formats.

use super::{Dialect, RawDevice};
use crate::base::error::{Checked, ErrorKind, Result, call, ensure};
use crate::sdk::{d3d9::*, mobile};
use crate::state::Change;
use crate::types::{DeclType, DeclUsage, Fvf, VertexDeclaration, VertexElement, known};

impl Dialect {
    /// The layout that this dialect means by an FVF.
    ///
    /// # Errors
    /// If bits are reserved or contradictory, or name something that the dialect lacks.
    pub fn declaration(self, fvf: u32) -> Result<VertexDeclaration> {
        call("Dialect::declaration", || self.checked_declaration(fvf))
    }

    pub(super) fn checked_declaration(self, fvf: u32) -> Checked<VertexDeclaration> {
        if self == Self::Mobile {
            return mobile_declaration(fvf);
        }
        if let Some((_, name)) = self.lacking_bits().iter().find(|(bit, _)| fvf & bit != 0) {
            return Err(self.lacks(name));
        }
        let declaration = Fvf::from_bits(fvf).checked_declaration()?;
        if self == Self::D3d7 && fvf & D3DFVF_PSIZE != 0 {
            self.lenient_declaration(fvf)
        } else {
            Ok(declaration)
        }
    }

    /// What a desktop FVF means once the bits that make no sense are left out.
    fn lenient_declaration(self, fvf: u32) -> Checked<VertexDeclaration> {
        let has_no_w = fvf & D3DFVF_POSITION_MASK != D3DFVF_XYZW;
        let lacking = self.lacking_bits().iter().chain(has_no_w.then_some(&LATER_BITS[0]));
        let mut elements = Fvf::from_bits(lacking.fold(fvf, |fvf, (bit, _)| fvf & !bit)).elements();
        // In Direct3D 7 the bit of the point size is RESERVED1, a word to skip.
        for element in &mut elements {
            if self == Self::D3d7 && element.usage == DeclUsage::PointSize {
                element.usage = DeclUsage::Sample;
            }
        }
        VertexDeclaration::lenient(&elements, None, Some(fvf))
    }

    fn lacking_bits(self) -> &'static [(u32, &'static str)] {
        match self {
            Self::D3d8 => &LATER_BITS[..2],
            Self::D3d7 => &LATER_BITS,
            _ => &[],
        }
    }
}

/// Direct3D 8 lacks the first two, and Direct3D 7 all.
const LATER_BITS: [(u32, &str); 3] = [
    (D3DFVF_XYZW & !D3DFVF_XYZ, "D3DFVF_XYZW"),
    (D3DFVF_LASTBETA_D3DCOLOR, "D3DFVF_LASTBETA_D3DCOLOR"),
    (D3DFVF_LASTBETA_UBYTE4, "D3DFVF_LASTBETA_UBYTE4"),
];

fn mobile_declaration(fvf: u32) -> Checked<VertexDeclaration> {
    use DeclType::*;
    use mobile::*;
    let reserved = |what: &str| ErrorKind::InvalidFvf {
        bits: fvf,
        reason: format!("has {what} that Direct3D Mobile reserves"),
    };
    if fvf & D3DMFVF_RESERVED != 0 {
        return Err(reserved("bits"));
    }
    let (position, usage) = match fvf & D3DMFVF_POSITION_MASK {
        D3DMFVF_XYZ_FLOAT => (Float3, DeclUsage::Position),
        D3DMFVF_XYZ_FIXED => (Fixed3, DeclUsage::Position),
        D3DMFVF_XYZRHW_FLOAT => (Float4, DeclUsage::PositionT),
        D3DMFVF_XYZRHW_FIXED => (Fixed4, DeclUsage::PositionT),
        _ => return Err(reserved("a position type")),
    };
    let normal = match fvf & D3DMFVF_NORMAL_MASK {
        D3DMFVF_NORMAL_NONE => None,
        _ if usage == DeclUsage::PositionT => {
            return Err(ErrorKind::InvalidFvf {
                bits: fvf,
                reason: "has both a pre-transformed position and a normal".into(),
            });
        }
        D3DMFVF_NORMAL_FLOAT => Some(Float3),
        D3DMFVF_NORMAL_FIXED => Some(Fixed3),
        _ => return Err(reserved("a normal type")),
    };
    let mut fields = vec![
        (Some(position), usage, 0),
        (normal, DeclUsage::Normal, 0),
        ((fvf & D3DMFVF_DIFFUSE != 0).then_some(Color), DeclUsage::Color, 0),
        ((fvf & D3DMFVF_SPECULAR != 0).then_some(Color), DeclUsage::Color, 1),
    ];
    // The count and the sizes lie where they do on the desktop.
    let sets = Fvf::from_bits(fvf);
    if sets.texcoord_count() > STAGES {
        return Err(Dialect::Mobile.lacks(format_args!(
            "vertex with {} sets: the limit is {STAGES}",
            sets.texcoord_count()
        )));
    }
    for set in 0..sets.texcoord_count() {
        let fixed = D3DMFVF_TEXCOORDFIXED(set);
        let kind = match (sets.texcoord_size(set).unwrap_or_default(), fvf & fixed != 0) {
            _ if fvf & fixed << 1 != 0 => return Err(reserved("a coordinate format")),
            (2, false) => Float2,
            (3, false) => Float3,
            (2, true) => Fixed2,
            (3, true) => Fixed3,
            (size, _) => {
                return Err(Dialect::Mobile.lacks(format_args!("{size}-element coordinate sets")));
            }
        };
        fields.push((Some(kind), DeclUsage::TexCoord, set));
    }
    VertexDeclaration::checked(&crate::types::pack_elements(fields), None, Some(fvf))
}

/// # Vertex formats
impl RawDevice {
    /// Sets the vertex format by this dialect's FVF. With 0, Direct3D 9 keeps the one that it has,
    /// and Direct3D 7 and 8 have none.
    #[doc(alias = "SetFVF", alias = "SetVertexShader")]
    pub fn set_fvf(&mut self, fvf: u32) -> Result<()> {
        match (self.dialect, fvf) {
            (Dialect::D3d9 | Dialect::Extended, 0) => {
                let cause = || ErrorKind::invalid("the FVF is 0");
                self.context.let_pass("SetFVF", 0, cause, "the vertex format stays as it was");
            }
            (Dialect::D3d7 | Dialect::D3d8, 0) => self.clear_vertex_declaration(),
            _ => {
                let declaration = call("SetFVF", || self.declaration("SetFVF", fvf))?;
                self.context.set(Change::Declaration(Some(declaration)));
            }
        }
        Ok(())
    }

    pub(super) fn declaration(
        &mut self,
        call_name: &'static str,
        fvf: u32,
    ) -> Checked<VertexDeclaration> {
        let dialect = self.dialect;
        self.declarations.get(fvf, || dialect.checked_declaration(fvf)).or_else(|cause| {
            // To Direct3D 8, an odd number is the handle of a shader.
            if dialect == Dialect::Mobile || dialect == Dialect::D3d8 && fvf & 1 != 0 {
                return Err(cause);
            }
            self.context.let_pass(call_name, fvf, || cause, "the fields that it does name count");
            dialect.lenient_declaration(fvf)
        })
    }

    /// Sets the vertex format by a declaration.
    #[doc(alias = "SetVertexDeclaration")]
    pub fn set_vertex_declaration(&mut self, declaration: &VertexDeclaration) {
        if let Err(cause) = declaration.0.check_meanings() {
            let outcome = "it is set, and the first element of each meaning counts";
            self.context.let_pass("SetVertexDeclaration", 0, || cause, outcome);
        }
        self.context.set_vertex_declaration(declaration);
    }

    /// Leaves no vertex format, as `SetVertexDeclaration(NULL)` does.
    pub fn clear_vertex_declaration(&mut self) {
        self.context.set(Change::Declaration(None));
    }

    /// The FVF. After a declaration it is the one that has the same elements, or else 0.
    #[doc(alias = "GetFVF", alias = "GetVertexShader")]
    pub fn fvf(&self) -> u32 {
        let Some(VertexDeclaration(layout)) = self.context.vertex_declaration() else { return 0 };
        let fitting = || Fvf::fitting(&layout.elements).filter(|_| self.dialect != Dialect::Mobile);
        layout.dialect_fvf.or_else(|| layout.fvf.or_else(fitting).map(Fvf::bits)).unwrap_or(0)
    }

    /// Checks Direct3D 8's `D3DVSD_` tokens, up to `D3DVSD_END`, for a shader with no function.
    /// [`RawDevice::set_vertex_declaration`] sets the result.
    #[doc(alias = "CreateVertexShader")]
    pub fn create_vertex_shader(&self, tokens: &[u32]) -> Result<VertexDeclaration> {
        call("CreateVertexShader", || {
            self.dialect.require(&[Dialect::D3d8], "declarations of D3DVSD tokens")?;
            VertexDeclaration::lenient(&super::tokens::elements(tokens)?, None, None)
        })
    }

    /// Checks elements of six numbers each: stream, offset, type, method, usage and usage index.
    /// `D3DDECLTYPE_UNUSED`, as in `D3DDECL_END`, ends them.
    #[doc(alias = "CreateVertexDeclaration")]
    pub fn create_vertex_declaration(&self, elements: &[[u32; 6]]) -> Result<VertexDeclaration> {
        let element = |&[stream, offset, kind, method, usage, usage_index]: &[u32; 6]| {
            ensure(
                method == 0,
                "an element's method must be D3DDECLMETHOD_DEFAULT; the others are for patches",
            )?;
            if kind > D3DDECLTYPE_UNUSED && self.dialect != Dialect::Extended {
                return Err(self.dialect.lacks(format_args!("element type {kind}")));
            }
            let (kind, usage) = (
                known("element type", kind, DeclType::from_number)?,
                known("usage", usage, DeclUsage::from_number)?,
            );
            Ok(VertexElement::new(stream, offset, kind, usage, usage_index))
        };
        call("CreateVertexDeclaration", || {
            self.dialect.require(&[Dialect::D3d9, Dialect::D3d8], "vertex declarations")?;
            let elements =
                elements.iter().take_while(|element| element[2] != D3DDECLTYPE_UNUSED).map(element);
            VertexDeclaration::lenient(&elements.collect::<Checked<Vec<_>>>()?, None, None)
        })
    }
}
