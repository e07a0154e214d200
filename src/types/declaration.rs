//! Vertex declarations: the one layout that FVFs of every dialect become.

use std::sync::Arc;

use super::Fvf;
use crate::base::error::{Checked, ErrorKind, Result, call, check_index, check_limit, ensure};
use crate::base::limits::{MAX_VERTEX_SIZE, STAGES, STREAMS};
use crate::sdk::{d3d9::*, extended::*};

const MAX_ELEMENTS: u64 = 64;

sdk_enum! {
    /// How an element is stored. Components that it lacks read as (0, 0, 0, 1).
    #[doc(alias = "D3DDECLTYPE")]
    pub enum DeclType {
        Float1 = D3DDECLTYPE_FLOAT1,
        Float2 = D3DDECLTYPE_FLOAT2,
        Float3 = D3DDECLTYPE_FLOAT3,
        Float4 = D3DDECLTYPE_FLOAT4,
        Color = D3DDECLTYPE_D3DCOLOR,
        UByte4 = D3DDECLTYPE_UBYTE4,
        Short2 = D3DDECLTYPE_SHORT2,
        Short4 = D3DDECLTYPE_SHORT4,
        UByte4N = D3DDECLTYPE_UBYTE4N,
        Short2N = D3DDECLTYPE_SHORT2N,
        Short4N = D3DDECLTYPE_SHORT4N,
        UShort2N = D3DDECLTYPE_USHORT2N,
        UShort4N = D3DDECLTYPE_USHORT4N,
        UDec3 = D3DDECLTYPE_UDEC3,
        Dec3N = D3DDECLTYPE_DEC3N,
        Half2 = D3DDECLTYPE_FLOAT16_2,
        Half4 = D3DDECLTYPE_FLOAT16_4,
        /// One signed 16.16 number, as in Direct3D Mobile.
        Fixed1 = FIXFN_DECLTYPE_FIXED1,
        /// Two signed 16.16 numbers.
        Fixed2 = FIXFN_DECLTYPE_FIXED2,
        /// Three signed 16.16 numbers.
        Fixed3 = FIXFN_DECLTYPE_FIXED3,
        /// Four signed 16.16 numbers.
        Fixed4 = FIXFN_DECLTYPE_FIXED4,
    }
}

impl DeclType {
    /// Its bytes in a vertex.
    pub const fn size(self) -> u32 {
        use DeclType::*;
        match self {
            Float1 | Fixed1 | Color | UByte4 | UByte4N | Short2 | Short2N | UShort2N | UDec3
            | Dec3N | Half2 => 4,
            Float2 | Fixed2 | Short4 | Short4N | UShort4N | Half4 => 8,
            Float3 | Fixed3 => 12,
            Float4 | Fixed4 => 16,
        }
    }

    pub(crate) const fn is_float(self) -> bool {
        matches!(self, Self::Float1 | Self::Float2 | Self::Float3 | Self::Float4)
    }

    /// The components that it stores.
    pub const fn components(self) -> u32 {
        use DeclType::*;
        match self {
            Float1 | Fixed1 => 1,
            Float2 | Fixed2 | Short2 | Short2N | UShort2N | Half2 => 2,
            Float3 | Fixed3 | UDec3 | Dec3N => 3,
            Float4 | Fixed4 | Color | UByte4 | UByte4N | Short4 | Short4N | UShort4N | Half4 => 4,
        }
    }
}

sdk_enum! {
    /// What an element means. The fixed-function pipeline skips those that it has no use for.
    #[doc(alias = "D3DDECLUSAGE")]
    pub enum DeclUsage {
        /// Index 1 is the second position of tweening.
        Position = D3DDECLUSAGE_POSITION,
        BlendWeight = D3DDECLUSAGE_BLENDWEIGHT,
        BlendIndices = D3DDECLUSAGE_BLENDINDICES,
        /// Index 1 is the second normal of tweening.
        Normal = D3DDECLUSAGE_NORMAL,
        PointSize = D3DDECLUSAGE_PSIZE,
        TexCoord = D3DDECLUSAGE_TEXCOORD,
        Tangent = D3DDECLUSAGE_TANGENT,
        Binormal = D3DDECLUSAGE_BINORMAL,
        TessFactor = D3DDECLUSAGE_TESSFACTOR,
        /// A position in pixels, with depth and 1/w.
        PositionT = D3DDECLUSAGE_POSITIONT,
        /// Index 0 is diffuse and index 1 is specular.
        Color = D3DDECLUSAGE_COLOR,
        Fog = D3DDECLUSAGE_FOG,
        Depth = D3DDECLUSAGE_DEPTH,
        Sample = D3DDECLUSAGE_SAMPLE,
    }
}

