//! Pointer arguments. Only a call from the program makes one, so it is null or good for its type.
//!
//! Programs pack their structures freely, so nothing here relies on alignment.

use crate::refusal::{OrInvalid, Result, ensure};

const NULL: &str = "a pointer is null";

/// A `const T *`. Every `T` here is valid whatever its bytes.
#[repr(transparent)]
#[derive(Clone, Copy)]
pub struct In<T>(*const T);

impl<T: Copy> In<T> {
    pub fn is_null(self) -> bool {
        self.0.is_null()
    }

    pub(super) fn address(self) -> *const T {
        self.0
    }

    #[inline]
    pub fn optional(self) -> Option<T> {
        // SAFETY: not null, so it points to a `T`.
        (!self.is_null()).then(|| unsafe { self.0.read_unaligned() })
    }

    #[inline]
    pub fn read(self) -> Result<T> {
        self.optional().or_invalid(NULL)
    }

    /// The items of an array, each read when it is asked for. A null pointer has none.
    ///
    /// # Safety
    /// The array holds as many items as are taken.
    pub unsafe fn items(self) -> impl Iterator<Item = T> {
        (0..).map_while(move |index| {
            // SAFETY: the caller takes only items that are there.
            (!self.is_null()).then(|| unsafe { self.0.add(index).read_unaligned() })
        })
    }
}

impl In<u8> {
    /// # Safety
    /// The program gave `length` bytes, and the result is dropped before the call returns.
    #[inline]
    pub unsafe fn bytes<'call>(self, length: u64) -> Result<&'call [u8]> {
        ensure(!self.is_null(), NULL)?;
        ensure(length <= isize::MAX as u64, "the data is larger than memory")?;
        // SAFETY: not null, and the caller vouches for the length and the lifetime.
        Ok(unsafe { std::slice::from_raw_parts(self.0, length as usize) })
    }
}

/// A `T *` that the call fills.
#[repr(transparent)]
#[derive(Clone, Copy)]
pub struct Out<T>(*mut T);

impl<T: Copy> Out<T> {
    pub fn is_null(self) -> bool {
        self.0.is_null()
    }

    #[inline]
    pub fn write(self, value: T) -> Result {
        ensure(!self.is_null(), NULL)?;
        // SAFETY: not null, so it has room for a `T`.
        unsafe { self.0.write_unaligned(value) };
        Ok(())
    }

    /// For a result that the program may leave out.
    pub fn offer(self, value: T) {
        if !self.is_null() {
            drop(self.write(value));
        }
    }

    /// Makes the value only if it has somewhere to go, so that no reference is lost.
    pub fn fill(self, make: impl FnOnce() -> Result<T>) -> Result {
        ensure(!self.is_null(), NULL)?;
        self.write(make()?)
    }

    /// For an argument that goes both ways.
    pub fn read(self) -> Result<T> {
        In(self.0).read()
    }

    /// # Safety
    /// The array has room for all of `values`.
    pub unsafe fn write_all(self, values: &[T]) -> Result {
        ensure(!self.is_null(), NULL)?;
        let (from, to) = (values.as_ptr().cast::<u8>(), self.0.cast::<u8>());
        // SAFETY: not null, and the caller vouches for the room.
        unsafe { std::ptr::copy(from, to, size_of_val(values)) };
        Ok(())
    }
}

impl Out<super::This> {
    /// As [`Out::fill`], but a refused call leaves null.
    pub fn clear_and_fill(self, make: impl FnOnce() -> Result<super::This>) -> Result {
        self.write(super::This::NULL)?;
        self.fill(make)
    }
}
