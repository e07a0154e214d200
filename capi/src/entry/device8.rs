//! The methods that only `IDirect3DDevice8` has, or has in its own shape.

use super::device::{edit, no_shaders};
use super::structures::PresentParameters8;
use super::{Owner, with_device};
use crate::adapter::Caps8;
use crate::com::{In, Out, Status, This};
use crate::device::Device;
use crate::refusal::{Result, ensure};
use crate::resources::{Buffer, Contents, Description, Kind};
use crate::sdk::*;

fn create(owner: Owner, device: &mut Device, description: Description, out: Out<This>) -> Result {
    // This one check came before the pointer was cleared.
    let is_image = description.is_plain_surface();
    ensure(is_image || description.format != D3DFMT_UNKNOWN, "the format is D3DFMT_UNKNOWN")?;
    out.clear_and_fill(|| Ok(owner.give_texture(&device.engine.create_texture(description)?)))
}

/// With a null pointer it gives only the size.
fn write_words(words: &[u32], data: Out<u32>, size: Out<u32>) -> Result {
    let needed = size_of_val(words) as u32;
    if !data.is_null() {
        ensure(size.read()? >= needed, "the tokens do not fit")?;
        // SAFETY: the program said how much room there is, and it is enough.
        unsafe { data.write_all(words) }?;
    }
    size.write(needed)
}

