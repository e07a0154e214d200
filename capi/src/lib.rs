//! Direct3D 9 and 8 for C and C++ programs, on [`fixfn`].
//!
//! Programs call `Direct3DCreate9` or `Direct3DCreate8`; `docs/c-library.md` is their manual. A Rust
//! program that links such code can give it a wgpu device and take its frames: see [`set_host`].
//!
//! Each module imports only those below it:
//!
//! | Module | Owns |
//! |---|---|
//! | `entry` | The exports and vtables. They check pointers and convert structures, and hold no rule. |
//! | `device` | What each call does, and when Windows refused it. |
//! | `resources` | Textures, surfaces, buffers and declarations, with their pools and memory. |
//! | `adapter` | What a program can ask before it has a device: modes, formats and caps. |
//! | `backend` | Drawing finished frames, reading them back and showing them. |
//! | `platform` | Windows of each system, the desktop, GDI and the x87 unit. |
//! | `com` | Reference counts, vtables, private data, and the program's pointers. |
//! | `tools`, `refusal`, `sdk` | The environment's settings and the log; errors; numbers and structures. |
//!
//! Only `entry`, `platform` and `com` may use `unsafe`. No rule of drawing lives in this package.

#[macro_use]
#[expect(unsafe_code, reason = "it follows the program's pointers")]
mod com;

mod adapter;
mod backend;
mod device;
#[expect(unsafe_code, reason = "it exports symbols, and reads the program's arrays")]
mod entry;
#[expect(unsafe_code, reason = "it calls the window system")]
mod platform;
mod refusal;
mod resources;
mod sdk;
mod tools;

pub use backend::{Host, set_host};

#[cfg(doctest)]
#[doc = include_str!("../../docs/c-library.md")]
struct Manual;
