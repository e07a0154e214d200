//! From an FVF to the elements that it stands for.

use super::declaration::{DeclType, DeclUsage, VertexDeclaration, VertexElement};
use super::fvf::{Fvf, SET_SIZES};
use crate::base::error::Result;
use crate::base::error::{Checked, ErrorKind, call};
use crate::base::limits::STAGES;
use crate::sdk::d3d9::*;

const RESERVED: u32 = 0x2001;
const FLOATS: [DeclType; 4] =
    [DeclType::Float1, DeclType::Float2, DeclType::Float3, DeclType::Float4];

impl Fvf {
    /// The bytes in one vertex.
    ///
    /// # Errors
    /// As [`Fvf::declaration`].
    #[doc(alias = "D3DXGetFVFVertexSize")]
    pub fn stride(self) -> Result<u32> {
        Ok(self.declaration()?.stride(0))
    }

    /// The fields, with their offsets.
    ///
    /// # Errors
    /// If bits are reserved or contradict each other, or there are more than 8 sets.
    #[doc(alias = "D3DXDeclaratorFromFVF")]
    pub fn declaration(self) -> Result<VertexDeclaration> {
        call("Fvf::declaration", || self.checked_declaration())
    }

    const fn has(self, flag: u32) -> bool {
        self.bits() & flag != 0
    }

    /// The position's type, its meaning, and the betas after it.
    fn position(self) -> Option<(DeclType, DeclUsage, usize)> {
        Some(match self.bits() & D3DFVF_POSITION_MASK {
            D3DFVF_XYZ => (DeclType::Float3, DeclUsage::Position, 0),
            D3DFVF_XYZW => (DeclType::Float4, DeclUsage::Position, 0),
            D3DFVF_XYZRHW => (DeclType::Float4, DeclUsage::PositionT, 0),
            bits @ D3DFVF_XYZB1..=D3DFVF_XYZB5 => {
                (DeclType::Float3, DeclUsage::Position, (bits - D3DFVF_XYZB1) as usize / 2 + 1)
            }
            _ => return None,
        })
    }

    pub(crate) fn checked_declaration(self) -> Checked<VertexDeclaration> {
        let refuse = |reason: String| Err(ErrorKind::InvalidFvf { bits: self.bits(), reason });
        if self.has(RESERVED) {
            return refuse(format!("has the reserved bits {:#x}", self.bits() & RESERVED));
        }
        let Some((_, usage, betas)) = self.position() else {
            return refuse("needs exactly one position type, such as D3DFVF_XYZ".into());
        };
        if self.texcoord_count() > STAGES as u32 {
            return refuse(format!(
                "has {} coordinate sets, but the limit is {STAGES}",
                self.texcoord_count()
            ));
        }
        if usage == DeclUsage::PositionT && self.has(D3DFVF_NORMAL) {
            return refuse("has both D3DFVF_XYZRHW and D3DFVF_NORMAL".into());
        }
        if betas == 0 && self.has(D3DFVF_LASTBETA_D3DCOLOR | D3DFVF_LASTBETA_UBYTE4) {
            return refuse("has a LASTBETA flag, but its position has no betas".into());
        }
        VertexDeclaration::checked(&self.elements(), Some(self), None)
    }

    /// The FVF that stands for just these elements, if there is one.
    pub(crate) fn fitting(elements: &[VertexElement]) -> Option<Self> {
        let mut bits = 0;
        for &VertexElement { kind, usage, usage_index, .. } in elements {
            bits |= match (usage, usage_index) {
                (DeclUsage::Normal, _) => D3DFVF_NORMAL,
                (DeclUsage::PointSize, _) => D3DFVF_PSIZE,
                (DeclUsage::Color, 0) => D3DFVF_DIFFUSE,
                (DeclUsage::Color, _) => D3DFVF_SPECULAR,
                (DeclUsage::TexCoord, set @ 0..8) => SET_SIZES[kind.components() as usize - 1](set),
                _ => 0,
            };
        }
        let sets = elements.iter().filter(|element| element.usage == DeclUsage::TexCoord).count();
        bits |= (sets.min(STAGES) as u32) << D3DFVF_TEXCOUNT_SHIFT;
        let positions = (D3DFVF_XYZ..=D3DFVF_XYZB5).step_by(2).chain([D3DFVF_XYZW]);
        let last_betas = [0, D3DFVF_LASTBETA_UBYTE4, D3DFVF_LASTBETA_D3DCOLOR];
        positions
            .flat_map(|position| last_betas.map(|last| Self::from_bits(bits | position | last)))
            .find(|fvf| fvf.elements() == elements)
    }

    /// The fields that the bits name. Bits that make no sense name none.
    pub(crate) fn elements(self) -> Vec<VertexElement> {
        let position = self.position();
        let (usage, betas) = position.map_or((DeclUsage::Position, 0), |it| (it.1, it.2));
        let floats = |count: usize| count.checked_sub(1).map(|last| FLOATS[last]);
        let (weights, indices) = match betas {
            2 if self.has(D3DFVF_LASTBETA_D3DCOLOR) => {
                (Some(DeclType::Color), Some(DeclType::UByte4))
            }
            1.. if self.has(D3DFVF_LASTBETA_D3DCOLOR) => (floats(betas - 1), Some(DeclType::Color)),
            1.. if self.has(D3DFVF_LASTBETA_UBYTE4) => (floats(betas - 1), Some(DeclType::UByte4)),
            5 => (floats(4), floats(1)),
            _ => (floats(betas), None),
        };
        let fields = [
            (position.map(|it| it.0), usage, 0),
            (weights, DeclUsage::BlendWeight, 0),
            (indices, DeclUsage::BlendIndices, 0),
            (self.has(D3DFVF_NORMAL).then_some(DeclType::Float3), DeclUsage::Normal, 0),
            (self.has(D3DFVF_PSIZE).then_some(DeclType::Float1), DeclUsage::PointSize, 0),
            (self.has(D3DFVF_DIFFUSE).then_some(DeclType::Color), DeclUsage::Color, 0),
            (self.has(D3DFVF_SPECULAR).then_some(DeclType::Color), DeclUsage::Color, 1),
        ];
        let sets = (0..STAGES as u32).map(|set| {
            (
                self.texcoord_size(set).map(|size| FLOATS[size as usize - 1]),
                DeclUsage::TexCoord,
                set,
            )
        });
        pack_elements(fields.into_iter().chain(sets))
    }
}

/// Lays out the fields that are present, one after another in stream 0.
pub(crate) fn pack_elements(
    fields: impl IntoIterator<Item = (Option<DeclType>, DeclUsage, u32)>,
) -> Vec<VertexElement> {
    let mut end = 0;
    let place = |(kind, usage, usage_index): (Option<DeclType>, _, _)| {
        let element = VertexElement::new(0, end, kind?, usage, usage_index);
        end += element.kind.size();
        Some(element)
    };
    fields.into_iter().filter_map(place).collect()
}

/// The layouts of the FVFs in use, so that setting one again allocates nothing.
#[derive(Default)]
pub(crate) struct FvfCache(foldhash::HashMap<u32, VertexDeclaration>);

impl FvfCache {
    const CAPACITY: usize = 256;

    pub fn get(
        &mut self,
        fvf: u32,
        make: impl FnOnce() -> Checked<VertexDeclaration>,
    ) -> Checked<VertexDeclaration> {
        if let Some(known) = self.0.get(&fvf) {
            return Ok(known.clone());
        }
        let declaration = make()?;
        if self.0.len() >= Self::CAPACITY {
            self.0.clear();
        }
        Ok(self.0.entry(fvf).or_insert(declaration).clone())
    }
}
