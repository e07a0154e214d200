//! The x87 control word of Windows programs. Elsewhere these do nothing.
//!
//! Rust computes with SSE, which the word does not touch. Drivers and the C library may use x87.

/// Round to nearest, with every exception masked, at 24 and at 53 bits of precision.
const SINGLE: u16 = 0x007f;
const DOUBLE: u16 = 0x027f;

/// What `CreateDevice` did to its thread, unless told `D3DCREATE_FPU_PRESERVE`.
pub fn set_single_precision() {
    exchange(SINGLE);
}

/// Gives drivers the word that Windows starts a thread with, until it is dropped.
pub struct DriverMode(u16);

impl DriverMode {
    pub fn enter() -> Self {
        Self(exchange(DOUBLE))
    }
}

impl Drop for DriverMode {
    fn drop(&mut self) {
        exchange(self.0);
    }
}

#[cfg(all(windows, any(target_arch = "x86", target_arch = "x86_64")))]
fn exchange(word: u16) -> u16 {
    let mut before = 0u16;
    // SAFETY: both operands are live locals. Pending exceptions are cleared first, so that a word
    // which unmasks them raises none.
    unsafe {
        std::arch::asm!(
            "fnstcw word ptr [{before}]",
            "fnclex",
            "fldcw word ptr [{word}]",
            before = in(reg) &raw mut before,
            word = in(reg) &raw const word,
            options(nostack),
        );
    }
    before
}

#[cfg(not(all(windows, any(target_arch = "x86", target_arch = "x86_64"))))]
fn exchange(word: u16) -> u16 {
    word
}