methods! {
    (owner, device) = with_device;

    /// Only a count of 0, which means all, has an effect that a program can see.
    fn ResourceManagerDiscardBytes(bytes: u32) {
        if bytes == 0 {
            device.engine.evict_managed();
        }
        Ok(())
    }

    fn GetDeviceCaps(out: Out<Caps8>) {
        out.write(Caps8::new(Version::D3d8, device.creation.device_type))
    }

    fn GetDisplayMode(out: Out<DisplayMode>) {
        out.write(device.adapter.display_mode())
    }

    fn CreateAdditionalSwapChain(parameters: Out<PresentParameters8>, out: Out<This>) {
        out.clear_and_fill(|| Ok(owner.give_chain(&edit(parameters, |given| device.create_swap_chain(given))?)))
    }

    fn Reset(parameters: Out<PresentParameters8>) {
        edit(parameters, |given| device.reset(given))
    }

    fn GetBackBuffer(index: u32, _eye: u32, out: Out<This>) {
        out.clear_and_fill(|| Ok(owner.give_surface(device.chain.back_buffer(index)?)))
    }

    fn GetRasterStatus(out: Out<[u32; 2]>) {
        out.write(device.raster_status())
    }

    fn SetGammaRamp(_flags: u32, ramp: In<GammaRamp>) {
        ramp.read().map(|ramp| device.set_gamma_ramp(ramp))
    }

    fn GetGammaRamp(out: Out<GammaRamp>) {
        out.write(device.gamma_ramp())
    }

    fn CreateTexture(width: u32, height: u32, levels: u32, usage: u32, format: u32, pool: u32, out: Out<This>) {
        create(owner, device, Description::new(Kind::Texture, [width, height, 1], levels, usage, format, pool), out)
    }

    fn CreateVolumeTexture(
        width: u32, height: u32, depth: u32, levels: u32, usage: u32, format: u32, pool: u32, out: Out<This>,
    ) {
        create(owner, device, Description::new(Kind::Volume, [width, height, depth], levels, usage, format, pool), out)
    }

    fn CreateCubeTexture(edge: u32, levels: u32, usage: u32, format: u32, pool: u32, out: Out<This>) {
        create(owner, device, Description::new(Kind::Cube, [edge, edge, 1], levels, usage, format, pool), out)
    }

    fn CreateVertexBuffer(size: u32, usage: u32, fvf: u32, pool: u32, out: Out<This>) {
        let contents = Contents::Vertices { fvf };
        out.clear_and_fill(|| Ok(owner.give_buffer(&device.engine.create_buffer(size, usage, pool, contents)?)))
    }

    fn CreateIndexBuffer(size: u32, usage: u32, format: u32, pool: u32, out: Out<This>) {
        let contents = Contents::Indices { format };
        out.clear_and_fill(|| Ok(owner.give_buffer(&device.engine.create_buffer(size, usage, pool, contents)?)))
    }

    fn CreateRenderTarget(width: u32, height: u32, format: u32, multisample: u32, lockable: u32, out: Out<This>) {
        let plain = Description::surface([width, height], D3DUSAGE_RENDERTARGET, format, D3DPOOL_DEFAULT);
        create(owner, device, Description { multisample, is_lockable: lockable != 0, ..plain }, out)
    }

    fn CreateDepthStencilSurface(width: u32, height: u32, format: u32, multisample: u32, out: Out<This>) {
        let plain = Description::surface([width, height], D3DUSAGE_DEPTHSTENCIL, format, D3DPOOL_DEFAULT);
        create(owner, device, Description { multisample, ..plain }, out)
    }

    fn CreateImageSurface(width: u32, height: u32, format: u32, out: Out<This>) {
        create(owner, device, Description::surface([width, height], 0, format, D3DPOOL_SYSTEMMEM), out)
    }

    /// Without rectangles it copies the whole surface, and without points each stays in its place.
    fn CopyRects(from: This, rects: In<Edges>, count: u32, to: This, corners: In<[i32; 2]>) {
        let (from, to) = (owner.surface(from)?, owner.surface(to)?);
        if rects.is_null() || count == 0 {
            return device.engine.copy_rect(&from, None, &to, [0, 0]);
        }
        // SAFETY: `count` is the length of both arrays.
        let (rects, mut corners) = unsafe { (rects.items(), corners.items()) };
        rects.take(count as usize).try_for_each(|edges @ [left, top, ..]| {
            device.engine.copy_rect(&from, Some(edges.into()), &to, corners.next().unwrap_or([left, top]))
        })
    }

    fn GetFrontBuffer(to: This) {
        device.read_front(&device.chain.clone(), &owner.surface(to)?)
    }

    fn SetRenderTarget(target: This, depth: This) {
        device.set_targets(owner.optional_surface(target)?, owner.optional_surface(depth)?)
    }

    fn GetRenderTarget(out: Out<This>) {
        out.clear_and_fill(|| Ok(owner.give_surface(device.render_target(0)?)))
    }

    fn EndStateBlock(token: Out<u32>) {
        token.fill(|| device.end_state_block().map(|block| device.name_block(block)))
    }

    fn CreateStateBlock(kind: u32, token: Out<u32>) {
        token.fill(|| device.create_state_block(kind).map(|block| device.name_block(block)))
    }

    /// Windows let the token 0 pass.
    fn ApplyStateBlock(token: u32) {
        if token == 0 { Ok(()) } else { device.apply(&*device.named_block(token)?) }
    }

    fn CaptureStateBlock(token: u32) {
        device.capture(&*device.named_block(token)?)
    }

    fn DeleteStateBlock(token: u32) {
        device.delete_block(token)
    }

    /// The first four numbers are the runtime's own, and the driver knows none of the others.
    fn GetInfo(id: u32, _data: Out<u8>, _size: u32) -> Status {
        Ok(Status(if id < 4 { E_FAIL } else { S_FALSE }))
    }

    fn DrawIndexedPrimitive(kind: u32, lowest: u32, vertices: u32, first: u32, primitives: u32) {
        device.draw_indexed(kind, 0, [lowest, vertices], first, primitives)
    }

    fn ProcessVertices(first: u32, destination_first: u32, count: u32, destination: This, flags: u32) {
        device.process_vertices([first, destination_first, count], &*owner.object::<Buffer>(destination)?, None, flags)
    }

    fn CreateVertexShader(tokens: In<u32>, function: In<u32>, handle: Out<u32>, _usage: u32) {
        handle.write(0)?;
        if !function.is_null() {
            return no_shaders();
        }
        // SAFETY: the array ends with `D3DVSD_END`, and nothing is taken past it.
        handle.write(device.create_shader(unsafe { tokens.items() })?)
    }

    fn SetVertexShader(handle: u32) {
        device.set_shader(handle)
    }

    fn GetVertexShader(handle: Out<u32>) {
        handle.write(device.shader_handle())
    }

    fn DeleteVertexShader(handle: u32) {
        device.delete_shader(handle)
    }

    fn GetVertexShaderDeclaration(handle: u32, data: Out<u32>, size: Out<u32>) {
        write_words(device.shader_tokens(handle)?, data, size)
    }

    fn GetVertexShaderFunction(handle: u32, data: Out<u32>, size: Out<u32>) {
        device.shader_tokens(handle)?;
        write_words(&[], data, size)
    }

    fn SetStreamSource(stream: u32, buffer: This, stride: u32) {
        device.set_stream(stream, owner.optional(buffer)?, 0, stride)
    }

    fn GetStreamSource(stream: u32, out: Out<This>, stride: Out<u32>) {
        let stream = device.bindings.stream(stream)?;
        stride.offer(stream.stride);
        out.fill(|| Ok(stream.buffer.as_ref().map_or(This::NULL, |buffer| owner.give_buffer(buffer))))
    }

    fn SetIndices(buffer: This, base_vertex: u32) {
        device.set_indices(owner.optional(buffer)?, base_vertex)
    }

    fn GetIndices(out: Out<This>, base_vertex: Out<u32>) {
        base_vertex.offer(device.bindings.base_vertex);
        out.fill(|| Ok(device.bindings.indices.as_ref().map_or(This::NULL, |buffer| owner.give_buffer(buffer))))
    }

    fn CreatePixelShader(_function: In<u32>, handle: Out<u32>) {
        handle.write(0).and_then(|()| no_shaders())
    }

    fn SetPixelShader(handle: u32) {
        if handle == 0 { Ok(()) } else { no_shaders() }
    }

    fn GetPixelShader(handle: Out<u32>) {
        handle.write(0)
    }

    fn DeletePixelShader(_handle: u32) {
        no_shaders()
    }

    fn GetPixelShaderFunction(_handle: u32, _data: Out<u32>, _size: Out<u32>) {
        no_shaders()
    }
}
