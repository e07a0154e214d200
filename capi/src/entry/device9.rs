//! The methods that only `IDirect3DDevice9` has, or has in its own shape.

use super::device::{edit, no_shaders};
use super::{Owner, region, vtables, with_device};
use crate::adapter::Caps9;
use crate::com::{In, Out, This};
use crate::device::{Device, PresentParameters, Query};
use crate::refusal::{Result, ensure, ensure_or};
use crate::resources::{Buffer, Contents, Declaration, Description, Kind};
use crate::sdk::*;

/// A `HANDLE *`.
type Shared = In<usize>;

fn check_unshared(shared: Shared) -> Result {
    ensure_or(E_NOTIMPL, shared.is_null(), "sharing resources is for Direct3D 9Ex")
}

fn create(
    owner: Owner,
    device: &mut Device,
    description: Description,
    out: Out<This>,
    shared: Shared,
) -> Result {
    out.clear_and_fill(|| {
        check_unshared(shared)?;
        Ok(owner.give_texture(&device.engine.create_texture(description)?))
    })
}

methods! {
    (owner, device) = with_device;

    fn EvictManagedResources() {
        device.engine.evict_managed();
        Ok(())
    }

    fn GetDeviceCaps(out: Out<Caps9>) {
        out.write(Caps9::new(device.creation.device_type))
    }

    fn GetDisplayMode(chain: u32, out: Out<DisplayMode>) {
        device.numbered_chain(chain)?;
        out.write(device.adapter.display_mode())
    }

    fn CreateAdditionalSwapChain(parameters: Out<PresentParameters>, out: Out<This>) {
        out.clear_and_fill(|| Ok(owner.give_chain(&edit(parameters, |given| device.create_swap_chain(given))?)))
    }

    fn GetSwapChain(chain: u32, out: Out<This>) {
        out.clear_and_fill(|| Ok(owner.give_chain(&device.numbered_chain(chain)?)))
    }

    fn GetNumberOfSwapChains() -> u32 {
        Ok(1)
    }

    fn Reset(parameters: Out<PresentParameters>) {
        edit(parameters, |given| device.reset(given))
    }

    fn GetBackBuffer(chain: u32, index: u32, _eye: u32, out: Out<This>) {
        out.clear_and_fill(|| Ok(owner.give_surface(device.numbered_chain(chain)?.back_buffer(index)?)))
    }

    fn GetRasterStatus(chain: u32, out: Out<[u32; 2]>) {
        device.numbered_chain(chain)?;
        out.write(device.raster_status())
    }

    /// Full screen is a window, so dialog boxes always show.
    fn SetDialogBoxMode(_allows_them: u32) {
        Ok(())
    }

    fn SetGammaRamp(chain: u32, _flags: u32, ramp: In<GammaRamp>) {
        device.numbered_chain(chain)?;
        ramp.read().map(|ramp| device.set_gamma_ramp(ramp))
    }

    fn GetGammaRamp(chain: u32, out: Out<GammaRamp>) {
        device.numbered_chain(chain)?;
        out.write(device.gamma_ramp())
    }

    fn CreateTexture(
        width: u32, height: u32, levels: u32, usage: u32, format: u32, pool: u32, out: Out<This>, shared: Shared,
    ) {
        let description = Description::new(Kind::Texture, [width, height, 1], levels, usage, format, pool);
        create(owner, device, description, out, shared)
    }

    fn CreateVolumeTexture(
        width: u32, height: u32, depth: u32, levels: u32, usage: u32, format: u32, pool: u32,
        out: Out<This>, shared: Shared,
    ) {
        let description = Description::new(Kind::Volume, [width, height, depth], levels, usage, format, pool);
        create(owner, device, description, out, shared)
    }

    fn CreateCubeTexture(edge: u32, levels: u32, usage: u32, format: u32, pool: u32, out: Out<This>, shared: Shared) {
        let description = Description::new(Kind::Cube, [edge, edge, 1], levels, usage, format, pool);
        create(owner, device, description, out, shared)
    }

    fn CreateVertexBuffer(size: u32, usage: u32, fvf: u32, pool: u32, out: Out<This>, shared: Shared) {
        out.clear_and_fill(|| {
            check_unshared(shared)?;
            Ok(owner.give_buffer(&device.engine.create_buffer(size, usage, pool, Contents::Vertices { fvf })?))
        })
    }

    fn CreateIndexBuffer(size: u32, usage: u32, format: u32, pool: u32, out: Out<This>, shared: Shared) {
        out.clear_and_fill(|| {
            check_unshared(shared)?;
            Ok(owner.give_buffer(&device.engine.create_buffer(size, usage, pool, Contents::Indices { format })?))
        })
    }

    fn CreateRenderTarget(
        width: u32, height: u32, format: u32, multisample: u32, quality: u32, lockable: u32,
        out: Out<This>, shared: Shared,
    ) {
        let plain = Description::surface([width, height], D3DUSAGE_RENDERTARGET, format, D3DPOOL_DEFAULT);
        create(owner, device, Description { multisample, quality, is_lockable: lockable != 0, ..plain }, out, shared)
    }

    fn CreateDepthStencilSurface(
        width: u32, height: u32, format: u32, multisample: u32, quality: u32, _discards: u32,
        out: Out<This>, shared: Shared,
    ) {
        let plain = Description::surface([width, height], D3DUSAGE_DEPTHSTENCIL, format, D3DPOOL_DEFAULT);
        create(owner, device, Description { multisample, quality, ..plain }, out, shared)
    }

    fn CreateOffscreenPlainSurface(width: u32, height: u32, format: u32, pool: u32, out: Out<This>, shared: Shared) {
        create(owner, device, Description::surface([width, height], 0, format, pool), out, shared)
    }

    fn UpdateSurface(from: This, source: In<Edges>, to: This, corner: In<[i32; 2]>) {
        let corner = corner.optional().unwrap_or_default();
        device.engine.update_surface(&owner.surface(from)?, region(source), &owner.surface(to)?, corner)
    }

    fn GetRenderTargetData(from: This, to: This) {
        device.engine.read_target(&owner.surface(from)?, &owner.surface(to)?)
    }

    fn GetFrontBufferData(chain: u32, to: This) {
        device.read_front(&*device.numbered_chain(chain)?, &owner.surface(to)?)
    }

    fn StretchRect(from: This, source: In<Edges>, to: This, place: In<Edges>, filter: u32) {
        let (from, to) = ((&owner.surface(from)?, region(source)), (&owner.surface(to)?, region(place)));
        device.engine.stretch_rect(from, to, filter, device.states.is_in_scene)
    }

    fn ColorFill(surface: This, place: In<Edges>, color: u32) {
        device.engine.color_fill(&owner.surface(surface)?, region(place), color)
    }

    fn SetRenderTarget(slot: u32, surface: This) {
        device.set_render_target(slot, owner.optional_surface(surface)?)
    }

    fn GetRenderTarget(slot: u32, out: Out<This>) {
        out.clear_and_fill(|| Ok(owner.give_surface(device.render_target(slot)?)))
    }

    fn SetDepthStencilSurface(surface: This) {
        device.set_depth_surface(owner.optional_surface(surface)?)
    }

    fn CreateStateBlock(kind: u32, out: Out<This>) {
        out.fill(|| Ok(owner.this.hand_out(&device.create_state_block(kind)?, &vtables::STATE_BLOCK)))
    }

    fn EndStateBlock(out: Out<This>) {
        out.fill(|| Ok(owner.this.hand_out(&device.end_state_block()?, &vtables::STATE_BLOCK)))
    }

    fn GetSamplerState(sampler: u32, state: u32, out: Out<u32>) {
        out.write(device.engine.raw.sampler_state(sampler, state)?)
    }

    fn SetSamplerState(sampler: u32, state: u32, value: u32) {
        Ok(device.engine.raw.set_sampler_state(sampler, state, value)?)
    }

    fn SetScissorRect(edges: In<Edges>) {
        Ok(device.engine.raw.set_scissor_rect(rect(edges.read()?))?)
    }

    fn GetScissorRect(out: Out<Edges>) {
        let fixfn::Rect { left, top, right, bottom } = device.engine.raw.scissor_rect();
        out.write([left, top, right, bottom])
    }

    fn SetSoftwareVertexProcessing(is_on: u32) {
        device.set_software_processing(is_on != 0)
    }

    fn GetSoftwareVertexProcessing() -> bool {
        Ok(device.states.processes_in_software)
    }

    fn SetNPatchMode(segments: f32) {
        device.states.patch_segments = segments;
        Ok(())
    }

    fn GetNPatchMode() -> f32 {
        Ok(device.states.patch_segments)
    }

    fn DrawIndexedPrimitive(kind: u32, base_vertex: i32, lowest: u32, vertices: u32, first: u32, primitives: u32) {
        device.draw_indexed(kind, base_vertex, [lowest, vertices], first, primitives)
    }

    fn ProcessVertices(first: u32, destination_first: u32, count: u32, destination: This, format: This, flags: u32) {
        let (destination, format) = (owner.object::<Buffer>(destination)?, owner.optional(format)?);
        device.process_vertices([first, destination_first, count], &destination, format.as_deref(), flags)
    }

    fn CreateVertexDeclaration(elements: In<Element>, out: Out<This>) {
        out.clear_and_fill(|| {
            ensure(!elements.is_null(), "the elements are null")?;
            // SAFETY: the array ends with a marker, and nothing is taken past it.
            let declaration = Declaration::from_elements(&device.engine.raw, unsafe { elements.items() })?;
            Ok(owner.this.hand_out(&declaration.into(), &vtables::DECLARATION))
        })
    }

    fn SetVertexDeclaration(declaration: This) {
        device.set_declaration(owner.optional(declaration)?)
    }

    fn GetVertexDeclaration(out: Out<This>) {
        let give = |declaration| owner.this.hand_out(declaration, &vtables::DECLARATION);
        out.fill(|| Ok(device.declaration().map_or(This::NULL, give)))
    }

    fn SetFVF(fvf: u32) {
        device.set_fvf(fvf)
    }

    fn GetFVF(out: Out<u32>) {
        out.write(device.fvf())
    }

    fn CreateShader(_code: In<u32>, out: Out<This>) {
        out.clear_and_fill(no_shaders)
    }

    fn SetShader(shader: This) {
        if shader.is_null() { Ok(()) } else { no_shaders() }
    }

    fn GetShader(out: Out<This>) {
        out.write(This::NULL)
    }

    fn SetStreamSource(stream: u32, buffer: This, offset: u32, stride: u32) {
        device.set_stream(stream, owner.optional(buffer)?, offset, stride)
    }

    fn GetStreamSource(stream: u32, out: Out<This>, offset: Out<u32>, stride: Out<u32>) {
        let stream = device.bindings.stream(stream)?;
        offset.offer(stream.offset);
        stride.offer(stream.stride);
        out.fill(|| Ok(stream.buffer.as_ref().map_or(This::NULL, |buffer| owner.give_buffer(buffer))))
    }

    fn SetStreamSourceFreq(stream: u32, frequency: u32) {
        device.set_frequency(stream, frequency)
    }

    fn GetStreamSourceFreq(stream: u32, out: Out<u32>) {
        out.write(device.bindings.frequency(stream)?)
    }

    fn SetIndices(buffer: This) {
        device.set_indices(owner.optional(buffer)?, 0)
    }

    fn GetIndices(out: Out<This>) {
        out.fill(|| Ok(device.bindings.indices.as_ref().map_or(This::NULL, |buffer| owner.give_buffer(buffer))))
    }

    /// With a null pointer it only says whether the type exists.
    fn CreateQuery(kind: u32, out: Out<This>) {
        let query = Query::new(kind)?;
        if out.is_null() { Ok(()) } else { out.write(owner.this.hand_out(&query, &vtables::QUERY)) }
    }
}
