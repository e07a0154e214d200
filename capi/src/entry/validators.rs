//! What D3DX's assembler asks of the DLLs. Programs assemble their shaders before they look at the
//! caps, and stop if that fails. No shader will ever run, so only its version is looked at.

use std::ops::RangeInclusive;
use std::rc::Rc;

use super::{vtables, with_this};
use crate::adapter::Caps8;
use crate::com::{Identity, In, Object, Out, This};
use crate::platform::heap_string;
use crate::sdk::*;

/// `most` is the version in the caps, if the program gave any.
fn validate(
    code: In<u32>,
    versions: RangeInclusive<u32>,
    most: Option<u32>,
    explains: u32,
    errors: Out<*mut u8>,
) -> u32 {
    let is_valid = |version| versions.contains(&version) && most.is_none_or(|most| version <= most);
    let is_valid = code.optional().is_some_and(is_valid);
    if !errors.is_null() {
        let has_text = !is_valid && explains != 0;
        errors.offer(heap_string(if has_text {
            "The shader's version is not supported.\n"
        } else {
            ""
        }));
    }
    if is_valid { S_OK } else { E_FAIL }
}

#[derive(Default)]
struct Validator(Identity);

impl Object for Validator {
    fn identity(&self) -> &Identity {
        &self.0
    }
}

exports! {
    fn ValidateVertexShader(code: In<u32>, _tokens: In<u32>, caps: In<Caps8>, explains: u32, errors: Out<*mut u8>) -> u32 {
        let most = caps.optional().map(|caps| caps.vertex_shader_version);
        validate(code, 0xfffe_0100..=0xfffe_0101, most, explains, errors)
    }

    /// Unlike the other, it gives no text for null code.
    fn ValidatePixelShader(code: In<u32>, caps: In<Caps8>, explains: u32, errors: Out<*mut u8>) -> u32 {
        let most = caps.optional().map(|caps| caps.pixel_shader_version);
        if code.is_null() { E_FAIL } else { validate(code, 0xffff_0100..=0xffff_0104, most, explains, errors) }
    }

    fn Direct3DShaderValidatorCreate9() -> This {
        This::NULL.hand_out_root(&Rc::<Validator>::default(), &vtables::VALIDATOR, true)
    }
}

// Direct3D 9's validator objects to nothing.
methods! {
    _ = with_this;

    fn Begin(_callback: usize, _context: usize, _flags: usize) {
        Ok(())
    }

    fn Instruction(_file: In<u8>, _line: i32, _tokens: In<u32>, _count: u32) {
        Ok(())
    }

    fn End() {
        Ok(())
    }
}
