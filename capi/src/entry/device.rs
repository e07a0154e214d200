//! The methods that `IDirect3DDevice9` and `IDirect3DDevice8` share.

use fixfn::Material;

use super::structures::Parameters;
use super::{region, with_device};
use crate::com::{In, Out, Status, This};
use crate::device::{Creation, PresentParameters, UserData};
use crate::platform::Window;
use crate::refusal::{OrInvalid, Refusal, Result};
use crate::sdk::*;

type Matrix = [[f32; 4]; 4];

/// Runs a call on the program's parameters, and writes back what it filled in.
pub fn edit<R>(
    parameters: Out<impl Parameters>,
    call: impl FnOnce(&mut PresentParameters) -> Result<R>,
) -> Result<R> {
    let mut given = parameters.read()?;
    let result = given.edit(call)?;
    parameters.write(given).map(|()| result)
}

pub fn no_shaders<T>() -> Result<T> {
    Err(Refusal::invalid("there are no shaders: both versions in the caps are 0"))
}

fn no_patches() -> Result {
    Err(Refusal::invalid("there are no patches: the caps have neither RTPATCHES nor NPATCHES"))
}

#[inline]
fn user_data<'call>(data: In<u8>) -> impl UserData<'call> {
    // SAFETY: a draw asks for just the bytes that its arguments name, and copies them at once.
    move |length| unsafe { data.bytes(length) }
}