/// One field of a vertex.
#[doc(alias = "D3DVERTEXELEMENT9")]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct VertexElement {
    /// The stream that holds it, 0 to 15.
    pub stream: u32,
    /// Its distance in bytes from the start of the vertex: a multiple of 4.
    pub offset: u32,
    /// How it is stored.
    pub kind: DeclType,
    /// What it means.
    pub usage: DeclUsage,
    /// Which one of that meaning it is.
    pub usage_index: u32,
}

impl VertexElement {
    /// An element from its fields, in the SDK's order.
    pub const fn new(
        stream: u32,
        offset: u32,
        kind: DeclType,
        usage: DeclUsage,
        usage_index: u32,
    ) -> Self {
        Self { stream, offset, kind, usage, usage_index }
    }
}

/// An input of the fixed-function pipeline.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Attribute(u8);

impl Attribute {
    pub const POSITION: Self = Self(0);
    pub const NORMAL: Self = Self(1);
    pub const DIFFUSE: Self = Self(2);
    pub const SPECULAR: Self = Self(3);
    pub const WEIGHTS: Self = Self(4);
    pub const MATRIX_INDICES: Self = Self(5);
    pub const POSITION2: Self = Self(6);
    pub const NORMAL2: Self = Self(7);
    pub const POINT_SIZE: Self = Self(8);
    const FIRST_SET: u8 = 9;
    pub const COUNT: usize = Self::FIRST_SET as usize + STAGES;

    pub const fn set(index: u8) -> Self {
        Self(Self::FIRST_SET + index)
    }

    pub const fn index(self) -> usize {
        self.0 as usize
    }

    pub fn all() -> impl Iterator<Item = Self> + Clone {
        (0..Self::COUNT as u8).map(Self)
    }

    fn of(element: &VertexElement) -> Option<Self> {
        Some(match (element.usage, element.usage_index) {
            (DeclUsage::Position | DeclUsage::PositionT, 0) => Self::POSITION,
            (DeclUsage::Position, 1) => Self::POSITION2,
            (DeclUsage::Normal, 0) => Self::NORMAL,
            (DeclUsage::Normal, 1) => Self::NORMAL2,
            (DeclUsage::Color, 0) => Self::DIFFUSE,
            (DeclUsage::Color, 1) => Self::SPECULAR,
            (DeclUsage::BlendWeight, 0) => Self::WEIGHTS,
            (DeclUsage::BlendIndices, 0) => Self::MATRIX_INDICES,
            (DeclUsage::PointSize, 0) => Self::POINT_SIZE,
            (DeclUsage::TexCoord, set) if set < STAGES as u32 => Self::set(set as u8),
            _ => return None,
        })
    }
}

/// Where an attribute lies. `slot` counts the streams in use, from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Placement {
    pub slot: u8,
    pub offset: u16,
    pub kind: DeclType,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct UsedStream {
    pub stream: u32,
    pub vertex_size: u32,
}

#[derive(Debug, PartialEq, Eq, Hash)]
pub(crate) struct Layout {
    pub fvf: Option<Fvf>,
    /// The FVF that it was made from, in the bits of a dialect that Direct3D 9's cannot express.
    pub dialect_fvf: Option<u32>,
    pub elements: Vec<VertexElement>,
    pub placements: [Option<Placement>; Attribute::COUNT],
    /// The streams that hold an attribute, in the order of their numbers.
    pub streams: Vec<UsedStream>,
    pub pretransformed: bool,
}

impl Layout {
    /// Checks that there is a position, and that no meaning appears twice.
    pub fn check_meanings(&self) -> Checked {
        let mut seen = [false; Attribute::COUNT];
        for element in &self.elements {
            if Attribute::of(element)
                .is_some_and(|it| std::mem::replace(&mut seen[it.index()], true))
            {
                let (usage, index) = (element.usage, element.usage_index);
                return Err(ErrorKind::invalid(format!("{usage} {index} is declared twice")));
            }
        }
        ensure(self.has(Attribute::POSITION), "the vertex has no position")
    }

    #[inline]
    pub fn kind(&self, attribute: Attribute) -> Option<DeclType> {
        self.placements[attribute.index()].map(|placement| placement.kind)
    }

    #[inline]
    pub fn has(&self, attribute: Attribute) -> bool {
        self.kind(attribute).is_some()
    }
}

/// A checked vertex layout over one or more streams. It is cheap to clone and fits any context.
///
/// ```
/// use fixfn::{DeclType, DeclUsage, VertexDeclaration, VertexElement};
///
/// let declaration = VertexDeclaration::new(&[
///     VertexElement::new(0, 0, DeclType::Float3, DeclUsage::Position, 0),
///     VertexElement::new(1, 0, DeclType::Short2N, DeclUsage::TexCoord, 0),
/// ])?;
/// assert_eq!([declaration.stride(0), declaration.stride(1)], [12, 4]);
/// # Ok::<(), fixfn::Error>(())
/// ```
#[doc(alias = "IDirect3DVertexDeclaration9")]
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct VertexDeclaration(pub(crate) Arc<Layout>);

