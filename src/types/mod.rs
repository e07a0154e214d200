//! Plain values: Direct3D's enumerations and structures as Rust types.
//!
//! May import `base`.

/// Declares an enumeration whose variants are SDK constants.
///
/// With `else`, it is a [`StateValue`] and unknown numbers act as that variant.
macro_rules! sdk_enum {
    (
        $(#[$meta:meta])*
        pub enum $name:ident $(else $fallback:ident)? {
            $($(#[$variant_meta:meta])* $variant:ident = $number:ident),* $(,)?
        }
    ) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $name {
            $(
                $(#[$variant_meta])*
                #[doc = concat!("`", stringify!($number), "`.")]
                $variant,
            )*
        }

        impl $name {
            /// Every variant, in the order of the SDK's numbers.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// The variant with this Direct3D 9 number, if there is one.
            pub const fn from_number(number: u32) -> Option<Self> {
                match number {
                    $($number => Some(Self::$variant),)*
                    _ => None,
                }
            }

            /// The Direct3D 9 number.
            pub const fn number(self) -> u32 {
                match self {
                    $(Self::$variant => $number),*
                }
            }
        }

        /// Prints the SDK's name.
        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(match self {
                    $(Self::$variant => stringify!($number)),*
                })
            }
        }

        $(
            $crate::types::state_value!(
                $name,
                |raw| Self::from_number(raw).unwrap_or(Self::$fallback),
                |value| value.number()
            );
        )?
    };
}

mod color;
mod declaration;
mod enums;
mod format;
mod fvf;
mod fvf_layout;
mod geometry;
mod lighting;
mod primitive;
mod stage;
mod value;

pub use color::*;
pub use declaration::*;
pub use enums::*;
pub use format::*;
pub use fvf::*;
pub(crate) use fvf_layout::*;
pub use geometry::*;
pub use lighting::*;
pub use primitive::*;
pub use stage::*;
pub use value::*;
