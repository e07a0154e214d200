//! COM's rules, written once: vtables, reference counts, private data and the program's pointers.
//!
//! An object is a plain Rust value in an `Rc`, with an [`Identity`] for each interface pointer that
//! it can have. While the program holds a reference, the identity holds the object and its parent.
//! The device's bindings hold the `Rc` alone, so they keep an object alive without showing in its
//! count, as on Windows.
//!
//! Every `unsafe` block here rests on the program keeping Direct3D's contract: a pointer is null or
//! points to what the header says, and a device is used from one thread at a time unless it was made
//! with `D3DCREATE_MULTITHREADED`.

#[macro_use]
mod methods;
mod identity;
mod pointers;
mod private_data;

pub use identity::{Identity, Interface, Object, Slot, This};
pub use methods::{Reply, Status, enter, guard};
pub use pointers::{In, Out};
