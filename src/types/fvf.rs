//! Flexible vertex formats.

use std::{fmt, ops, str::FromStr};

use crate::base::error::{Checked, Error, ErrorKind, Result, call};
use crate::base::limits::STAGES;
use crate::sdk::{d3d9::*, name_of};

pub(super) const SET_SIZES: [fn(u32) -> u32; 4] =
    [D3DFVF_TEXCOORDSIZE1, D3DFVF_TEXCOORDSIZE2, D3DFVF_TEXCOORDSIZE3, D3DFVF_TEXCOORDSIZE4];

/// A flexible vertex format, with the bits of Direct3D 9. It is checked when it is used.
///
/// The position and the number of sets are numbers, not flags: give one of each.
///
/// ```
/// use fixfn::Fvf;
///
/// const FORMAT: Fvf = Fvf::XYZ.union(Fvf::TEX2).union(Fvf::texcoord_size3(1));
/// assert_eq!(FORMAT.stride()?, 12 + 8 + 12);
/// assert_eq!(FORMAT.declaration()?.elements()[2].offset, 20);
/// assert_eq!(FORMAT.to_string(), "D3DFVF_XYZ|D3DFVF_TEX2|D3DFVF_TEXCOORDSIZE3(1)");
/// assert_eq!("xyz | normal | tex1".parse(), Ok(Fvf::XYZ | Fvf::NORMAL | Fvf::TEX1));
/// # Ok::<(), fixfn::Error>(())
/// ```
#[doc(alias = "D3DFVF")]
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Fvf(u32);

macro_rules! parts {
    ($($name:ident = $bits:ident, $doc:literal;)*) => {
        $(
            #[doc = $doc]
            pub const $name: Self = Self($bits);
        )*
    };
}

impl Fvf {
    parts! {
        XYZ = D3DFVF_XYZ, "A position in model space.";
        XYZRHW = D3DFVF_XYZRHW, "A position in pixels, with depth and 1/w.";
        XYZW = D3DFVF_XYZW, "A position in model space, and a w that is skipped.";
        XYZB1 = D3DFVF_XYZB1, "A position and one beta.";
        XYZB2 = D3DFVF_XYZB2, "A position and two betas.";
        XYZB3 = D3DFVF_XYZB3, "A position and three betas.";
        XYZB4 = D3DFVF_XYZB4, "A position and four betas.";
        XYZB5 = D3DFVF_XYZB5, "A position and five betas.";
        LASTBETA_UBYTE4 = D3DFVF_LASTBETA_UBYTE4, "The last beta holds matrix indices, from its lowest byte.";
        LASTBETA_D3DCOLOR = D3DFVF_LASTBETA_D3DCOLOR, "The last beta holds matrix indices as R, G, B, A.";
        NORMAL = D3DFVF_NORMAL, "A normal.";
        PSIZE = D3DFVF_PSIZE, "A point size.";
        DIFFUSE = D3DFVF_DIFFUSE, "A diffuse [`Color`](crate::Color).";
        SPECULAR = D3DFVF_SPECULAR, "A specular [`Color`](crate::Color).";
        TEX1 = D3DFVF_TEX1, "One coordinate set.";
        TEX2 = D3DFVF_TEX2, "Two coordinate sets.";
        TEX3 = D3DFVF_TEX3, "Three coordinate sets.";
        TEX4 = D3DFVF_TEX4, "Four coordinate sets.";
        TEX5 = D3DFVF_TEX5, "Five coordinate sets.";
        TEX6 = D3DFVF_TEX6, "Six coordinate sets.";
        TEX7 = D3DFVF_TEX7, "Seven coordinate sets.";
        TEX8 = D3DFVF_TEX8, "Eight coordinate sets.";
    }

    /// Gives set `set` (0 to 7) one element.
    pub const fn texcoord_size1(set: u32) -> Self {
        Self(D3DFVF_TEXCOORDSIZE1(set))
    }

    /// Gives set `set` (0 to 7) two elements, which it has by default.
    pub const fn texcoord_size2(set: u32) -> Self {
        Self(D3DFVF_TEXCOORDSIZE2(set))
    }

    /// Gives set `set` (0 to 7) three elements.
    pub const fn texcoord_size3(set: u32) -> Self {
        Self(D3DFVF_TEXCOORDSIZE3(set))
    }

    /// Gives set `set` (0 to 7) four elements.
    pub const fn texcoord_size4(set: u32) -> Self {
        Self(D3DFVF_TEXCOORDSIZE4(set))
    }

    /// The format with these bits.
    pub const fn from_bits(bits: u32) -> Self {
        Self(bits)
    }