impl VertexDeclaration {
    /// Checks up to 64 elements, without the `D3DDECL_END` marker.
    ///
    /// # Errors
    /// If there is no position, a meaning appears twice, or a stream or offset is out of range.
    #[doc(alias = "CreateVertexDeclaration")]
    pub fn new(elements: &[VertexElement]) -> Result<Self> {
        call("CreateVertexDeclaration", || Self::checked(elements, None, None))
    }

    pub(crate) fn checked(
        elements: &[VertexElement],
        fvf: Option<Fvf>,
        dialect_fvf: Option<u32>,
    ) -> Checked<Self> {
        let declaration = Self::lenient(elements, fvf, dialect_fvf)?;
        declaration.0.check_meanings()?;
        Ok(declaration)
    }

    /// It may lack a position, and of two elements with one meaning the first counts.
    pub(crate) fn lenient(
        elements: &[VertexElement],
        fvf: Option<Fvf>,
        dialect_fvf: Option<u32>,
    ) -> Checked<Self> {
        check_limit("the number of elements", elements.len() as u64, MAX_ELEMENTS)?;
        for element in elements {
            check_index("an element's stream", element.stream, STREAMS)?;
            let end = u64::from(element.offset) + u64::from(element.kind.size());
            check_limit("the size of the vertex", end, MAX_VERTEX_SIZE.into())?;
            if !element.offset.is_multiple_of(4) {
                let (usage, offset) = (element.usage, element.offset);
                return Err(ErrorKind::invalid(format!(
                    "the offset of {usage} is {offset}, not a multiple of 4"
                )));
            }
        }
        let first = |it| elements.iter().find(|element| Attribute::of(element) == Some(it));
        let used: Vec<_> = Attribute::all().filter_map(|it| Some((first(it)?, it))).collect();
        let used = || used.iter().copied();
        let streams: Vec<_> = (0..STREAMS as u32)
            .filter_map(|stream| {
                let ends = used().filter(|(element, _)| element.stream == stream);
                let vertex_size =
                    ends.map(|(element, _)| element.offset + element.kind.size()).max()?;
                Some(UsedStream { stream, vertex_size })
            })
            .collect();
        let mut placements = [None; Attribute::COUNT];
        for (element, attribute) in used() {
            let slot = streams.partition_point(|used| used.stream < element.stream) as u8;
            let placement = Placement { slot, offset: element.offset as u16, kind: element.kind };
            placements[attribute.index()] = Some(placement);
        }
        let pretransformed = used().any(|(element, _)| element.usage == DeclUsage::PositionT);
        Ok(Self(Arc::new(Layout {
            fvf,
            dialect_fvf,
            elements: elements.to_vec(),
            placements,
            streams,
            pretransformed,
        })))
    }

    /// The elements, as they were given.
    #[doc(alias = "GetDeclaration")]
    pub fn elements(&self) -> &[VertexElement] {
        &self.0.elements
    }

    /// The bytes from the start of a vertex in `stream` to the end of its last element.
    #[doc(alias = "D3DXGetDeclVertexSize")]
    pub fn stride(&self, stream: u32) -> u32 {
        let in_stream = self.elements().iter().filter(|element| element.stream == stream);
        in_stream.map(|element| element.offset + element.kind.size()).max().unwrap_or(0)
    }

    /// The FVF that this was made from, if it was.
    pub fn fvf(&self) -> Option<Fvf> {
        self.0.fvf
    }
}

/// Prints what it is in words, such as "set 1 (3 floats)".
impl std::fmt::Display for VertexElement {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let meaning = match (self.usage, self.usage_index) {
            (DeclUsage::Position, 0) => "position".into(),
            (DeclUsage::PositionT, 0) => "pre-transformed position".into(),
            (DeclUsage::BlendWeight, 0) => "blend weights".into(),
            (DeclUsage::BlendIndices, 0) => "matrix indices".into(),
            (DeclUsage::Normal, 0) => "normal".into(),
            (DeclUsage::PointSize, 0) => "point size".into(),
            (DeclUsage::Color, 0) => "diffuse".into(),
            (DeclUsage::Color, 1) => "specular".into(),
            (DeclUsage::TexCoord, set) => format!("set {set}"),
            (usage, index) => format!("{usage} {index}"),
        };
        f.pad(&match self.kind {
            DeclType::Float1 => format!("{meaning} (1 float)"),
            kind if kind.is_float() => format!("{meaning} ({} floats)", kind.components()),
            kind => format!("{meaning} ({})", kind.to_string().trim_start_matches("D3DDECLTYPE_")),
        })
    }
}
