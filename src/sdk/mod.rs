//! The SDKs' names and numbers.
//!
//! May import nothing.

/// Declares constants, and `NAMES`, which lists them for readers and writers of text.
/// One without a value has the value that it has in Direct3D 9.
macro_rules! sdk_constants {
    (@value $name:ident) => { $crate::sdk::d3d9::$name };
    (@value $name:ident $value:expr) => { $value };
    ($($name:ident $(= $value:expr)?),* $(,)?) => {
        $(
            #[doc = concat!("`", stringify!($name), "`.")]
            pub const $name: u32 = sdk_constants!(@value $name $($value)?);
        )*
        pub(crate) const NAMES: $crate::sdk::Names = &[$((stringify!($name), $name)),*];
    };
}

pub mod d3d7;
pub mod d3d8;
pub mod d3d9;
pub mod mobile;

pub(crate) type Names = &'static [(&'static str, u32)];

/// What only this crate names, so that one dialect can say all that the others can.
pub(crate) mod extended {
    use super::d3d7;

    sdk_constants! {
        D3DRENDERSTATE_TEXTUREPERSPECTIVE = d3d7::D3DRENDERSTATE_TEXTUREPERSPECTIVE,
        D3DRENDERSTATE_COLORKEYENABLE = d3d7::D3DRENDERSTATE_COLORKEYENABLE,
        D3DRENDERSTATE_COLORKEYBLENDENABLE = d3d7::D3DRENDERSTATE_COLORKEYBLENDENABLE,
        // Mobile's 16.16 numbers have no D3DDECLTYPE.
        FIXFN_DECLTYPE_FIXED1 = 0x81, FIXFN_DECLTYPE_FIXED2 = 0x82, FIXFN_DECLTYPE_FIXED3 = 0x83,
        FIXFN_DECLTYPE_FIXED4 = 0x84,
        FIXFN_LIGHT_NONE = 0,
    }
}

/// The names that start with `prefix`, without it, and their numbers.
pub(crate) fn group(names: Names, prefix: &str) -> impl Iterator<Item = (&'static str, u32)> {
    // Modes of generation share the prefix of the stage states.
    let in_group = move |name: &'static str| {
        name.strip_prefix(prefix).filter(|rest| !rest.starts_with("TCI_"))
    };
    names.iter().filter_map(move |&(name, number)| Some((in_group(name)?, number)))
}

/// The first name in a group that stands for `value`.
pub(crate) fn name_of(names: Names, prefix: &str, value: u32) -> Option<String> {
    group(names, prefix)
        .find(|&(_, number)| number == value)
        .map(|(rest, _)| format!("{prefix}{rest}"))
}
