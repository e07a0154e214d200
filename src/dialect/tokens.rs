//! Direct3D 8's declarations, which are runs of `D3DVSD_` tokens.

use crate::base::error::{Checked, ErrorKind, check_range};
use crate::sdk::d3d8::*;
use crate::types::{DeclType, DeclUsage, VertexElement, known};

// The top three bits of a token.
const STREAM: u32 = 1;
const STREAM_DATA: u32 = 2;
const CONSTANTS: u32 = 4;
const EXTENSION: u32 = 5;
const END: u32 = 7;
/// Makes stream data a skip, and a stream the tessellator's.
const VARIANT: u32 = 1 << 28;

/// The elements that tokens declare. Those for shaders and patches are passed over.
pub(super) fn elements(tokens: &[u32]) -> Checked<Vec<VertexElement>> {
    let (mut elements, mut stream, mut offset) = (Vec::new(), None, 0u32);
    let mut at = 0;
    while let Some(&token) = tokens.get(at) {
        let (count, is_variant) = (token >> 16 & 15, token & VARIANT != 0);
        at += 1;
        match token >> 29 {
            STREAM if is_variant => stream = None,
            STREAM => (stream, offset) = (Some(token & 15), 0),
            STREAM_DATA if is_variant => offset = offset.saturating_add(4 * count),
            STREAM_DATA => {
                let stream = stream.ok_or_else(|| {
                    ErrorKind::invalid("a D3DVSD_REG has no D3DVSD_STREAM before it")
                })?;
                check_range("a register's type", count, D3DVSDT_FLOAT1, D3DVSDT_SHORT4)?;
                let kind = known("type", count, DeclType::from_number)?;
                let (usage, index) = known("register", token & 31, meaning)?;
                elements.push(VertexElement::new(stream, offset, kind, usage, index));
                offset = offset.saturating_add(kind.size());
            }
            CONSTANTS => at += 4 * (token >> 25 & 15) as usize,
            EXTENSION => at += (token >> 24 & 31) as usize,
            END => break,
            _ => {}
        }
    }
    Ok(elements)
}

fn meaning(register: u32) -> Option<(DeclUsage, u32)> {
    Some(match register {
        D3DVSDE_POSITION => (DeclUsage::Position, 0),
        D3DVSDE_BLENDWEIGHT => (DeclUsage::BlendWeight, 0),
        D3DVSDE_BLENDINDICES => (DeclUsage::BlendIndices, 0),
        D3DVSDE_NORMAL => (DeclUsage::Normal, 0),
        D3DVSDE_PSIZE => (DeclUsage::PointSize, 0),
        D3DVSDE_DIFFUSE => (DeclUsage::Color, 0),
        D3DVSDE_SPECULAR => (DeclUsage::Color, 1),
        D3DVSDE_TEXCOORD0..=D3DVSDE_TEXCOORD7 => {
            (DeclUsage::TexCoord, register - D3DVSDE_TEXCOORD0)
        }
        D3DVSDE_POSITION2 => (DeclUsage::Position, 1),
        D3DVSDE_NORMAL2 => (DeclUsage::Normal, 1),
        _ => return None,
    })
}
