//! How a typed value travels as a state's 32 bits.

pub(crate) mod sealed {
    pub trait Raw {
        /// What these bits mean. Every bit pattern means something.
        fn from_raw(raw: u32) -> Self;
        fn to_raw(self) -> u32;
    }
}

/// A type that a render, stage or sampler state can hold. Only this crate implements it.
pub trait StateValue: sealed::Raw + Copy {}

macro_rules! state_value {
    ($name:ty, |$raw:ident| $from:expr, |$value:ident| $to:expr) => {
        impl $crate::types::StateValue for $name {}

        impl $crate::types::sealed::Raw for $name {
            #[inline]
            fn from_raw($raw: u32) -> Self {
                $from
            }

            #[inline]
            fn to_raw(self) -> u32 {
                let $value = self;
                $to
            }
        }
    };
}
pub(crate) use state_value;

state_value!(u32, |raw| raw, |value| value);
state_value!(bool, |raw| raw != 0, |value| value.into());
state_value!(f32, |raw| f32::from_bits(raw), |value| value.to_bits());

/// The variant that `from_number` finds, for a number that must name one.
pub(crate) fn known<T>(
    what: &str,
    number: u32,
    from_number: impl FnOnce(u32) -> Option<T>,
) -> crate::base::error::Checked<T> {
    from_number(number).ok_or_else(|| {
        crate::base::error::ErrorKind::invalid(format!("{number} is not a known {what}"))
    })
}