methods! {
    (owner, device) = with_device;

    fn TestCooperativeLevel() -> Status {
        Ok(Status(device.check_cooperation().map_or_else(|lost| lost.code(), |()| S_OK)))
    }

    fn GetAvailableTextureMem() -> u32 {
        Ok(device.engine.available_memory())
    }

    fn GetDirect3D(out: Out<This>) {
        out.fill(|| Ok(owner.this.parent()?.acquire()))
    }

    fn GetCreationParameters(out: Out<Creation>) {
        out.write(device.creation)
    }

    fn SetCursorProperties(x: u32, y: u32, picture: This) {
        device.set_cursor([x, y], owner.optional_surface(picture)?)
    }

    fn SetCursorPosition(x: i32, y: i32, _flags: u32) {
        device.move_cursor([x, y]);
        Ok(())
    }

    fn ShowCursor(is_shown: u32) -> bool {
        Ok(device.show_cursor(is_shown != 0))
    }

    fn Present(source: In<Edges>, place: In<Edges>, window: Window, _dirty: In<u8>) {
        device.present(&device.chain.clone(), region(source), region(place), window)
    }

    fn UpdateTexture(from: This, to: This) {
        device.engine.update_texture(&owner.object(from)?, &owner.object(to)?)
    }

    fn GetDepthStencilSurface(out: Out<This>) {
        out.clear_and_fill(|| Ok(owner.give_surface(device.depth_surface()?)))
    }

    fn BeginScene() {
        device.set_in_scene(true)
    }

    fn EndScene() {
        device.set_in_scene(false)
    }

    fn Clear(count: u32, rects: In<Edges>, flags: u32, color: u32, depth: f32, stencil: u32) {
        // SAFETY: `count` is the length of the array.
        let list: Vec<_> = unsafe { rects.items() }.take(count as usize).map(rect).collect();
        device.clear((!rects.is_null()).then_some(&list), flags, color, depth, stencil)
    }

    fn SetTransform(transform: u32, matrix: In<Matrix>) {
        Ok(device.engine.raw.set_transform(transform, matrix.read()?)?)
    }

    fn GetTransform(transform: u32, out: Out<Matrix>) {
        out.write(device.engine.raw.transform(transform)?)
    }

    fn MultiplyTransform(transform: u32, matrix: In<Matrix>) {
        Ok(device.engine.raw.multiply_transform(transform, matrix.read()?)?)
    }

    fn SetViewport(viewport: In<Viewport>) {
        device.set_viewport(viewport.read()?.into())
    }

    fn GetViewport(out: Out<Viewport>) {
        out.write(device.engine.raw.viewport().into())
    }

    fn SetMaterial(material: In<Material>) {
        Ok(device.engine.raw.set_material(&material.read()?)?)
    }

    fn GetMaterial(out: Out<Material>) {
        out.write(device.engine.raw.material())
    }

    fn SetLight(index: u32, light: In<Light>) {
        device.set_light(index, light.read()?)
    }

    fn GetLight(index: u32, out: Out<Light>) {
        out.write(device.light(index)?)
    }

    fn LightEnable(index: u32, is_on: u32) {
        Ok(device.engine.raw.light_enable(index, is_on != 0)?)
    }

    fn GetLightEnable(index: u32, out: Out<u32>) {
        out.write(device.light_switch(index)?)
    }

    fn SetClipPlane(index: u32, plane: In<[f32; 4]>) {
        Ok(device.engine.raw.set_clip_plane(index, plane.read()?)?)
    }

    fn GetClipPlane(index: u32, out: Out<[f32; 4]>) {
        out.write(device.engine.raw.clip_plane(index)?.into())
    }

    fn SetRenderState(state: u32, value: u32) {
        Ok(device.engine.raw.set_render_state(state, value)?)
    }

    fn GetRenderState(state: u32, out: Out<u32>) {
        out.write(device.engine.raw.render_state(state)?)
    }

    fn BeginStateBlock() {
        device.begin_state_block()
    }

    fn SetClipStatus(status: In<[u32; 2]>) {
        status.read().map(|status| device.states.clip_status = status)
    }

    fn GetClipStatus(out: Out<[u32; 2]>) {
        out.write(device.states.clip_status)
    }

    fn GetTexture(sampler: u32, out: Out<This>) {
        let texture = device.bindings.texture(sampler);
        out.fill(|| Ok(texture.map_or(This::NULL, |texture| owner.give_texture(texture))))
    }

    fn SetTexture(sampler: u32, texture: This) {
        device.set_texture(sampler, owner.optional(texture)?)
    }

    fn GetTextureStageState(stage: u32, state: u32, out: Out<u32>) {
        out.write(device.engine.raw.texture_stage_state(stage, state)?)
    }

    fn SetTextureStageState(stage: u32, state: u32, value: u32) {
        Ok(device.engine.raw.set_texture_stage_state(stage, state, value)?)
    }

    fn ValidateDevice(passes: Out<u32>) {
        passes.write(device.validate()?)
    }

    fn SetPaletteEntries(number: u32, entries: In<[[u8; 4]; 256]>) {
        device.set_palette(number, &entries.read()?)
    }

    fn GetPaletteEntries(number: u32, out: Out<[[u8; 4]; 256]>) {
        out.write(device.palette(number)?)
    }

    fn SetCurrentTexturePalette(number: u32) {
        Ok(device.engine.raw.set_current_texture_palette(number)?)
    }

    fn GetCurrentTexturePalette(out: Out<u32>) {
        out.write(device.engine.raw.current_texture_palette().or_invalid("no palette was chosen")?)
    }

    fn DrawPrimitive(kind: u32, first: u32, primitives: u32) {
        device.draw(kind, first, primitives)
    }

    fn DrawPrimitiveUP(kind: u32, primitives: u32, vertices: In<u8>, stride: u32) {
        device.draw_user(kind, primitives, user_data(vertices), stride)
    }

    fn DrawIndexedPrimitiveUP(
        kind: u32, _lowest: u32, _vertex_count: u32, primitives: u32,
        indices: In<u8>, format: u32, vertices: In<u8>, stride: u32,
    ) {
        let (indices, vertices) = ((user_data(indices), format), (user_data(vertices), stride));
        device.draw_indexed_user(kind, primitives, indices, vertices)
    }


    /// Engines set constants without asking whether there is a shader to read them.
    fn SetShaderConstants(_first: u32, _data: In<u8>, _count: u32) {
        Ok(())
    }

    fn GetShaderConstants(_first: u32, _out: Out<u8>, _count: u32) {
        no_shaders()
    }

    fn DrawPatch(_handle: u32, _segments: In<f32>, _patch: In<u8>) {
        no_patches()
    }

    fn DeletePatch(_handle: u32) {
        no_patches()
    }
}