    /// The bits.
    pub const fn bits(self) -> u32 {
        self.0
    }

    /// `|`, for constants.
    #[must_use]
    pub const fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    /// The number of coordinate sets.
    pub const fn texcoord_count(self) -> u32 {
        (self.0 & D3DFVF_TEXCOUNT_MASK) >> D3DFVF_TEXCOUNT_SHIFT
    }

    /// The elements in a coordinate set, if the format has that set.
    pub fn texcoord_size(self, set: u32) -> Option<u32> {
        let bits = self.0 & D3DFVF_TEXCOORDSIZE1(set);
        let size = SET_SIZES.iter().position(|size_bits| size_bits(set) == bits)?;
        (set < self.texcoord_count().min(STAGES as u32)).then_some(size as u32 + 1)
    }
}

impl ops::BitOr for Fvf {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        self.union(other)
    }
}

impl ops::BitOrAssign for Fvf {
    fn bitor_assign(&mut self, other: Self) {
        *self = self.union(other);
    }
}

/// Prints SDK names joined by `|`, and bits without a name in hexadecimal.
impl fmt::Display for Fvf {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const FIELDS: [u32; 8] = [
            D3DFVF_POSITION_MASK,
            D3DFVF_LASTBETA_UBYTE4,
            D3DFVF_LASTBETA_D3DCOLOR,
            D3DFVF_NORMAL,
            D3DFVF_PSIZE,
            D3DFVF_DIFFUSE,
            D3DFVF_SPECULAR,
            D3DFVF_TEXCOUNT_MASK,
        ];
        let (mut words, mut unnamed) = (Vec::new(), self.0);
        for bits in FIELDS.map(|mask| self.0 & mask).into_iter().filter(|&bits| bits != 0) {
            if let Some(name) =
                name_of(NAMES, "D3DFVF_", bits).filter(|name| !name.ends_with("_MASK"))
            {
                words.push(name);
                unnamed &= !bits;
            }
        }
        for set in 0..STAGES as u32 {
            if let Some(size @ (1 | 3 | 4)) = self.texcoord_size(set) {
                words.push(format!("D3DFVF_TEXCOORDSIZE{size}({set})"));
                unnamed &= !D3DFVF_TEXCOORDSIZE1(set);
            }
        }
        if unnamed != 0 || words.is_empty() {
            words.push(format!("{unnamed:#x}"));
        }
        f.pad(&words.join("|"))
    }
}

impl fmt::Debug for Fvf {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Fvf({self})")
    }
}

/// Reads numbers and SDK names joined by `|`, in any case, with or without `D3DFVF_`.
impl FromStr for Fvf {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        call("Fvf::from_str", || {
            text.split('|').try_fold(Self(0), |fvf, word| Ok(fvf | parse_word(word)?))
        })
    }
}

fn parse_word(word: &str) -> Checked<Fvf> {
    let upper = word.trim().to_ascii_uppercase();
    let short = upper.strip_prefix("D3DFVF_").unwrap_or(&upper);
    let names =
        || NAMES.iter().filter_map(|&(name, bits)| Some((name.strip_prefix("D3DFVF_")?, bits)));
    let set_size = || {
        let (size, set) = short.strip_prefix("TEXCOORDSIZE")?.strip_suffix(')')?.split_once('(')?;
        let set = set.trim().parse().ok().filter(|&set| set < STAGES as u32)?;
        Some(SET_SIZES.get(size.trim().parse::<usize>().ok()?.checked_sub(1)?)?(set))
    };
    let number = || match upper.strip_prefix("0X") {
        Some(digits) => u32::from_str_radix(digits, 16).ok(),
        None => upper.parse().ok(),
    };
    let named = names().find(|(name, _)| *name == short).map(|(_, bits)| bits);
    named.or_else(set_size).or_else(number).map(Fvf).ok_or_else(|| {
        let shown: String = word.trim().chars().take(40).collect();
        let start: String = short.chars().take(40).collect();
        let hint = match names().min_by_key(|(name, _)| strsim::levenshtein(name, &start)) {
            _ if short.starts_with("TEXCOORDSIZE") => {
                "write TEXCOORDSIZEn(i) with n 1 to 4 and i 0 to 7".into()
            }
            Some((name, _)) if strsim::levenshtein(name, &start) <= 2 => {
                format!("did you mean D3DFVF_{name}?")
            }
            _ => "join 32-bit numbers and names such as D3DFVF_XYZ with |".into(),
        };
        ErrorKind::invalid(format!("{shown:?} is not part of an FVF; {hint}"))
    })
}
