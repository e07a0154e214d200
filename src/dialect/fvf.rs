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
        let lacking: &[(u32, &str)] = match self {
            Self::Mobile => return mobile_declaration(fvf),
            Self::D3d9 | Self::Extended => &[],
            Self::D3d8 => &LATER_BITS[..2],
            Self::D3d7 => &LATER_BITS,
        };
        if let Some((_, name)) = lacking.iter().find(|(bit, _)| fvf & bit != 0) {
            return Err(self.lacks(name));
        }
        let declaration = Fvf::from_bits(fvf).checked_declaration()?;
        if self != Self::D3d7 || fvf & D3DFVF_PSIZE == 0 {
            return Ok(declaration);
        }
        // Here that bit is RESERVED1, a word to skip.
        let mut elements = declaration.elements().to_vec();
        for element in elements.iter_mut().filter(|element| element.usage == DeclUsage::PointSize) {
            element.usage = DeclUsage::Sample;
        }
        VertexDeclaration::checked(&elements, None, Some(fvf))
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
    /// Sets the vertex format by this dialect's FVF. On the desktop, 0 leaves none.
    #[doc(alias = "SetFVF", alias = "SetVertexShader")]
    pub fn set_fvf(&mut self, fvf: u32) -> Result<()> {
        let declaration = call("SetFVF", || match fvf {
            0 if self.dialect != Dialect::Mobile => Ok(None),
            _ => self.declaration(fvf).map(Some),
        })?;
        self.context.set(Change::Declaration(declaration));
        Ok(())
    }

    pub(super) fn declaration(&mut self, fvf: u32) -> Checked<VertexDeclaration> {
        self.declarations.get(fvf, || self.dialect.checked_declaration(fvf))
    }

    /// The FVF, or 0 if the vertex format was not set by one.
    #[doc(alias = "GetFVF", alias = "GetVertexShader")]
    pub fn fvf(&self) -> u32 {
        let layout = self.context.vertex_declaration().map(|declaration| &declaration.0);
        layout.and_then(|layout| layout.dialect_fvf.or(layout.fvf.map(Fvf::bits))).unwrap_or(0)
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
            VertexDeclaration::checked(&elements.collect::<Checked<Vec<_>>>()?, None, None)
        })
    }
}
